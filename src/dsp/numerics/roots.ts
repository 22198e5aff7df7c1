// The roots of c0 + c1 z⁻¹ + … + cn z⁻ⁿ, all at once, by the Aberth–Ehrlich iteration:
//
//   zᵢ ← zᵢ − 1 / (p′(zᵢ)/p(zᵢ) − Σⱼ 1/(zᵢ − zⱼ))
//
// Roots that plain arithmetic cannot pin down go on in twice the precision, so the result is the
// roots of the very coefficients given, and their product gives the polynomial back.
import { compensatedHorner, POINT, SLOPE, VALUE, WORK_SIZE } from './compensated-horner.js';

/** A point of the z-plane. */
export interface Complex {
  re: number;
  im: number;
}

const MOST_SWEEPS = 200;
const MOST_PRECISE_SWEEPS = 60;
/** A root whose error may be larger than this, for its size, goes on in twice the precision. */
const TOLERANCE = 1e-13;
/** How far, in nepers, a coefficient must stand out for the roots to start on separate circles. */
const BULGE = 12;

const MOVING = 0;
const ROUGH = 1;
const FOUND = 2;

/** Finds roots again and again without allocating. */
export class RootFinder {
  /** The roots last found: conjugate pairs side by side, the upper one first, and then the reals. */
  readonly re: Float64Array;
  /** Exactly 0 for a real root, and exactly opposite within a pair. */
  readonly im: Float64Array;
  private readonly c: Float64Array;
  private readonly low: Float64Array;
  private readonly status: Uint8Array;
  private readonly work = new Float64Array(WORK_SIZE);
  private order = 0;

  constructor(maxOrder: number) {
    this.re = new Float64Array(maxOrder);
    this.im = new Float64Array(maxOrder);
    this.c = new Float64Array(maxOrder + 1);
    this.low = new Float64Array(maxOrder + 1);
    this.status = new Uint8Array(maxOrder);
  }

  /**
   * Solves for the first `length` coefficients and returns the number of roots. Each leading zero
   * is a root at infinity and is left out. Each trailing zero is a root at the origin.
   */
  solve(polynomial: ArrayLike<number>, length: number = polynomial.length): number {
    let first = 0;
    let last = length - 1;
    while (first < length && polynomial[first] === 0) first++;
    if (first === length) return 0;
    while (polynomial[last] === 0) last--;
    let largest = 0;
    for (let i = first; i <= last; i++) largest = Math.max(largest, Math.abs(polynomial[i]));
    const scale = 2 ** Math.min(1000, -Math.round(Math.log2(largest)));
    for (let i = first; i <= last; i++) this.c[i - first] = polynomial[i] * scale;
    this.order = last - first;
    this.re.fill(0);
    this.im.fill(0);
    if (this.order === 1) this.re[0] = -this.c[1] / this.c[0];
    if (this.order === 2) this.solveQuadratic();
    if (this.order > 2) this.iterate();
    return length - 1 - first;
  }

  private solveQuadratic(): void {
    const { c, re, im } = this;
    const discriminant = c[1] * c[1] - 4 * c[0] * c[2];
    const root = Math.sqrt(Math.abs(discriminant));
    if (discriminant < 0) {
      re.fill(0 - c[1] / (2 * c[0]), 0, 2);
      im[0] = Math.abs(root / (2 * c[0]));
      im[1] = -im[0];
      return;
    }
    const larger = -(c[1] + (c[1] < 0 ? -root : root)) / 2;
    re[0] = larger / c[0];
    re[1] = c[2] / larger;
  }

  private iterate(): void {
    const { c, low, order, status } = this;
    this.start(0, order);
    status.fill(MOVING);
    low.fill(0);
    this.sweep(MOVING, MOST_SWEEPS);
    for (let i = 0; i < order; i++) if (status[i] === MOVING) status[i] = ROUGH;
    if (!this.sweep(ROUGH, MOST_PRECISE_SWEEPS)) {
      // A multiple root never settles. A change to the coefficients below their last bit splits it
      // into simple roots, which do.
      for (let i = 0; i <= order; i++) low[i] = c[i] * 2 ** -56 * Math.sin(1 + i * i);
      this.start(0, order);
      status.fill(ROUGH);
      this.sweep(ROUGH, MOST_SWEEPS);
    }
    this.pairConjugates();
  }

  /** Puts the roots on circles whose radii come from the upper hull of ln |cᵢ| (Bini, 1996). */
  private start(from: number, to: number): void {
    const { c, re, im } = this;
    const base = Math.log(Math.abs(c[from]));
    const slope = (Math.log(Math.abs(c[to])) - base) / (to - from);
    let corner = from;
    let highest = BULGE;
    for (let i = from + 1; i < to; i++) {
      const height = Math.log(Math.abs(c[i])) - base - slope * (i - from);
      if (height <= highest) continue;
      highest = height;
      corner = i;
    }
    if (corner > from) {
      this.start(from, corner);
      this.start(corner, to);
      return;
    }
    const radius = Math.exp(slope);
    for (let i = from; i < to; i++) {
      const angle = (2 * Math.PI * (i - from + 0.27)) / (to - from) + from;
      re[i] = radius * Math.cos(angle);
      im[i] = radius * Math.sin(angle);
    }
  }

