// How one frame repeats, in 32 bits. analysis/pitch/correlator.ts fills the tables.
//
//   transform   X = FFT(window·(frame − its mean))
//   clean       P = |weights·X|², and X ← weights·X·max(0, 1 − hum / P)·(1 − cut·mains)
//   correlate   rho = correction·IFFT(|X|²) over its first value, at half-sample lags
//   restore     x = unwindow·IFFT(X), the cleaned frame
//   match       local(τ) = Σ x[n]·x[n+τ] / √(Σ x[n]²·Σ x[n+τ]²), on a short stretch at the centre
//   measure     the mean square at the centre, of x and of x through a low-pass filter
//
// `cut` is 1 while the band `mains` holds under 40% of the power, and 0 above 60%: beside stronger
// harmonics that band is hum or rumble or is not needed, but alone it is a bass. It is also 0 when
// the band's power lies on its edge, where cutting would bend a harmonic's frequency.
import { KERNELS } from '../compiled/periodicity.js';
import { forwardPortable, inversePortable } from '../spectra/fft-portable.js';
import { fillTwiddles, twiddleCount } from '../spectra/twiddles.js';
import { type Allocator, createWorkspace } from '../workspace.js';
import { addressesOf } from './addresses.js';

type Step = 'transform' | 'clean' | 'correlate' | 'restore' | 'match' | 'measure';
type Kernels = Record<Step, (...addressesAndCounts: number[]) => void>;

const TINY = 1e-36;

/** Places in `levels`: the square of the mean, ΣP before and after cleaning, and `measure`'s two. */
export const OFFSET = 0;
export const HEARD = 1;
export const CLEANED = 2;
export const CENTRE = 3;
export const LOW_CENTRE = 4;

/** In samples. */
export interface PeriodicityShape {
  /** Of the frame. It is even. */
  length: number;
  /** Of its transform. */
  size: number;
  /** How many whole lags are wanted: a multiple of 8, and at least 8 under the length. */
  lags: number;
  /** `match` compares one lag's worth of samples, and at least this many if the frame has room. */
  leastMatched: number;
  /** What `measure` averages over, a multiple of 4, and its filter's length, a multiple of 8. */
  span: number;
  taps: number;
}

function lay({ f32 }: Allocator, { length, size, lags, taps }: PeriodicityShape) {
  const bins = size / 2;
  return {
    frame: f32(length),
    window: f32(length),
    unwindow: f32(size),
    weights: f32(bins),
    mains: f32(bins),
    hum: f32(bins),
    correction: f32(2 * lags),
    lowPass: f32(taps),
    power: f32(bins),
    rho: f32(2 * lags),
    local: f32(lags),
    levels: f32(5),
    table: f32(twiddleCount(size)),
    doubleTable: f32(twiddleCount(2 * size)),
    re: f32(bins + 1),
    im: f32(bins + 1),
    cleaned: f32(size + 1),
    zeros: f32(size + 1),
    x: f32(size),
    doubleX: f32(2 * size),
    work: f32(2 * size),
  };
}

export type PeriodicityArrays = ReturnType<typeof lay>;

function dot(a: Float32Array, from: number, b: Float32Array, to: number, count: number): number {
  let sum = 0;
  for (let n = 0; n < count; n++) sum += a[from + n] * b[to + n];
  return sum;
}

function correlatePortably(arrays: PeriodicityArrays, doubled: Spectrum): void {
  const { frame, window, x, re, im, weights, mains, hum, power, cleaned, levels } = arrays;
  const mean = (2 * dot(frame, 0, window, 0, frame.length)) / frame.length;
  for (let n = 0; n < frame.length; n++) x[n] = (frame[n] - mean) * window[n];
  forwardPortable(x.fill(0, frame.length), arrays);
  levels.fill(0)[OFFSET] = mean * mean;
  for (let k = 0; k < power.length; k++) {
    power[k] = weights[k] ** 2 * (re[k] ** 2 + im[k] ** 2);
    levels[HEARD] += power[k];
  }
  const low = dot(power, 0, mains, 0, power.length);
  let edge = 0;
  for (let k = 0; k < power.length; k++) edge += power[k] * mains[k] * (1 - mains[k]);
  const share = low / (levels[HEARD] + TINY);
  const cut = Math.max(0, Math.min(1, 3 - 5 * share, 2 - (10 * edge) / (low + TINY)));
  for (let k = 0; k < power.length; k++) {
    const gain = Math.max(0, 1 - hum[k] / (power[k] + TINY)) * (1 - cut * mains[k]);
    re[k] *= gain * weights[k];
    im[k] *= gain * weights[k];
    cleaned[k] = power[k] * gain * gain;
    levels[CLEANED] += cleaned[k];
  }
  re[power.length] = im[power.length] = 0;
  const { doubleX, rho, correction } = arrays;
  inversePortable(doubled, doubleX);
  for (let n = 0; n < rho.length; n++) rho[n] = (doubleX[n] / (doubleX[0] + TINY)) * correction[n];
}

