// The poles of one predictor after another, by Bairstow's method: Newton's, on the p and q of a
// factor 1 + p·z⁻¹ + q·z⁻², which is then divided out. Each factor starts from where it was in the
// last frame and so needs two or three steps, a small part of the general root finder's work.
// A pole at radius r and angle θ has the frequency θ·fs / 2π and the bandwidth |ln r|·fs / π.
import { RootFinder } from '../../src/dsp/numerics/roots.js';

/** Newton's next step would be about the square of this. */
const SETTLED = 3e-4;
/** Each division magnifies earlier errors, so a longer polynomial goes to the root finder. */
const LONGEST_ORDER = 20;
const STEPS_FROM_A_START = 16;
const MOST_STARTS = 40;
/** In radians. Fresh starts this far apart spread evenly, however many are needed. */
const GOLDEN_ANGLE = 2.39996;

export class Poles {
  /** p and q of each factor. With an odd order, the last q is 0. */
  readonly factors: Float64Array;
  /** How many factors are resonances, and those, lowest first. */
  count = 0;
  readonly frequenciesHz: Float64Array;
  readonly bandwidthsHz: Float64Array;
  private readonly rest: Float64Array;
  private readonly finder: RootFinder | undefined;

  constructor(
    private readonly order: number,
    private readonly sampleRate: number,
  ) {
    const count = Math.ceil(order / 2);
    this.factors = new Float64Array(2 * count);
    this.frequenciesHz = new Float64Array(count);
    this.bandwidthsHz = new Float64Array(count);
    this.rest = new Float64Array(order + 1);
    if (order > LONGEST_ORDER) this.finder = new RootFinder(order);
  }

  /** Takes a1…ap. */
  find(a: Float64Array): void {
    const { rest, factors, order } = this;
    rest[0] = 1;
    for (let i = 0; i < order; i++) rest[i + 1] = -a[i];
    if (this.finder) this.pairRoots(this.finder);
    else {
      let degree = order;
      for (; degree > 2; degree -= 2) this.divideOut(degree, order - degree);
      factors[order - degree] = rest[1];
      factors[order - degree + 1] = degree === 2 ? rest[2] : 0;
    }
    this.listResonances();
  }

  private pairRoots(finder: RootFinder): void {
    const { factors, order } = this;
    const { re, im } = finder;
    finder.solve(this.rest);
    for (let i = 0; i < order; i += 2) {
      const other = i + 1 < order ? re[i + 1] : 0;
      factors[i] = -re[i] - other;
      factors[i + 1] = re[i] * other + im[i] * im[i];
    }
  }

  /** Finds the factor to keep at `at`, and leaves the quotient in `rest`. */
  private divideOut(degree: number, at: number): void {
    const { rest, factors } = this;
    let p = factors[at];
    let q = factors[at + 1];
    for (let step = 1; step <= MOST_STARTS * STEPS_FROM_A_START; step++) {
      // b is the polynomial divided by the factor, and c is b divided by it again.
      let b1 = 1;
      let b2 = 0;
      let c1 = 1;
      let c2 = 0;
      let c3 = 0;
      for (let i = 1; i < degree; i++) {
        const b = rest[i] - q * b2 - p * b1;
        b2 = b1;
        b1 = b;
        c3 = c2;
        c2 = c1;
        c1 = b - q * c3 - p * c2;
      }
      const b0 = rest[degree] - q * b2 - p * b1;
      const scale = 1 / (c2 * c2 - c1 * c3);
      const dp = (b1 * c2 - b0 * c3) * scale;
      const dq = (b0 * c2 - b1 * c1) * scale;
      const size = Math.abs(dp) + Math.abs(dq);
      if (b0 === 0 && b1 === 0) break;
      // A long step comes of a flat spot, and would overshoot every root.
      const damping = size > 0.5 ? 0.5 / size : 1;
      p += damping * dp;
      q += damping * dq;
      if (size < SETTLED) break;
      if (step % STEPS_FROM_A_START === 0 || !(size < Infinity)) {
        // Every other start is at the roots' mean radius, which a flat spectrum has near 0.
        q = step & STEPS_FROM_A_START ? Math.abs(rest[degree]) ** (2 / degree) : 0.81;
        p = -2 * Math.sqrt(q) * Math.cos(GOLDEN_ANGLE * step);
      }
    }
    factors[at] = p;
    factors[at + 1] = q;
    rest[1] -= p;
    for (let i = 2; i <= degree - 2; i++) rest[i] -= p * rest[i - 1] + q * rest[i - 2];
  }

  private listResonances(): void {
    const { factors, frequenciesHz, bandwidthsHz } = this;
    const hzPerRadian = this.sampleRate / (2 * Math.PI);
    let count = 0;
    for (let at = 0; at < factors.length; at += 2) {
      const p = factors[at];
      const q = factors[at + 1];
      if (!(p * p < 4 * q)) continue;
      const hz = hzPerRadian * Math.acos(-p / (2 * Math.sqrt(q)));
      let i = count++;
      for (; i > 0 && frequenciesHz[i - 1] > hz; i--) {
        frequenciesHz[i] = frequenciesHz[i - 1];
        bandwidthsHz[i] = bandwidthsHz[i - 1];
      }
      frequenciesHz[i] = hz;
      bandwidthsHz[i] = hzPerRadian * Math.abs(Math.log(q));
    }
    this.count = count;
  }
}
