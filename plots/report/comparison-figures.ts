// The pictures of a comparison: its sweeps, and each result's error over time and over frequency.
import { meanOverBins } from '../../src/envelope/convert/fit.js';
import { evenFrequencies } from '../../src/envelope/sampler.js';
import type { Run } from '../../workflows/compare/bench.js';
import type { Findings } from '../../workflows/compare/compare.js';
import type { Comparison, Trial } from '../../workflows/compare/comparison.js';
import { errorOf, frameSizeFor, powerSpectra } from '../../workflows/compare/measures.js';
import { FAINT, INK } from '../drawing/colours.js';
import { type Axis, drawFigure, type Panel } from '../drawing/figure.js';
import { createScale, scaleAround } from '../drawing/scale.js';
import { type Series, styleOf } from '../drawing/series.js';
import { frequencyAxis } from '../options.js';
import { fitsByModel } from './comparison-tables.js';

const WIDTH = 900;
/** An axis goes this far below the peak of its lowest line. */
const DEPTH_DB = 70;

type Size = 'fftSize' | 'taps' | 'order';

function sweepFigure(
  comparison: Comparison,
  lines: [string, Trial[]][],
  size: Size,
  title: string,
): string {
  const series = lines.map(
    ([label, trials], i): Series => ({
      label,
      x: trials.map((trial) => trial[size] ?? 1),
      y: trials.map(({ failure, snrDb }) => (failure ? Number.NaN : snrDb)),
      mark: 'line-and-dots',
      ...styleOf(i),
    }),
  );
  const values = Array.from(series[0].x);
  const scale = createScale('log', values[0] / 1.2, values[values.length - 1] * 1.2);
  const { targetSnrDb: target } = comparison;
  const bar = {
    x: [scale.min, scale.max],
    y: [target, target],
    colour: INK,
    dashes: '2 4',
    width: 1,
  };
  series.push({ label: `target, ${target} dB`, ...bar });
  const y = { title: 'SNR (dB)', scale: scaleAround([[0], ...series.map((line) => line.y)]) };
  const caption = `SNR against ${title.replace(/^\w(?=[a-z])/, (letter) => letter.toLowerCase())}`;
  return drawFigure([{ x: { title, scale, values }, y, series }], {
    caption,
    width: WIDTH,
    height: 300,
  });
}

export function sweepFigureOf(
  comparison: Comparison,
  study: 'fitting' | 'wrapAround' | 'truncation',
): string {
  if (study === 'fitting')
    return sweepFigure(comparison, fitsByModel(comparison), 'order', 'Order');
  return study === 'wrapAround'
    ? sweepFigure(comparison, [['fft', comparison[study]]], 'fftSize', 'FFT size (samples)')
    : sweepFigure(comparison, [['fir', comparison[study]]], 'taps', 'FIR length (taps)');
}

export function nameOf({ engine, phase }: Trial): string {
  return phase ? `${engine}, ${phase} phase` : engine;
}

/** The level of the reference, and of each run's error, over time and over frequency. */
export function errorFigureOf({ comparison, reference }: Findings, runs: Run[]): string {
  const { sampleRate, start, length } = comparison.excerpt;
  const size = frameSizeFor(sampleRate);
  const signals = [
    { label: 'the reference itself', samples: reference, colour: FAINT, width: 2.4 },
    ...runs.flatMap(({ trial, samples }, i) =>
      samples
        ? [
            {
              label: trial.maxError ? nameOf(trial) : `${nameOf(trial)} (no error)`,
              samples: errorOf(reference, samples),
              ...styleOf(i),
              width: 1.3,
            },
          ]
        : [],
    ),
  ].map(({ samples, ...style }) => ({ style, spectra: powerSpectra(samples, size) }));

  const panel = (
    x: Axis,
    places: Float64Array,
    powersOf: (spectra: Float64Array[]) => Float64Array,
  ): Panel => {
    const levels = signals.map(({ spectra }) =>
      powersOf(spectra).map((power) => 10 * Math.log10(power)),
    );
    const peaks = levels
      .map((line) => line.reduce((most, level) => Math.max(most, level)))
      .filter(Number.isFinite);
    const depth = Math.max(...peaks) - Math.min(...peaks) + DEPTH_DB;
    const series = signals.map(({ style }, i) => ({ ...style, x: places, y: levels[i] }));
    return { x, y: { title: 'Level (dB)', scale: scaleAround(levels, { depth }) }, series };
  };
  const overTime = panel(
    { title: 'Time (s)', scale: createScale('linear', start, start + length / sampleRate) },
    Float64Array.from(signals[0].spectra.keys(), (m) => start + (m * size) / 2 / sampleRate),
    (spectra) => Float64Array.from(spectra, meanOverBins),
  );
  const overFrequency = panel(
    frequencyAxis({}, sampleRate, 'bark'),
    evenFrequencies(size / 2 + 1, sampleRate),
    (spectra) =>
      spectra[0].map((_, k) => spectra.reduce((sum, power) => sum + power[k], 0) / spectra.length),
  );
  for (const series of overFrequency.series) series.label = undefined;
  const caption = 'Error over time and over frequency';
  return drawFigure([overTime, overFrequency], { caption, width: WIDTH, height: 540 });
}
