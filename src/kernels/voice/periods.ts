// The stages that analyse a few periods of a voice, with the portable twins of
// assembly/voice/periods.ts. A transform is only as long as the periods need, so there is a set of
// arrays for each size, and signals lie in the same workspace.
import { forwardPortable } from '../spectra/fft-portable.js';
import {
  laySpectrum,
  layTransform,
  type Spectrum32,
  type Transform32,
} from '../spectra/transform32.js';
import { fillTwiddles } from '../spectra/twiddles.js';
import type { Allocator } from '../workspace.js';

type Call = (...values: number[]) => void;
export type PeriodKernels = Record<
  'windowSpectrum' | 'squareBins' | 'smoothLevels' | 'pulseMoments',
  Call
>;

const SMALLEST_SIZE = 32;

/** The arrays for transforms of one size. All but `raw` hold bins 0 to size / 2. */
export interface PeriodArrays<Kernels = PeriodKernels> extends Transform32 {
  run: Kernels | undefined;
  bins: number;
  spectrum: Spectrum32;
  other: Spectrum32;
  /** Bin k is at index `size` + k, which leaves room to mirror both ends. */
  raw: Float32Array;
  powerTaps: Float32Array;
  levelTaps: Float32Array;
  powers: Float32Array;
  /** ln |H| of the envelope that was found, and of the one that is wanted. */
  levels: Float32Array;
  wanted: Float32Array;
}

/** One set for each size up to `largest`, smallest first. `startPeriods` makes them ready. */
export function layPeriods<Kernels>(allocate: Allocator, largest: number): PeriodArrays<Kernels>[] {
  const sets: PeriodArrays<Kernels>[] = [];
  for (let size = SMALLEST_SIZE; size <= Math.max(SMALLEST_SIZE, largest); size *= 2) {
    const bins = size / 2 + 1;
    const { table, x, work } = layTransform(allocate, size);
    sets.push({
      run: undefined,
      size,
      bins,
      table,
      x,
      work,
      spectrum: laySpectrum(allocate, size),
      other: laySpectrum(allocate, size),
      raw: allocate.f32(2 * size + bins),
      powerTaps: allocate.f32(size),
      levelTaps: allocate.f32(size),
      powers: allocate.f32(bins),
      levels: allocate.f32(bins),
      wanted: allocate.f32(bins),
    });
  }
  return sets;
}

export function startPeriods<Kernels>(
  sets: PeriodArrays<Kernels>[],
  run: Kernels | undefined,
): void {
  for (const set of sets) {
    set.run = run;
    fillTwiddles(set.table);
  }
}

/** The smallest set that holds `length` samples, or else the largest. */
export function arraysFor<Arrays extends Transform32>(sets: Arrays[], length: number): Arrays {
  let i = 0;
  while (i + 1 < sets.length && sets[i].size < length) i++;
  return sets[i];
}

/** The samples under a window on either side of its centre. */
export function windowReach(length: number): number {
  return Math.ceil(length / 2) - 1;
}

/** Σw² of such a window. */
export function windowEnergy(length: number): number {
  return (3 * length) / 8;
}

/**
 * The spectrum of a signal under the Hann window cos²(π(n − centre) / length), less its weighted
 * mean, which would pass for a low tone. The length need not be whole, so the window can span a set
 * number of periods. Its first sample goes to index `to` of the transform. Σ(w·x)² is left in
 * `work[0]`, since a number that is returned would be garbage.
 */
export function windowSpectrum(
  { run, size, table, x, work }: PeriodArrays,
  signal: Float64Array,
  centre: number,
  length: number,
  spectrum: Spectrum32,
  to = 0,
): void {
  if (run) {
    run.windowSpectrum(
      size,
      table.byteOffset,
      signal.byteOffset + 8 * centre,
      length,
      to,
      x.byteOffset,
      work.byteOffset,
      spectrum.re.byteOffset,
      spectrum.im.byteOffset,
    );
    return;
  }
  const first = centre - windowReach(length);
  const count = 2 * (centre - first) + 1;
  const base = signal[centre];
  let sum = 0;
  let weights = 0;
  for (let n = 0; n < count; n++) {
    work[n] = Math.cos((Math.PI * (first + n - centre)) / length) ** 2;
    sum += work[n] * (signal[first + n] - base);
    weights += work[n];
  }
  let energy = 0;
  x.fill(0);
  for (let n = 0; n < count; n++) {
    x[to + n] = work[n] * (signal[first + n] - base - sum / weights);
    energy += x[to + n] ** 2;
  }
  forwardPortable(x, spectrum);
  work[0] = energy;
}

/** |scale·X|², into `raw`. */
export function squareBins(
  { run, size, bins, raw }: PeriodArrays,
  { re, im }: Spectrum32,
  scale: number,
): void {
  if (run) run.squareBins(bins, re.byteOffset, im.byteOffset, scale, raw.byteOffset + 4 * size);
  else for (let k = 0; k < bins; k++) raw[size + k] = (scale * re[k]) ** 2 + (scale * im[k]) ** 2;
}

/** Filters `raw`, which is even about both of its ends, by taps that are even too. */
function smoothEven(
  { size, bins, raw }: PeriodArrays,
  taps: Float32Array,
  reach: number,
  floor: number,
  out: Float32Array,
): void {
  for (let i = 1, last = size + bins - 1; i <= reach; i++) {
    raw[size - i] = raw[size + i];
    raw[last + i] = raw[last - i];
  }
  for (let k = 0, at = size; k < bins; k++, at++) {
    let sum = floor + taps[0] * raw[at];
    for (let i = 1; i <= reach; i++) sum += taps[i] * (raw[at - i] + raw[at + i]);
    out[k] = sum;
  }
}

/** `powers` = powerTaps ∗ raw + floor, and `levels` = levelTaps ∗ ln √powers. Spoils `raw`. */
export function smoothLevels(
  arrays: PeriodArrays,
  powerReach: number,
  floor: number,
  levelReach: number,
): void {
  const { run, size, bins, raw, powerTaps, levelTaps, powers, levels } = arrays;
  if (run) {
    run.smoothLevels(
      bins,
      raw.byteOffset + 4 * size,
      powerTaps.byteOffset,
      powerReach,
      floor,
      levelTaps.byteOffset,
      levelReach,
      powers.byteOffset,
      levels.byteOffset,
    );
    return;
  }
  smoothEven(arrays, powerTaps, powerReach, floor, powers);
  for (let k = 0; k < bins; k++) raw[size + k] = Math.log(powers[k]) / 2;
  smoothEven(arrays, levelTaps, levelReach, 0, levels);
}
