// An all-pole envelope g / A(D(z)) as second-order sections, frame after frame without allocating.
// Each quadratic factor 1 + p·D + q·D² of A, with D = (z⁻¹ − λ) / (1 − λz⁻¹), is exactly
//
//   ((1 − pλ + qλ²) + (p(1 + λ²) − 2λ(1 + q))·z⁻¹ + (λ² − pλ + q)·z⁻²) / (1 − λz⁻¹)²
//
// The roots are found before the warping, where they are well spread and so well conditioned.
import { RootFinder } from '../dsp/numerics/roots.js';
import type { Cascade } from '../kernels/filters/sections.js';
import { lejaOrder } from './sections.js';

export class Factorizer {
  /** Every section has b0 = 1. With an odd order, the first is first-order. */
  readonly cascade: Cascade;
  private readonly finder: RootFinder;
  private readonly polynomial: Float64Array;
  /** Where the first root of each quadratic factor is. */
  private readonly starts: Int32Array;
  private readonly scratch: Float64Array;

  /** With `inverse`, the cascade is A(D(z)) / g. */
  constructor(
    private readonly order: number,
    private readonly lambda: number,
    private readonly inverse = false,
  ) {
    const count = Math.ceil(order / 2);
    this.cascade = { coefficients: new Float64Array(5 * count), count, gain: 1 };
    this.finder = new RootFinder(order);
    this.polynomial = new Float64Array(order + 1).fill(1);
    this.starts = new Int32Array(count);
    this.scratch = new Float64Array(order);
  }

  /** Fills `cascade` from the predictor coefficients a1…ap. */
  factor(gain: number, predictor: Float64Array): Cascade {
    const { order, lambda, polynomial, starts, cascade } = this;
    const { re, im } = this.finder;
    for (let i = 0; i < order; i++) polynomial[i + 1] = -predictor[i];
    this.finder.solve(polynomial);
    const pairs = order >> 1;
    for (let i = 0; i < pairs; i++) starts[i] = 2 * i;
    lejaOrder(re, im, starts, pairs, this.scratch);

    cascade.gain = this.inverse ? 1 / gain : gain;
    if (order % 2) {
      const root = re[order - 1];
      this.write(0, 1 + root * lambda, -lambda - root, 0, -lambda, 0);
    }
    const square = lambda * lambda;
    for (let i = 0; i < pairs; i++) {
      const at = starts[i];
      const p = -re[at] - re[at + 1];
      const q = re[at] * re[at + 1] - im[at] * im[at + 1];
      const c0 = 1 - p * lambda + q * square;
      const c1 = p * (1 + square) - 2 * lambda * (1 + q);
      this.write(cascade.count - 1 - i, c0, c1, square - p * lambda + q, -2 * lambda, square);
    }
    return cascade;
  }

  /** One factor of A, as (c0 + c1 z⁻¹ + c2 z⁻²) / (1 + d1 z⁻¹ + d2 z⁻²). */
  private write(section: number, c0: number, c1: number, c2: number, d1: number, d2: number): void {
    const { cascade, inverse } = this;
    const { coefficients } = cascade;
    const above = 5 * section + (inverse ? 1 : 3);
    const below = 5 * section + (inverse ? 3 : 1);
    coefficients[5 * section] = 1;
    coefficients[above] = c1 / c0 + 0;
    coefficients[above + 1] = c2 / c0 + 0;
    coefficients[below] = d1 + 0;
    coefficients[below + 1] = d2;
    cascade.gain *= inverse ? c0 : 1 / c0;
  }
}
