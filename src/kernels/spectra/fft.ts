// X[k] = Σ x[n]·e^(−2πjkn/N) for bins 0 to N/2, and its inverse. N is a power of two, 16 or more,
// and is read from the number of bins. A signal shorter than N is followed by zeros.

import { KERNELS } from '../compiled/fft.js';
import { type Machine, simd } from '../machine.js';
import { forwardPortable, inversePortable, portablePlan } from './fft-portable.js';
import type { Spectrum } from './spectrum.js';
import { fillTwiddles, twiddleCount } from './twiddles.js';

type Addresses = (...addressesAndCounts: number[]) => void;
type Kernels = Record<'realFft' | 'realIfft' | 'multiplySpectra' | 'squareSpectrum', Addresses>;

function twiddles(size: number): Float64Array {
  return fillTwiddles(new Float64Array(twiddleCount(size)));
}

/** The addresses of one transform's operands. */
const at = { size: 0, table: 0, x: 0, work: 0, re: 0, im: 0 };

/** Makes room for one transform, or gives nothing on the portable path. */
function openTransform(bins: number): Machine<Kernels> | undefined {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return undefined;
  at.size = 2 * (bins - 1);
  at.table = machine.table(at.size, twiddles);
  at.x = machine.reserve(at.size);
  at.work = machine.reserve(at.size);
  at.re = machine.reserve(bins);
  at.im = machine.reserve(bins);
  return machine;
}

function transform(machine: Machine<Kernels>, x: Float64Array): void {
  machine.heap.set(x, at.x >>> 3);
  machine.run.realFft(at.size, at.table, at.x, x.length, at.work, at.re, at.im);
}

function transformBack(machine: Machine<Kernels>, x: Float64Array): void {
  machine.run.realIfft(at.size, at.table, at.re, at.im, at.work, at.x);
  machine.take(at.x, x);
}

/** The smallest size that holds `length` samples. */
export function fftSizeFor(length: number): number {
  return 2 ** Math.max(4, Math.ceil(Math.log2(length)));
}

/** Room for a transform of `size` points. Making it also makes that size's tables. */
export function createSpectrum(size: number): Spectrum {
  const bins = size / 2 + 1;
  if (!openTransform(bins)) portablePlan(size);
  return { re: new Float64Array(bins), im: new Float64Array(bins) };
}

export function forwardFft(x: Float64Array, spectrum: Spectrum): void {
  const machine = openTransform(spectrum.re.length);
  if (!machine) return forwardPortable(x, spectrum);
  transform(machine, x);
  machine.take(at.re, spectrum.re);
  machine.take(at.im, spectrum.im);
}

/** Scaled by 1/N. `x` takes as many of the first samples as it has room for. */
export function inverseFft(spectrum: Spectrum, x: Float64Array): void {
  const machine = openTransform(spectrum.re.length);
  if (!machine) return inversePortable(spectrum, x);
  machine.heap.set(spectrum.re, at.re >>> 3);
  machine.heap.set(spectrum.im, at.im >>> 3);
  transformBack(machine, x);
}

/** The inverse of a spectrum with no imaginary part: from power, the autocorrelation. */
export function inverseEvenFft(values: Float64Array, x: Float64Array): void {
  const machine = openTransform(values.length);
  if (!machine) return inversePortable({ re: values }, x);
  machine.heap.set(values, at.re >>> 3);
  machine.heap.fill(0, at.im >>> 3, (at.im >>> 3) + values.length);
  transformBack(machine, x);
}

/** |X[k]|². */
export function powerSpectrum(x: Float64Array, power: Float64Array): void {
  const machine = openTransform(power.length);
  if (machine) {
    transform(machine, x);
    machine.run.squareSpectrum(at.re, at.im, power.length);
    return machine.take(at.re, power);
  }
  const { re, im } = portablePlan(2 * (power.length - 1)).spectrum;
  forwardPortable(x, { re, im });
  for (let k = 0; k < power.length; k++) power[k] = re[k] * re[k] + im[k] * im[k];
}

/** y = the inverse transform of X·H: the circular convolution of x with h. */
export function convolveCircular(x: Float64Array, response: Spectrum, y: Float64Array): void {
  const bins = response.re.length;
  const machine = openTransform(bins);
  if (machine) {
    transform(machine, x);
    const { multiplySpectra } = machine.run;
    multiplySpectra(at.re, at.im, machine.put(response.re), machine.put(response.im), bins);
    return transformBack(machine, y);
  }
  const { spectrum } = portablePlan(2 * (bins - 1));
  const { re, im } = spectrum;
  forwardPortable(x, spectrum);
  for (let k = 0; k < bins; k++) {
    const real = re[k] * response.re[k] - im[k] * response.im[k];
    im[k] = re[k] * response.im[k] + im[k] * response.re[k];
    re[k] = real;
  }
  inversePortable(spectrum, y);
}
