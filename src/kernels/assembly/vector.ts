// Elementwise arithmetic in place, two values at a time, so each array needs a spare value or three.

import { both, cubic, ONE, ROUNDER, step } from './shared/polynomials';

const ROUNDED_BIAS = memory.data<f64>([6755399441055744 + 1023]);
const ROOT_HALF = memory.data<f64>([Math.SQRT1_2]);
const SMALLEST = memory.data<f64>([f64.MIN_NORMAL_VALUE]);
const LN2 = memory.data<f64>([Math.LN2]);
const LOG2E = memory.data<f64>([Math.LOG2E]);
/** −ln 2 in two parts, the first short enough to be multiplied exactly. */
const MINUS_LN2 = memory.data<f64>([-0.6931471803691238, -1.9082149292705877e-10]);
const EXP_RANGE = memory.data<f64>([-708, 708]);
const ATANH = memory.data<f64>([
  2,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
]);
const EXP = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
]);

/** a ← a + gain·b, leaving what follows a as it is. */
export function addScaled(a: usize, b: usize, count: i32, gain: f64): void {
  const gains = f64x2.splat(gain);
  store<f64>(b + ((<usize>count) << 3), 0);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(a + at, step(v128.load(a + at), gains, v128.load(b + at)));
  }
}

/** a ← a·b. Returns the sum of the squares of the result. */
export function multiplyVectors(a: usize, b: usize, count: i32): f64 {
  const end = (<usize>count) << 3;
  let even = f64x2.splat(0);
  let odd = even;
  // Stores clear the spare values, since `memory.fill` is a call out of the module.
  v128.store(a + end, even);
  v128.store(a + end, even, 16);
  v128.store(b + end, even);
  v128.store(b + end, even, 16);
  for (let at: usize = 0; at < end; at += 32) {
    const first = f64x2.mul(v128.load(a + at), v128.load(b + at));
    const second = f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16));
    v128.store(a + at, first);
    v128.store(a + at, second, 16);
    even = step(even, first, first);
    odd = step(odd, second, second);
  }
  even = f64x2.add(even, odd);
  return f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
}

/** x ← scale·ln(x + floor). With x = 2ᵉ·m and m near 1, ln m = 2·atanh((m − 1) / (m + 1)). */
export function logVector(x: usize, count: i32, floor: f64, scale: f64): void {
  const floors = f64x2.splat(floor);
  const scales = f64x2.splat(scale);
  const one = both(ONE);
  for (const end = x + ((<usize>count) << 3); x < end; x += 16) {
    const v = f64x2.pmax(f64x2.add(v128.load(x), floors), both(SMALLEST));
    const biased = i64x2.shr_u(i64x2.add(i64x2.sub(v, both(ROOT_HALF)), one), 52);
    const m = i64x2.add(i64x2.sub(v, i64x2.shl(biased, 52)), one);
    const e = f64x2.sub(i64x2.add(biased, both(ROUNDER)), both(ROUNDED_BIAS));
    const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
    const z = f64x2.mul(s, s);
    const z2 = f64x2.mul(z, z);
    const z4 = f64x2.mul(z2, z2);
    const series = step(
      cubic(ATANH, z, z2),
      z4,
      step(cubic(ATANH + 32, z, z2), z4, both(ATANH + 64)),
    );
    v128.store(x, f64x2.mul(step(f64x2.mul(e, both(LN2)), s, series), scales));
  }
}

/** x ← e^(scale·x), as 2ⁿ times a Taylor series in what is left. Holds at e^±708. */
export function expVector(x: usize, count: i32, scale: f64): void {
  const scales = f64x2.splat(scale);
  const rounder = both(ROUNDER);
  for (const end = x + ((<usize>count) << 3); x < end; x += 16) {
    const v = f64x2.pmin(
      f64x2.pmax(f64x2.mul(v128.load(x), scales), both(EXP_RANGE)),
      both(EXP_RANGE + 8),
    );
    const bits = step(rounder, v, both(LOG2E));
    const n = f64x2.sub(bits, rounder);
    const r = step(step(v, n, both(MINUS_LN2)), n, both(MINUS_LN2 + 8));
    const r2 = f64x2.mul(r, r);
    const r4 = f64x2.mul(r2, r2);
    const series = step(
      cubic(EXP, r, r2),
      r4,
      step(cubic(EXP + 32, r, r2), r4, cubic(EXP + 64, r, r2)),
    );
    v128.store(x, i64x2.add(series, i64x2.shl(bits, 52)));
  }
}
