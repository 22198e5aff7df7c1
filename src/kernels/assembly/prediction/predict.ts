// A frame's autocorrelation and its predictor, in one visit. The reflection coefficients come from
// Schur's recursion, which has Levinson's answer and no inner products.
import { autocorrelate } from './autocorrelation';

// @inline
function total(sums: v128): f64 {
  const pairs = f64x2.add(
    f64x2.promote_low_f32x4(sums),
    f64x2.promote_low_f32x4(f64x2.shuffle(sums, sums, 1, 0)),
  );
  return f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1);
}

// @inline
function products(u: v128, a: v128, v: v128, b: v128, w: v128, c: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(u, a), f32x4.mul(v, b)), f32x4.mul(w, c));
}

/** The lags of x·scale in 32 bits, three at a pass and four apart. It spoils `x`. */
function autocorrelate32(x: usize, length: i32, scale: f64, r: usize, lags: i32): void {
  const end = x + ((<usize>length) << 2);
  const scales = f64x2.splat(scale);
  for (let from = x, to = x; to < end; from += 16, to += 8) {
    v128.store64_lane(to, f32x4.demote_f64x2_zero(f64x2.mul(v128.load(from), scales)), 0);
  }
  memory.fill(end, 0, 128);
  for (let lag: usize = 0; lag < <usize>lags; lag += (lag & 3) === 3 ? 9 : 1) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    for (let p = x, q = x + 4 * lag; q < end; p += 48, q += 48) {
      const u = v128.load(p);
      const v = v128.load(p, 16);
      const w = v128.load(p, 32);
      const b = v128.load(q, 16);
      const c = v128.load(q, 32);
      const d = v128.load(q, 48);
      s0 = f32x4.add(s0, products(u, v128.load(q), v, b, w, c));
      s1 = f32x4.add(s1, products(u, b, v, c, w, d));
      s2 = f32x4.add(s2, products(u, c, v, d, w, v128.load(q, 64)));
    }
    store<f64>(r + 8 * lag, total(s0));
    store<f64>(r + 8 * lag, total(s1), 32);
    store<f64>(r + 8 * lag, total(s2), 64);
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
 * Fills `out` with k1…kp, or with a1…ap after them too if `both`. A `scale` other than 0 asks for 32
 * bits. `x` has 16 spare values after it, and `work` holds 4·order + 32.
 */
export function predict(
  x: usize,
  length: i32,
  scale: f64,
  floor: f64,
  order: i32,
  both: bool,
  out: usize,
  work: usize,
): void {
  const bytes = (<usize>order) << 3;
  const errors = work;
  const lags = work + bytes + 128;
  if (scale) autocorrelate32(x, length, scale, errors, order + 1);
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
