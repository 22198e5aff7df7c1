// Line spectral frequencies: the angles of the roots of A(z) ± z⁻ᵖ⁻¹A(1/z), which alternate, the
// sum's first. Each polynomial obeys a three-term recurrence with weights (1 ± kₘ₋₁)(1 ∓ kₘ)
// (Delsarte and Genin, 1986), so 2 + 2·cos ω are eigenvalues, and close roots cannot be missed.
import { tridiagonalEigenvalues } from '../../dsp/numerics/eigenvalues.js';

export class LineSpectra {
  private readonly first: Float64Array;
  private readonly second: Float64Array;

  constructor(private readonly order: number) {
    this.first = new Float64Array(order + 2);
    this.second = new Float64Array(order + 2);
  }

  fromReflections(k: Float64Array, lsf: Float64Array): void {
    const { order, first: diagonal, second: beside } = this;
    for (let side = 0, found = 0; side < 2; side++) {
      const sign = 1 - 2 * side;
      const size = (order + 1 - side) >> 1;
      for (let j = 0; j < size; j++) {
        const m = 2 * j + side;
        diagonal[j] = this.weight(k, m, sign) + this.weight(k, m + 1, sign);
        beside[j] = Math.sqrt(this.weight(k, m + 1, sign) * this.weight(k, m + 2, sign));
      }
      tridiagonalEigenvalues(diagonal, beside, size);
      for (let j = 0; j < size; j++) {
        lsf[found++] = Math.acos(Math.max(-1, Math.min(1, diagonal[j] / 2 - 1)));
      }
    }
    lsf.sort();
  }

  toPredictor(lsf: Float64Array, a: Float64Array): void {
    this.expand(lsf, 0, this.first);
    this.expand(lsf, 1, this.second);
    for (let i = 0; i < this.order; i++) a[i] = -(this.first[i + 1] + this.second[i + 1]) / 2;
  }

  private weight(k: Float64Array, m: number, sign: number): number {
    return m < this.order ? (m ? 1 + sign * k[m - 1] : 2) * (1 - sign * k[m]) : 0;
  }

  /** Roots go in bit-reversed order, spread round the circle, so that partial products stay small. */
  private expand(lsf: Float64Array, side: number, polynomial: Float64Array): void {
    const { order } = this;
    polynomial.fill(0)[0] = 1;
    if (order % 2 === 0) polynomial[1] = side ? -1 : 1;
    else if (side) polynomial[2] = -1;
    const span = 2 ** Math.ceil(Math.log2(order / 2 + 1));
    for (let n = 0; n < span; n++) {
      let root = 0;
      for (let bit = 1; bit < span; bit *= 2) root = 2 * root + (n & bit ? 1 : 0);
      if (2 * root + side >= order) continue;
      const middle = -2 * Math.cos(lsf[2 * root + side]);
      for (let i = order + 1; i > 1; i--)
        polynomial[i] += middle * polynomial[i - 1] + polynomial[i - 2];
      polynomial[1] += middle;
    }
  }
}
