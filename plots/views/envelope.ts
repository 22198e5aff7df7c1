// A frame's spectrum under its envelopes. The spectrum is |X|² / Σw², whose mean over frequency is
// the frame's power. Every estimator scales its envelope to the same mean, so all lie at one level.
import { createWindow, energyOf, type WindowName } from '../../src/dsp/short-time/window.js';
import { evaluate } from '../../src/envelope/evaluate.js';
import { evenFrequencies } from '../../src/envelope/sampler.js';
import { isFilter } from '../../src/filter/filter.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { type Given, parseOptions, type Settings } from '../../src/options.js';
import type { Excerpt } from '../../workflows/excerpt.js';
import { FAINT } from '../drawing/colours.js';
import { type Axis, drawFigure, type Panel } from '../drawing/figure.js';
import { scaleAround, valuesAlong } from '../drawing/scale.js';
import { type Series, styleOf } from '../drawing/series.js';
import { analyzeMoment } from '../moment.js';
import { frequencyAxis, frequencyOptions, momentOptions, sized } from '../options.js';
import { type PlotSources, type Scene, type Still, sceneOf } from '../sources.js';
import { decibels, responseAlong } from '../transfer.js';

export const envelopePlotOptions = { ...momentOptions, ...frequencyOptions };

type EnvelopeSettings = Settings<typeof envelopePlotOptions>;

/** The spectrum of the frame that an analysis with these settings sees. */
function spectrumOf(moment: Excerpt, settings: EnvelopeSettings): Series {
  const { samples, sampleRate } = moment;
  const { analysis } = analyzeMoment(moment, {
    frameSize: settings.frameSize,
    window: settings.window,
  });
  const { frameSize, window: name } = analysis as { frameSize: number; window: WindowName };
  const window = createWindow(name, frameSize);
  const start = samples.length / 2 - (frameSize >> 1);
  const power = new Float64Array(fftSizeFor(8 * frameSize) / 2 + 1);
  powerSpectrum(
    window.map((weight, n) => weight * samples[start + n]),
    power,
  );
  const energy = energyOf(window);
  return {
    label: `spectrum (${frameSize} samples, ${name})`,
    x: evenFrequencies(power.length, sampleRate),
    y: power.map((value) => 10 * Math.log10(value / energy + 1e-20)),
    colour: FAINT,
    width: 1,
  };
}

function curveOf({ label, value, sampleRate }: Still, { scale }: Axis): Series {
  if (isFilter(value)) {
    const { frequencies, amplitudes } = responseAlong(value, sampleRate, scale);
    return { label, x: frequencies, y: amplitudes.map(decibels) };
  }
  const x = valuesAlong(scale, 4096).filter((hz) => hz <= 0.5000001 * sampleRate);
  return { label, x, y: evaluate(value, x) };
}

function envelopePanel({ stills, moment, sampleRate }: Scene, settings: EnvelopeSettings): Panel {
  const x = frequencyAxis(settings, moment?.sampleRate ?? sampleRate, 'bark');
  const spectrum = moment && spectrumOf(moment, settings);
  const curves = stills.map((still, i) => ({ ...curveOf(still, x), ...styleOf(i), width: 1.8 }));
  const levels = curves.map(({ y }) => y);
  if (spectrum) {
    const visible = Float64Array.from(spectrum.y)
      .filter((_, k) => spectrum.x[k] >= x.scale.min && spectrum.x[k] <= x.scale.max)
      .sort();
    // The deepest nulls say nothing, so they may leave the picture.
    levels.push(visible.subarray(Math.floor(visible.length / 50)));
  }
  const y = {
    title: 'Level (dB)',
    scale: scaleAround(levels, { least: 6, depth: settings.rangeDb ?? 120 }),
  };
  return { x, y, series: spectrum ? [spectrum, ...curves] : curves };
}

export function drawEnvelope(scene: Scene, settings: EnvelopeSettings): string {
  const caption = `${scene.moment ? 'Spectrum and envelope' : 'Envelope'}${scene.circumstances}`;
  return drawFigure([envelopePanel(scene, settings)], sized(settings, caption, { height: 440 }));
}

/** Envelopes at one moment, as SVG. A sound is drawn as its spectrum, under its envelopes. */
export function plotEnvelope(
  sources: PlotSources,
  options?: Given<typeof envelopePlotOptions>,
): string {
  const settings = parseOptions(envelopePlotOptions, options);
  return drawEnvelope(sceneOf(sources, settings), settings);
}
