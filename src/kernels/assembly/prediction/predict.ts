// A frame's autocorrelation and its predictor, in one visit. The reflection coefficients come from
// Schur's recursion, which has Levinson's answer and no inner products.
import { autocorrelate } from './autocorrelation';

/** Added to a float below 2⁵¹, it leaves the nearest whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;
const DIFFERENCE_NORM: f64 = 32700;

// @inline
function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

// @inline
function wholeTotal(sums: v128): f64 {
  const pairs = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return <f64>(i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1));
}

/** Σ (x[n] − x[n−1])², with zeros before `x` and from `end`. */
function differenceEnergy(x: usize, end: usize): f64 {
  let even = f64x2(load<f64>(x) * load<f64>(x), 0);
  let odd = f64x2.splat(0);
  for (; x < end; x += 32) {
    const first = f64x2.sub(v128.load(x, 8), v128.load(x));
    const second = f64x2.sub(v128.load(x, 24), v128.load(x, 16));
    even = f64x2.add(even, f64x2.mul(first, first));
    odd = f64x2.add(odd, f64x2.mul(second, second));
  }
  return total(f64x2.add(even, odd));
}

/** Rounds x·scale, and writes its differences over `x` in 16 bits. Returns the rounded energy. */
function roundDifferences(x: usize, end: usize, scale: f64): f64 {
  const scales = f64x2.splat(scale);
  const rounder = f64x2.splat(ROUNDER);
  let energy = f64x2.splat(0);
  let before = energy;
  for (let to = x; x <= end; x += 32, to += 8) {
    const first = f64x2.add(f64x2.mul(v128.load(x), scales), rounder);
    const second = f64x2.add(f64x2.mul(v128.load(x, 16), scales), rounder);
    const whole = i32x4.shuffle(first, second, 0, 2, 4, 6);
    const differences = i32x4.sub(whole, i32x4.shuffle(before, whole, 3, 4, 5, 6));
    v128.store64_lane(to, i16x8.narrow_i32x4_s(differences, differences), 0);
    before = whole;
    const a = f64x2.sub(first, rounder);
    const b = f64x2.sub(second, rounder);
    energy = f64x2.add(energy, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
  }
  return total(energy);
}

// @inline
function products(sums: v128, u: v128, a: v128, v: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.add(i32x4.dot_i16x8_s(u, a), i32x4.dot_i16x8_s(v, b)));
}

/** Four lags of 16-bit values, eight apart, so that each load serves several products. */
function fourLags(p: usize, q: usize, end: usize, out: usize): void {
  let s0 = i32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; q < end; p += 32, q += 32) {
    const u = v128.load(p);
    const v = v128.load(p, 16);
    const b = v128.load(q, 16);
    const c = v128.load(q, 32);
    const d = v128.load(q, 48);
    s0 = products(s0, u, v128.load(q), v, b);
    s1 = products(s1, u, b, v, c);
    s2 = products(s2, u, c, v, d);
    s3 = products(s3, u, d, v, v128.load(q, 64));
  }
  store<f64>(out, wholeTotal(s0));
  store<f64>(out, wholeTotal(s1), 64);
  store<f64>(out, wholeTotal(s2), 128);
  store<f64>(out, wholeTotal(s3), 192);
}

/** Lags 0 to `order` of `x` rounded, as the twin describes. It spoils `x`, and 32 values after `r`'s. */
function autocorrelateRounded(x: usize, length: i32, r: usize, order: i32): void {
  const end = x + ((<usize>length) << 3);
  memory.fill(end, 0, 64);
  let lag = roundDifferences(x, end, DIFFERENCE_NORM / sqrt(differenceEnergy(x, end)));
  const last = x + 2 * length + 2;
  memory.fill(last, 0, 96);
  for (let k: usize = 0; k < <usize>order; k += (k & 7) === 7 ? 25 : 1) {
    fourLags(x, x + 2 * k, last, r + 8 * k + 8);
  }
  let slope = load<f64>(r, 8) / 2;
  store<f64>(r, lag);
  for (let k = 1; k <= order; k++) {
    slope -= load<f64>(r + 8 * k);
    lag += slope;
    store<f64>(r + 8 * k, lag);
  }
}

/** (u, v) ← (u + k·v, v + k·u): one stage of a lattice. One more value of each may change. */
// @inline
function cross(u: usize, v: usize, bytes: usize, k: f64): void {
  const ks = f64x2.splat(k);
  for (let at: usize = 0; at < bytes; at += 16) {
    const upper = v128.load(u + at);
    const lower = v128.load(v + at);
    v128.store(u + at, f64x2.add(upper, f64x2.mul(ks, lower)));
    v128.store(v + at, f64x2.add(lower, f64x2.mul(ks, upper)));
  }
}

/**
 * Fills `out` with k1…kp, or with a1…ap after them too if `both`. `x` has 16 spare values after
 * it, and `work` holds 4·order + 32.
 */
export function predict(
  x: usize,
  length: i32,
  rounded: bool,
  floor: f64,
  order: i32,
  both: bool,
  out: usize,
  work: usize,
): void {
  const bytes = (<usize>order) << 3;
  const errors = work;
  const lags = work + bytes + 128;
  if (rounded) autocorrelateRounded(x, length, errors, order);
  else autocorrelate(x, length, errors, order + 1);
  memory.copy(lags, errors + 8, bytes);
  store<f64>(errors, load<f64>(errors) * (1 + floor));
  memory.fill(out, 0, bytes);
  for (let m: usize = 0; m < bytes; m += 8) {
    const k = -load<f64>(lags + m) / load<f64>(errors);
    if (!(abs(k) < 1 - 1e-12)) break;
    store<f64>(out + m, k);
    cross(lags + m, errors, bytes - m, k);
  }
  if (!both) return;
  // A and its mirror image, which starts one place earlier at each stage.
  const polynomial = work;
  const mirror = work + 2 * bytes + 32;
  memory.fill(work, 0, 2 * bytes + 64);
  store<f64>(polynomial, 1);
  store<f64>(mirror, 1);
  for (let m: usize = 0; m < bytes; m += 8)
    cross(polynomial, mirror - m - 8, m + 16, load<f64>(out + m));
  for (let m: usize = 0; m < bytes; m += 8)
    store<f64>(out + bytes + m, -load<f64>(polynomial + m, 8));
}
