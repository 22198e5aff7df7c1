// The impulse response, and under it the energy still to come (Schroeder's backward integral).
import { energyOf } from '../../src/dsp/short-time/window.js';
import type { Filter } from '../../src/filter/filter.js';
import { impulseOptions, impulseResponse, wholeResponse } from '../../src/filter/impulse.js';
import { largestPoleRadius } from '../../src/filter/poles.js';
import { MAX_FIR_TAPS } from '../../src/limits.js';
import { type Given, parseOptions, type Settings } from '../../src/options.js';
import { drawFigure, type Panel } from '../drawing/figure.js';
import { createScale, scaleAround } from '../drawing/scale.js';
import { type Series, styleOf } from '../drawing/series.js';
import { momentOptions, sized } from '../options.js';
import { type PlotSources, type Scene, sceneOf } from '../sources.js';
import { filterOf } from '../transfer.js';

export const impulsePlotOptions = {
  ...momentOptions,
  length: { ...impulseOptions.length, otherwise: 'until 60 dB of its energy has gone' },
};

const SHOWN_DB = -60;
const MOST_STEMS = 200;

interface Ringing {
  h: Float64Array;
  /** The share of the energy at and after each sample, in dB. An unstable filter has none. */
  decay?: Float64Array;
  /** How many samples are worth showing. */
  length: number;
}

function ringingOf(filter: Filter, length: number | undefined): Ringing {
  const radius = largestPoleRadius(filter);
  if (radius >= 1) {
    const growth = Math.ceil(Math.log(1000) / Math.log(radius));
    const h = impulseResponse(filter, { length: length ?? Math.min(2048, Math.max(16, growth)) });
    return { h, length: h.length };
  }
  const h = wholeResponse(filter) ?? impulseResponse(filter, { length: MAX_FIR_TAPS });
  const total = energyOf(h) || 1;
  const decay = new Float64Array(h.length + 1).fill(-300);
  for (let n = h.length - 1, rest = 1e-30; n >= 0; n--) {
    rest += h[n] ** 2 / total;
    decay[n] = 10 * Math.log10(rest);
  }
  return { h, decay, length: length ?? Math.max(16, 1 + decay.findIndex((db) => db < SHOWN_DB)) };
}

export function drawImpulse(scene: Scene, settings: Settings<typeof impulsePlotOptions>): string {
  const { stills } = scene;
  const caption = `Impulse response${scene.circumstances}`;
  const rings = stills.map((still) =>
    ringingOf(filterOf(still, settings.onWarning), settings.length),
  );
  const seconds = Math.max(...rings.map(({ length }, i) => length / stills[i].sampleRate));
  const perSecond = seconds > 2 ? 1 : 1000;
  const [samples, decays]: Series[][] = [[], []];
  rings.forEach(({ h, decay }, i) => {
    const { label, sampleRate } = stills[i];
    const count = Math.round(seconds * sampleRate);
    const x = new Float64Array(count).map((_, n) => (n * perSecond) / sampleRate);
    const y = x.map((_, n) => h[n] ?? (decay ? 0 : Number.NaN));
    const mark = count <= MOST_STEMS ? 'stems' : 'line';
    samples.push({
      label: decay ? label : `${label} (unstable)`,
      x,
      y,
      mark,
      ...styleOf(i),
      width: 1.2,
    });
    if (decay) decays.push({ x, y: x.map((_, n) => decay[n] ?? -300), ...styleOf(i) });
  });
  const end = seconds * perSecond;
  const x = {
    title: perSecond === 1 ? 'Time (s)' : 'Time (ms)',
    scale: createScale('linear', -0.01 * end, end),
  };
  const scale = scaleAround([[0], ...samples.map(({ y }) => y)]);
  const panels: Panel[] = [{ x, y: { title: 'Amplitude', scale }, series: samples, weight: 1.8 }];
  if (decays.length > 0) {
    const y = { title: 'Energy left (dB)', scale: createScale('linear', SHOWN_DB - 5, 5) };
    panels.push({ x, y, series: decays });
  }
  return drawFigure(panels, sized(settings, caption, { height: 500 }));
}

/** The impulse response and energy decay of filters, or of envelopes at one moment, as SVG. */
export function plotImpulse(
  sources: PlotSources,
  options?: Given<typeof impulsePlotOptions>,
): string {
  const settings = parseOptions(impulsePlotOptions, options);
  return drawImpulse(sceneOf(sources, settings), settings);
}
