// The Fourier transform at unevenly spaced frequencies ωₖ, in both directions:
//
//   values    vₖ = Σᵢ cᵢ·e^(−jωₖi)          moments    mᵢ = Re Σₖ vₖ·e^(−jωₖi)
import { simd } from './machine.js';

interface Kernels {
  circleValues(...addressesAndCounts: number[]): void;
  circleMoments(...addressesAndCounts: number[]): void;
}

/** Up to a fixed number of frequencies, each with a complex value. */
export class CirclePoints {
  count = 0;
  /** x + jy = e^(−jω). */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(capacity: number) {
    this.x = new Float64Array(capacity);
    this.y = new Float64Array(capacity);
    this.re = new Float64Array(capacity);
    this.im = new Float64Array(capacity);
  }

  /** Adds a frequency, in radians per sample. */
  add(omega: number): void {
    this.x[this.count] = Math.cos(omega);
    this.y[this.count++] = -Math.sin(omega);
  }
}

export function circleValuesPortable(c: Float64Array, terms: number, points: CirclePoints): void {
  const { x, y, re, im } = points;
  for (let k = 0; k < points.count; k++) {
    let a = 0;
    let b = 0;
    for (let i = terms - 1; i >= 0; i--) {
      const next = a * x[k] - b * y[k] + c[i];
      b = a * y[k] + b * x[k];
      a = next;
    }
    re[k] = a;
    im[k] = b;
  }
}

/** Sets the points' values to those of the polynomial in the first `terms` of `c`. */
export function circleValues(c: Float64Array, terms: number, points: CirclePoints): void {
  const machine = simd<Kernels>();
  if (!machine) return circleValuesPortable(c, terms, points);
  const { count } = points;
  const re = machine.reserve(count);
  const im = machine.reserve(count);
  const x = machine.put(points.x, 0, count);
  const y = machine.put(points.y, 0, count);
  machine.run.circleValues(machine.put(c, 0, terms), terms, x, y, count, re, im);
  machine.take(re, points.re, 0, count);
  machine.take(im, points.im, 0, count);
}

export function circleMomentsPortable(points: CirclePoints, moments: Float64Array): void {
  const { x, y, re, im } = points;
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
  const machine = simd<Kernels>();
  if (!machine) return circleMomentsPortable(points, moments);
  const { count } = points;
  const result = machine.reserve(moments.length);
  const re = machine.put(points.re, 0, count);
  const im = machine.put(points.im, 0, count);
  const x = machine.put(points.x, 0, count);
  const y = machine.put(points.y, 0, count);
  machine.run.circleMoments(re, im, x, y, count, result, moments.length);
  machine.take(result, moments);
}