function matchPortably(arrays: PeriodicityArrays, shape: PeriodicityShape): void {
  const { x, unwindow, local, lowPass, levels } = arrays;
  const { length, leastMatched, span, taps } = shape;
  inversePortable(arrays, x);
  for (let n = 0; n < x.length; n++) x[n] *= unwindow[n];
  for (let lag = 0; lag < local.length; lag++) {
    // Each eight lags share their first stretch.
    const middle = lag - (lag % 8) + 4;
    const count = Math.min(Math.max(leastMatched, middle), length - middle - 4);
    const a = (length - count - middle) >> 1;
    const b = a + lag;
    const energies = (dot(x, a, x, a, count) + TINY) * (dot(x, b, x, b, count) + TINY);
    local[lag] = dot(x, a, x, b, count) / Math.sqrt(energies);
  }
  const first = (length - span) / 2;
  levels[CENTRE] = dot(x, first, x, first, span) / span;
  let sum = 0;
  let count = 0;
  for (let n = taps / 8; n < span; n += taps / 4, count++) {
    sum += dot(x, first + n - taps / 2, lowPass, 0, taps) ** 2;
  }
  levels[LOW_CENTRE] = sum / count;
}

interface Spectrum {
  re: Float32Array;
  im: Float32Array;
}

export class PeriodicityKernel {
  readonly arrays: PeriodicityArrays;
  private readonly run: Kernels | undefined;
  /** The cleaned power, with room above it so that its transform has half-sample lags. */
  private readonly doubled: Spectrum;
  /** Each array's address. */
  private readonly at: Record<keyof PeriodicityArrays, number>;

  constructor(
    readonly shape: PeriodicityShape,
    portable = false,
  ) {
    const { run, arrays } = createWorkspace<Kernels, PeriodicityArrays>(
      portable ? undefined : KERNELS,
      (allocate) => lay(allocate, shape),
    );
    this.run = run;
    this.arrays = arrays;
    this.doubled = { re: arrays.cleaned, im: arrays.zeros };
    this.at = addressesOf(arrays);
    fillTwiddles(arrays.table);
    fillTwiddles(arrays.doubleTable);
  }

  /** From `frame` to `power`, `rho` and the first three levels. */
  correlate(): void {
    const { run, at } = this;
    if (!run) return correlatePortably(this.arrays, this.doubled);
    const { size, length, lags } = this.shape;
    const { x, work, re, im, cleaned, levels, doubleTable, doubleX } = at;
    run.transform(size, at.table, at.frame, at.window, length, x, work, re, im, levels);
    run.clean(size, re, im, at.weights, at.mains, at.hum, at.power, cleaned, levels);
    const { zeros, correction, rho } = at;
    run.correlate(2 * size, doubleTable, cleaned, zeros, work, doubleX, correction, rho, 2 * lags);
  }

  /** After `correlate`, on to `local` and the last two levels. */
  match(): void {
    const { run, at } = this;
    if (!run) return matchPortably(this.arrays, this.shape);
    const { size, length, lags, leastMatched, span, taps } = this.shape;
    run.restore(size, at.table, at.re, at.im, at.work, at.x, at.unwindow);
    run.match(at.x, length, leastMatched, at.local, lags);
    run.measure(at.x + 2 * length, span, at.lowPass, taps, at.levels);
  }
}
