// H = gain · z^(−delay) · Π (1 − zero·z⁻¹) / Π (1 − pole·z⁻¹). Stable means every |pole| < 1.
import { type Complex, findRoots } from '../dsp/numerics/roots.js';
import { SpecenvError } from '../errors.js';
import { checkFilter, MAX_ZEROS } from './check.js';
import type { Filter } from './filter.js';
import { stagesOf } from './stages.js';

/** H = gain · z^(−delay) · Π (1 − zero·z⁻¹) / Π (1 − pole·z⁻¹). No root at the origin is listed. */
export interface PolesAndZeros {
  poles: Complex[];
  zeros: Complex[];
  gain: number;
  /** In samples. */
  delay: number;
}

/** Factors a filter. Conjugate roots stand side by side. */
export function polesAndZeros(filter: Filter): PolesAndZeros {
  checkFilter(filter);
  const factors: PolesAndZeros = { poles: [], zeros: [], gain: 1, delay: 0 };
  for (const { b, a } of stagesOf(filter)) {
    if (b.length - 1 > MAX_ZEROS) {
      throw new SpecenvError(
        'limit',
        `the filter has ${b.length - 1} zeros, past the limit of ${MAX_ZEROS} for finding them`,
      );
    }
    const first = b.findIndex((value) => value !== 0);
    factors.delay += Math.max(0, first);
    factors.gain *= b[Math.max(0, first)];
    factors.zeros.push(...findRoots(b));
    factors.poles.push(...findRoots(a));
  }
  return factors;
}

/** The distance from the origin of the furthest root of any of the polynomials. */
export function largestRadius(polynomials: number[][]): number {
  let largest = 0;
  for (const polynomial of polynomials) {
    for (const { re, im } of findRoots(polynomial)) largest = Math.max(largest, Math.hypot(re, im));
  }
  // A root on the unit circle can come out a rounding error inside it.
  return Math.abs(largest - 1) < 1e-13 ? 1 : largest;
}

/** How far out the furthest pole is. The filter is stable if this is below 1. */
export function largestPoleRadius(filter: Filter): number {
  checkFilter(filter);
  return largestRadius(stagesOf(filter).map(({ a }) => a));
}

/** A radius with enough digits to tell it from 1. */
export function shownRadius(radius: number): string {
  const digits = 3 - Math.floor(Math.log10(Math.abs(radius - 1)));
  return String(Number(radius.toFixed(Math.min(15, Math.max(4, digits)))));
}

/** Checks a filter, and refuses it if it is unstable. Returns its largest pole radius. */
export function checkStable(filter: Filter): number {
  const radius = largestPoleRadius(filter);
  if (radius < 1) return radius;
  throw new SpecenvError(
    'unstable',
    `the filter is unstable: its largest pole radius is ${shownRadius(radius)}, and must be below 1`,
  );
}
