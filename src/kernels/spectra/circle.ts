// The Fourier transform at unevenly spaced frequencies ωₖ, in both directions:
//
//   values    vₖ = Σᵢ cᵢ·e^(−jωₖi)          moments    mᵢ = Re Σₖ vₖ·e^(−jωₖi)

import { KERNELS } from '../compiled/circle.js';
import { simd } from '../machine.js';
import { powerSeries } from './series.js';
import type { Spectrum } from './spectrum.js';

interface Kernels {
  circleMoments(...addressesAndCounts: number[]): void;
}

/** Up to a fixed number of frequencies, each with a complex value. */
export class CirclePoints {
  count = 0;
  /** e^(−jω). */
  readonly z: Spectrum;
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(capacity: number) {
    this.z = { re: new Float64Array(capacity), im: new Float64Array(capacity) };
    this.re = new Float64Array(capacity);
    this.im = new Float64Array(capacity);
  }

  /** Adds a frequency, in radians per sample. */
  add(omega: number): void {
    this.z.re[this.count] = Math.cos(omega);
    this.z.im[this.count++] = -Math.sin(omega);
  }
}

/** Sets the points' values to those of the polynomial `c`. */
export function circleValues(c: Float64Array, points: CirclePoints): void {
  powerSeries(c, points.z, points, points.count);
}

export function circleMomentsPortable(points: CirclePoints, moments: Float64Array): void {
  const { re, im } = points;
  const { re: x, im: y } = points.z;
  moments.fill(0);
  for (let k = 0; k < points.count; k++) {
    let a = re[k];
    let b = im[k];
    for (let i = 0; i < moments.length; i++) {
      moments[i] += a;
      const next = a * x[k] - b * y[k];
      b = a * y[k] + b * x[k];
      a = next;
    }
  }
}

/** Fills `moments` from the points' values. */
export function circleMoments(points: CirclePoints, moments: Float64Array): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return circleMomentsPortable(points, moments);
  const { count } = points;
  const result = machine.reserve(moments.length);
  const re = machine.put(points.re, 0, count);
  const im = machine.put(points.im, 0, count);
  const x = machine.put(points.z.re, 0, count);
  const y = machine.put(points.z.im, 0, count);
  machine.run.circleMoments(re, im, x, y, count, result, moments.length);
  machine.take(result, moments);
}
