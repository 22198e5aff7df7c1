// The spectra A and B of two short windows, one period apart, on either side of a frame's centre.
// Where a wave repeats, they differ only by a phase that grows with frequency.
import { arraysFor, type PeriodArrays, windowSpectrum } from '../../src/kernels/voice/periods.js';

const WINDOW_PERIODS = 2;

/** The samples that `takePair` reads on either side of its centre. */
export function pairReach(period: number, shortest = 0): number {
  return Math.ceil((period + Math.max(shortest, WINDOW_PERIODS * period)) / 2) + 2;
}

/**
 * Returns the smallest arrays that hold a window, with A as their `spectrum` and B as their `other`.
 * The windows are round(period) apart, and at least `shortest` samples long.
 */
export function takePair(
  sets: PeriodArrays[],
  signal: Float64Array,
  centre: number,
  period: number,
  shortest = 0,
): PeriodArrays {
  const length = Math.max(shortest, WINDOW_PERIODS * period);
  const arrays = arraysFor(sets, Math.ceil(length));
  const lag = Math.round(period);
  windowSpectrum(arrays, signal, centre - (lag >> 1), length, arrays.spectrum);
  windowSpectrum(arrays, signal, centre - (lag >> 1) + lag, length, arrays.other);
  return arrays;
}