  /** Moves the roots of one status until none has it. Says whether that came about. */
  private sweep(wanted: number, most: number): boolean {
    for (let round = 0; round < most; round++) {
      let busy = false;
      for (let i = 0; i < this.order; i++) {
        if (this.status[i] !== wanted) continue;
        this.status[i] = this.move(i, wanted === ROUGH);
        busy ||= this.status[i] === wanted;
      }
      if (!busy) return true;
    }
    return false;
  }

  /** One step of one root. Returns its new status. */
  private move(i: number, precise: boolean): number {
    const { c, re, im, order, work } = this;
    const zr = re[i];
    const zi = im[i];
    const size = zr * zr + zi * zi;
    // Outside the unit circle the reversed polynomial is evaluated at 1/z, so nothing overflows.
    const outside = size > 1.21;
    const x = outside ? zr / size : zr;
    const y = outside ? -zi / size : zi;
    let pr = 0;
    let pi = 0;
    let dr = 0;
    let di = 0;
    let noise = 0;
    const radius = Math.sqrt(x * x + y * y);
    for (let k = 0, at = outside ? order : 0, step = outside ? -1 : 1; k <= order; k++) {
      const term = c[at + k * step];
      const slope = dr * x - di * y + pr;
      di = dr * y + di * x + pi;
      dr = slope;
      const value = pr * x - pi * y + term;
      pi = pr * y + pi * x;
      pr = value;
      noise = noise * radius + Math.abs(term);
    }
    noise *= Number.EPSILON;
    if (precise) {
      work[POINT] = x;
      work[POINT + 1] = y;
      compensatedHorner(c, this.low, order, outside, work);
      pr = work[VALUE];
      pi = work[VALUE + 1];
      dr = work[SLOPE];
      di = work[SLOPE + 1];
      noise *= Number.EPSILON;
    }
    if (outside) {
      const ur = order * pr - (x * dr - y * di);
      const ui = order * pi - (x * di + y * dr);
      dr = x * ur - y * ui;
      di = x * ui + y * ur;
    }

    let sr = 0;
    let si = 0;
    let crowding = 0;
    for (let j = 0; j < order; j++) {
      if (j === i) continue;
      const u = zr - re[j];
      const v = zi - im[j];
      const weight = 1 / (u * u + v * v + 1e-300);
      sr += u * weight;
      si -= v * weight;
      crowding += weight;
    }
    const qr = dr - (pr * sr - pi * si);
    const qi = di - (pr * si + pi * sr);
    const scale = 1 / (Math.abs(qr) + Math.abs(qi));
    const ur = qr * scale;
    const ui = qi * scale;
    const divisor = scale / (ur * ur + ui * ui);
    const stepRe = (pr * ur + pi * ui) * divisor;
    const stepIm = (pi * ur - pr * ui) * divisor;
    const moved = stepRe * stepRe + stepIm * stepIm;
    if (Number.isNaN(moved)) return ROUGH;
    re[i] -= stepRe;
    im[i] -= stepIm;

    // A step that is tiny beside the distance to the other roots leaves an error of its square.
    const settled = moved * crowding < 1e-16 || moved < 1e-31 * size;
    if (settled && noise * scale < TOLERANCE * Math.sqrt(size)) return FOUND;
    return precise || settled || Math.abs(pr) + Math.abs(pi) < 4 * noise ? ROUGH : MOVING;
  }

  /** A root is real if it is nearer to its own mirror image than any other root is. */
  private pairConjugates(): void {
    const { re, im } = this;
    for (let at = 0, end = this.order; at < end; ) {
      let partner = at;
      let nearest = Infinity;
      for (let j = at; j < end; j++) {
        const distance = Math.abs(re[j] - re[at]) + Math.abs(im[j] + im[at]);
        if (distance >= nearest) continue;
        nearest = distance;
        partner = j;
      }
      if (partner === at) {
        im[at] = 0;
        this.swap(at, --end);
        continue;
      }
      this.swap(at + 1, partner);
      re[at] = (re[at] + re[at + 1]) / 2;
      im[at] = Math.abs(im[at] - im[at + 1]) / 2;
      re[at + 1] = re[at];
      im[at + 1] = -im[at];
      at += 2;
    }
  }

  private swap(i: number, j: number): void {
    const x = this.re[i];
    const y = this.im[i];
    this.re[i] = this.re[j];
    this.im[i] = this.im[j];
    this.re[j] = x;
    this.im[j] = y;
  }
}

/** The roots of c0 + c1 z⁻¹ + …, in the order that `RootFinder` gives them. */
export function findRoots(polynomial: ArrayLike<number>): Complex[] {
  const finder = new RootFinder(Math.max(0, polynomial.length - 1));
  const length = finder.solve(polynomial);
  return Array.from({ length }, (_, i) => ({ re: finder.re[i], im: finder.im[i] }));
}
