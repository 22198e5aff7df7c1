// Makes any predictor stable. A pole outside the unit circle goes to its mirror image inside, which
// changes |A| only by a constant.
import { RootFinder } from '../../dsp/numerics/roots.js';
import { drawIn, stepDownScaled } from './all-pole.js';

/** A pole beyond this radius is on the circle but for rounding, as a pure tone's is. */
const STABLE_RADIUS = 1 - 1e-6;

export class Stabilizer {
  private readonly finder: RootFinder;
  private readonly polynomial: Float64Array;
  private readonly work: Float64Array;

  /** A pole that is moved goes no further out than `largestRadius`. */
  constructor(
    order: number,
    private readonly largestRadius: number,
  ) {
    this.finder = new RootFinder(order);
    this.polynomial = new Float64Array(order + 1);
    this.work = new Float64Array(order);
  }

  /** Makes a1…ap stable, if they are not, and fills `k` from them. */
  reflections(a: Float64Array, k: Float64Array): void {
    if (!stepDownScaled(a, 1 / STABLE_RADIUS, k)) this.mirror(a);
    drawIn(a, k, this.work);
  }

  private mirror(a: Float64Array): void {
    const { polynomial, finder } = this;
    polynomial[0] = 1;
    for (let i = 0; i < a.length; i++) polynomial[i + 1] = -a[i];
    finder.solve(polynomial);
    for (let i = 0; i < a.length; i++) {
      const radius = Math.hypot(finder.re[i], finder.im[i]);
      if (radius < STABLE_RADIUS || finder.im[i] < 0) continue;
      const scale = Math.min(1 / radius, this.largestRadius) / radius;
      const sum = finder.im[i] ? 2 * finder.re[i] : finder.re[i];
      this.replace(sum, finder.im[i] ? radius * radius : 0, scale);
    }
    for (let i = 0; i < a.length; i++) a[i] = -polynomial[i + 1] / polynomial[0];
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
