// Magnitude, unwrapped phase and group delay, over one frequency axis.
import { type Given, parseOptions, type Settings } from '../../src/options.js';
import { drawFigure, type Panel } from '../drawing/figure.js';
import { scaleAround } from '../drawing/scale.js';
import { styleOf } from '../drawing/series.js';
import { frequencyAxis, frequencyOptions, momentOptions, sized } from '../options.js';
import { type PlotSources, type Scene, sceneOf } from '../sources.js';
import { decibels, filterOf, responseAlong } from '../transfer.js';

export const responsePlotOptions = { ...momentOptions, ...frequencyOptions };

/**
 * The values that a group delay's axis must hold. Beside a zero near the unit circle the delay has
 * a spike that would flatten all the rest, so points far below the median level do not count.
 */
function audibleDelays(delays: Float64Array, levels: Float64Array): Float64Array {
  const floor = levels.toSorted()[levels.length >> 1] - 15;
  return delays.filter((delay, k) => levels[k] > floor || (delay > 0 && levels[k] > floor - 15));
}

export function drawResponse(scene: Scene, settings: Settings<typeof responsePlotOptions>): string {
  const { stills, sampleRate } = scene;
  const caption = `Frequency response${scene.circumstances}`;
  const x = frequencyAxis(settings, sampleRate, 'linear');
  const curves = stills.map((still) => {
    const filter = filterOf(still, settings.onWarning);
    const response = responseAlong(filter, still.sampleRate, x.scale);
    return {
      frequencies: response.frequencies,
      levels: response.amplitudes.map(decibels),
      phases: response.phases,
      delays: response.groupDelays.map((samples) => (1000 * samples) / still.sampleRate),
    };
  });
  const panel = (field: 'levels' | 'phases' | 'delays', y: Panel['y'], weight = 1): Panel => ({
    x,
    y,
    weight,
    series: curves.map((curve, i) => ({
      label: field === 'levels' ? stills[i].label : undefined,
      x: curve.frequencies,
      y: curve[field],
      ...styleOf(i),
    })),
  });
  const levels = scaleAround(
    curves.map((curve) => curve.levels),
    { least: 2, depth: settings.rangeDb ?? 120 },
  );
  const phases = scaleAround(
    curves.map((curve) => curve.phases),
    { least: 0.1 },
  );
  const delays = scaleAround(
    curves.map((curve) => audibleDelays(curve.delays, curve.levels)),
    { least: 1000 / sampleRate },
  );
  const panels = [
    panel('levels', { title: 'Magnitude (dB)', scale: levels }, 1.5),
    panel('phases', { title: 'Phase (rad)', scale: phases }),
    panel('delays', { title: 'Group delay (ms)', scale: delays }),
  ];
  return drawFigure(panels, sized(settings, caption, { height: 640 }));
}

/** The magnitude, phase and group delay of filters, or of envelopes at one moment, as SVG. */
export function plotResponse(
  sources: PlotSources,
  options?: Given<typeof responsePlotOptions>,
): string {
  const settings = parseOptions(responsePlotOptions, options);
  return drawResponse(sceneOf(sources, settings), settings);
}
