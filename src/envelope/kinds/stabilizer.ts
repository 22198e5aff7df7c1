// Makes any predictor stable. A pole outside the unit circle goes to its mirror image inside, which
// changes |A| only by a constant.
import { RootFinder } from '../../dsp/numerics/roots.js';
import { drawIn, stepDown } from './all-pole.js';

export class Stabilizer {
  private readonly finder: RootFinder;
  private readonly polynomial: Float64Array;

  /** A pole that is moved goes no further out than `largestRadius`. */
  constructor(
    order: number,
    private readonly largestRadius: number,
  ) {
    this.finder = new RootFinder(order);
    this.polynomial = new Float64Array(order + 1);
  }

  /** Fills `k` from a1…ap. A stable predictor is left exactly as it is. */
  reflections(a: Float64Array, k: Float64Array): void {
    if (stepDown(a, k)) return;
    const { polynomial, finder } = this;
    polynomial[0] = 1;
    for (let i = 0; i < a.length; i++) polynomial[i + 1] = -a[i];
    finder.solve(polynomial);
    for (let i = 0; i < a.length; i++) {
      const radius = Math.hypot(finder.re[i], finder.im[i]);
      if (radius < 1 || finder.im[i] < 0) continue;
      const scale = Math.min(1 / radius, this.largestRadius) / radius;
      const sum = finder.im[i] ? 2 * finder.re[i] : finder.re[i];
      this.replace(sum, finder.im[i] ? radius * radius : 0, scale);
    }
    for (let i = 0; i < a.length; i++) k[i] = -polynomial[i + 1] / polynomial[0];
    drawIn(k, polynomial);
  }

  /** Exchanges the factor 1 − sum·z⁻¹ + product·z⁻² for the one whose roots are `scale` times its. */
  private replace(sum: number, product: number, scale: number): void {
    const { polynomial: p } = this;
    const order = p.length - 1;
    const degree = product ? 2 : 1;
    // Dividing from the far end is the stable way round for roots outside the circle.
    for (let i = order, next = 0, last = 0; i >= degree; i--) {
      const value = product ? (p[i] + sum * next - last) / product : (next - p[i]) / sum;
      last = next;
      next = p[i] = value;
    }
    p.copyWithin(0, degree).fill(0, order + 1 - degree);
    for (let i = order; i > 0; i--) {
      p[i] += scale * (scale * product * (i > 1 ? p[i - 2] : 0) - sum * p[i - 1]);
    }
  }
}
