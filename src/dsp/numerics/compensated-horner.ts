// Horner's rule for a real polynomial and its derivative at a complex point, with the rounding
// error of every product (Dekker) and sum (Knuth) carried along. The result is as good as if it
// had been computed in twice the precision and then rounded.

const SPLITTER = 2 ** 27 + 1;

function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function sumError(a: number, b: number): number {
  const share = a + b - a;
  return a - (a + b - share) + (b - share);
}

/** Where each complex number lies in the work array: re, im, and then the error of each. */
export const SLOPE = 0;
export const VALUE = 4;
const TERM = 8;
export const POINT = 12;
export const WORK_SIZE = 14;

/** Multiplies the number at `at` by the point, and adds the number after it. */
function multiplyAdd(work: Float64Array, at: number): void {
  const x = work[POINT];
  const y = work[POINT + 1];
  const re = work[at];
  const im = work[at + 1];
  const reError = work[at + 2];
  const imError = work[at + 3];
  for (let part = 0; part < 2; part++) {
    const u = part ? y : x;
    const v = part ? x : -y;
    const product = re * u + im * v;
    const term = work[at + 4 + part];
    const rounding =
      productError(re, u) +
      productError(im, v) +
      sumError(re * u, im * v) +
      sumError(product, term);
    work[at + part] = product + term;
    work[at + 2 + part] = reError * u + imError * v + work[at + 6 + part] + rounding;
  }
}

/**
 * Evaluates Σ (high[i] + low[i])·z^(order − i) at the work array's POINT, into its VALUE and SLOPE.
 * `reversed` takes the coefficients from the other end.
 */
export function compensatedHorner(
  high: Float64Array,
  low: Float64Array,
  order: number,
  reversed: boolean,
  work: Float64Array,
): void {
  work.fill(0, 0, POINT);
  for (let i = 0; i <= order; i++) {
    work[TERM] = high[reversed ? order - i : i];
    work[TERM + 2] = low[reversed ? order - i : i];
    multiplyAdd(work, SLOPE);
    multiplyAdd(work, VALUE);
  }
  for (let part = 0; part < 2; part++) {
    work[SLOPE + part] += work[SLOPE + 2 + part];
    work[VALUE + part] += work[VALUE + 2 + part];
  }
}
