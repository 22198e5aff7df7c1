// Every form is a product of ratios of polynomials in z⁻¹, which is all that analysis needs to know.
import type { Filter } from './filter.js';

export interface Stage {
  b: number[];
  a: number[];
}

/** The highest power of z⁻¹ whose coefficient is not zero. */
export function degree(polynomial: ArrayLike<number>): number {
  let last = polynomial.length - 1;
  while (last > 0 && polynomial[last] === 0) last--;
  return last;
}

function trimmed(polynomial: number[]): number[] {
  return Array.from(polynomial.slice(0, degree(polynomial) + 1));
}

/** The filter's factors, each without trailing zeros. A cascade's gain is the first. */
export function stagesOf(filter: Filter): Stage[] {
  if (filter.form === 'fir') return [{ b: trimmed(filter.b), a: [1] }];
  if (filter.form === 'direct') return [{ b: trimmed(filter.b), a: trimmed(filter.a) }];
  const stages = filter.sections.map(({ b0, b1, b2, a1, a2 }) => ({
    b: trimmed([b0, b1, b2]),
    a: trimmed([1, a1, a2]),
  }));
  return [{ b: [filter.gain], a: [1] }, ...stages];
}

function multiply(p: number[], q: number[]): number[] {
  const product = new Array<number>(p.length + q.length - 1).fill(0);
  for (let i = 0; i < p.length; i++) {
    for (let j = 0; j < q.length; j++) product[i + j] += p[i] * q[j];
  }
  return product;
}

/** The stages multiplied out. */
export function expand(stages: Stage[]): Stage {
  return stages.reduce((all, { b, a }) => ({ b: multiply(all.b, b), a: multiply(all.a, a) }));
}
