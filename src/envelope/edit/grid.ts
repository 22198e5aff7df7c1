// The frequencies at which an edit is worked out. "Levels" are always ln |H| at these.
import { exponential } from '../../kernels/vector.js';
import type { Layout } from '../envelope.js';
import { FormantShift } from '../formant-shift.js';
import { evenFrequencies } from '../sampler.js';

/** A curve that must follow a bend has a point every 48th of an octave, but none within 5 Hz. */
const STEP = 2 ** (1 / 48) - 1;
const LEAST_STEP_HZ = 5;

export class Grid {
  /** Each point's share of the band. They sum to 1. */
  readonly weights: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    readonly frequencies: Float64Array,
    private readonly axis?: Pick<Layout, 'sampleRate' | 'lambda'>,
  ) {
    const last = frequencies.length - 1;
    const span = 2 * (frequencies[last] - frequencies[0]);
    this.weights = frequencies.map((_, k) =>
      span ? (frequencies[Math.min(last, k + 1)] - frequencies[Math.max(0, k - 1)]) / span : 1,
    );
    this.scratch = this.createLevels();
  }

  /** Bins 0 to size / 2 of an FFT along an axis, which may be warped. */
  static atBins(size: number, axis: Pick<Layout, 'sampleRate' | 'lambda'>): Grid {
    return new Grid(evenFrequencies(size / 2 + 1, axis.sampleRate, axis.lambda), axis);
  }

  createLevels(): Float64Array {
    return new Float64Array(this.frequencies.length);
  }

  /** Reads envelopes of a layout at these frequencies, with their formants moved or not. */
  reader(layout: Layout): FormantShift {
    const { axis, frequencies } = this;
    return axis
      ? FormantShift.atBins(layout, 2 * (frequencies.length - 1), axis)
      : new FormantShift(layout, frequencies);
  }

  /** The level of the flat envelope that has the same power. */
  meanLevel(levels: Float64Array): number {
    const { scratch, weights } = this;
    exponential(levels, scratch, 2);
    let power = 0;
    for (let k = 0; k < scratch.length; k++) power += weights[k] * scratch[k];
    return Math.log(power) / 2;
  }
}

export function peakOf(levels: Float64Array): number {
  let peak = -Infinity;
  for (let k = 0; k < levels.length; k++) if (levels[k] > peak) peak = levels[k];
  return peak;
}

/** Frequencies in rising order, once each, and no further than `topHz`. */
export function mergeFrequencies(frequencies: readonly number[], topHz: number): number[] {
  const sorted = frequencies.map((hz) => Math.min(topHz, Math.max(0, hz))).sort((a, b) => a - b);
  return sorted.filter((hz, i) => i === 0 || hz - sorted[i - 1] > 1e-9 * hz);
}

/** The same frequencies from 0 to `topHz`, with more wherever they are far apart. */
export function fillFrequencies(frequencies: readonly number[], topHz: number): number[] {
  const filled = [0];
  for (const next of mergeFrequencies([0, ...frequencies, topHz], topHz).slice(1)) {
    for (let hz = filled[filled.length - 1]; ; filled.push(hz)) {
      const step = Math.max(LEAST_STEP_HZ, STEP * hz);
      if (next - hz < 1.5 * step) break;
      hz += step;
    }
    filled.push(next);
  }
  return filled;
}
