// Series at angles that need not be evenly spaced, which is what warping makes of FFT bins.

import { KERNELS } from '../compiled/series.js';
import { simd } from '../machine.js';
import type { Spectrum } from './spectrum.js';

interface Kernels {
  powerSeries(c: number, terms: number, re: number, im: number, count: number): void;
  cosineMoments(w: number, cosines: number, count: number, out: number, terms: number): void;
}

/** out = Σ cᵢ·zⁱ at each of the first `count` points z. */
export function powerSeries(
  c: Float64Array,
  points: Spectrum,
  out: Spectrum,
  count: number = points.re.length,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const re = machine.put(points.re, 0, count);
    const im = machine.put(points.im, 0, count);
    machine.run.powerSeries(machine.put(c), c.length, re, im, count);
    machine.take(re, out.re, 0, count);
    return machine.take(im, out.im, 0, count);
  }
  for (let n = 0; n < count; n++) {
    let re = 0;
    let im = 0;
    for (let i = c.length - 1; i >= 0; i--) {
      const next = re * points.re[n] + c[i] - im * points.im[n];
      im = re * points.im[n] + im * points.re[n];
      re = next;
    }
    out.re[n] = re;
    out.im[n] = im;
  }
}

/** outₖ = Σ weightsₙ·cos kθₙ, given each cos θₙ. */
export function cosineMoments(
  weights: Float64Array,
  cosines: Float64Array,
  out: Float64Array,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const result = machine.reserve(2 * out.length);
    const w = machine.put(weights);
    machine.run.cosineMoments(w, machine.put(cosines), weights.length, result, out.length);
    return machine.take(result, out);
  }
  out.fill(0);
  for (let n = 0; n < weights.length; n++) {
    let term = weights[n];
    let before = term * cosines[n];
    for (let k = 0; k < out.length; k++) {
      out[k] += term;
      const next = 2 * cosines[n] * term - before;
      before = term;
      term = next;
    }
  }
}
