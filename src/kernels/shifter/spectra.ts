// The phase vocoder's work on whole spectra. Each function runs its kernel, given the `run` of the
// workspace that holds its arrays, and is otherwise its own portable twin. A grid has a point at
// every fourth bin.
import {
  analyzeFrame32,
  type Spectrum32,
  synthesizeFrame32,
  type Transform32,
} from '../spectra/transform32.js';

type Stage =
  | 'analyzeFrame32'
  | 'synthesizeFrame32'
  | 'addPowers'
  | 'sumOf'
  | 'fromGrid'
  | 'blend'
  | 'advancePhases'
  | 'lockPhases'
  | 'resetRisen'
  | 'smoothLevels'
  | 'raiseGains'
  | 'rotate'
  | 'readBetween';
export type ShifterKernels = Record<Stage, (...addressesAndNumbers: number[]) => number>;
export type Run = ShifterKernels | undefined;

export const BINS_PER_POINT = 4;

/** The spectrum of the samples from `from` on, under the window. */
export function analyze(
  run: Run,
  transform: Transform32,
  samples: Float32Array,
  from: number,
  window: Float32Array,
  spectrum: Spectrum32,
): void {
  if (!run) return void analyzeFrame32(transform, samples, window, spectrum, from);
  run.analyzeFrame32(
    transform.size,
    transform.table.byteOffset,
    samples.byteOffset + 4 * from,
    window.byteOffset,
    window.length,
    transform.x.byteOffset,
    transform.work.byteOffset,
    spectrum.re.byteOffset,
    spectrum.im.byteOffset,
  );
}

/** Adds gain·window·(the inverse transform) to the ring of an overlap-add, from `position` on. */
export function synthesize(
  run: Run,
  transform: Transform32,
  spectrum: Spectrum32,
  window: Float32Array,
  ring: Float32Array,
  position: number,
  gain: number,
): void {
  if (!run) return synthesizeFrame32(transform, spectrum, window, ring, position, gain);
  run.synthesizeFrame32(
    transform.size,
    transform.table.byteOffset,
    spectrum.re.byteOffset,
    spectrum.im.byteOffset,
    transform.work.byteOffset,
    transform.x.byteOffset,
    window.byteOffset,
    window.length,
    ring.byteOffset,
    ring.length,
    position,
    gain,
  );
}

/** Adds |X|² to `powers`. */
export function addPowers(run: Run, { re, im }: Spectrum32, powers: Float32Array): void {
  if (run) run.addPowers(re.byteOffset, im.byteOffset, powers.byteOffset, re.length);
  else for (let k = 0; k < re.length; k++) powers[k] += re[k] * re[k] + im[k] * im[k];
}

/** The sum of a whole number of fours of the values, or of their square roots. */
export function sumOf(
  run: Run,
  values: Float32Array,
  from: number,
  to: number,
  roots = false,
): number {
  if (run) return run.sumOf(values.byteOffset + 4 * from, to - from, Number(roots));
  let sum = 0;
  for (let k = from; k < to; k++) sum += roots ? Math.sqrt(values[k]) : values[k];
  return sum;
}

/** Straight lines between a grid's points. */
export function fromGrid(run: Run, grid: Float32Array, bins: Float32Array): void {
  if (run) return void run.fromGrid(grid.byteOffset, bins.byteOffset, grid.length);
  for (let k = 0; k < bins.length; k++) {
    const point = Math.floor(k / BINS_PER_POINT);
    const fraction = k / BINS_PER_POINT - point;
    bins[k] = grid[point] + (fraction && fraction * (grid[point + 1] - grid[point]));
  }
}

/**
 * Half the log₂ of the powers' sum under a window that starts at each point of the grid. The
 * window's length is a whole number of fours.
 */
export function smoothLevels(
  run: Run,
  powers: Float32Array,
  window: Float32Array,
  grid: Float32Array,
): void {
  const { length: taps } = window;
  if (run) {
    run.smoothLevels(powers.byteOffset, window.byteOffset, taps, grid.byteOffset, grid.length);
    return;
  }
  for (let point = 0; point < grid.length; point++) {
    let sum = 0;
    for (let i = 0; i < taps; i++) sum += powers[BINS_PER_POINT * point + i] * window[i];
    grid[point] = Math.max(-126, Math.log2(sum)) / 2;
  }
}

/** Turns each log₂ into its gain g, and returns Σ g²·power. */
export function raiseGains(run: Run, gains: Float32Array, powers: Float32Array): number {
  if (run) return run.raiseGains(gains.byteOffset, powers.byteOffset, gains.length);
  let sum = 0;
  for (let k = 0; k < gains.length; k++) {
    gains[k] = 2 ** gains[k];
    sum += gains[k] * gains[k] * powers[k];
  }
  return sum;
}
