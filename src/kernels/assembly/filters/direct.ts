// Direct forms. Each signal array is preceded by its own past, and followed by 16 spare values.

export { applyGain, ramp } from '../shared/glide';

/** The gliding direct form takes new coefficients this often, in samples. */
const STEP: f64 = 16;

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** y[n] = Σ h[i]·x[n−i], sixteen outputs at a time. */
export function fir(h: usize, taps: i32, x: usize, y: usize, count: i32): void {
  const stop = h + ((<usize>taps) << 3);
  for (const end = y + ((<usize>count) << 3); y < end; x += 128, y += 128) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let p = h, q = x; p < stop; p += 8, q -= 8) {
      const tap = v128.load64_splat(p);
      s0 = plusProduct(s0, tap, v128.load(q));
      s1 = plusProduct(s1, tap, v128.load(q, 16));
      s2 = plusProduct(s2, tap, v128.load(q, 32));
      s3 = plusProduct(s3, tap, v128.load(q, 48));
      s4 = plusProduct(s4, tap, v128.load(q, 64));
      s5 = plusProduct(s5, tap, v128.load(q, 80));
      s6 = plusProduct(s6, tap, v128.load(q, 96));
      s7 = plusProduct(s7, tap, v128.load(q, 112));
    }
    v128.store(y, s0);
    v128.store(y, s1, 16);
    v128.store(y, s2, 32);
    v128.store(y, s3, 48);
    v128.store(y, s4, 64);
    v128.store(y, s5, 80);
    v128.store(y, s6, 96);
    v128.store(y, s7, 112);
  }
}

/** Finishes two neighbouring outputs, of which the second still lacks the first's share. */
function settle(sums: v128, a1: v128, y: usize): v128 {
  const pair = plusProduct(sums, a1, f64x2.shuffle(sums, sums, 0, 0));
  v128.store(y, pair);
  return pair;
}

/** Adds the share of two outputs to a later two, with `a` at the smaller of the lags. */
function share(sums: v128, pair: v128, a: usize): v128 {
  const older = plusProduct(sums, f64x2.shuffle(pair, pair, 0, 0), v128.load(a, 8));
  return plusProduct(older, f64x2.shuffle(pair, pair, 1, 1), v128.load(a));
}

/**
 * y[n] = x[n] + Σ aᵢ·y[n−i], eight outputs at a time: first all that the past gives them, then
 * what they give each other. `a` holds a1…ap, and is followed by 8 spare values.
 */
export function allPole(a: usize, order: i32, x: usize, y: usize, count: i32): void {
  const bytes = (<usize>order) << 3;
  memory.fill(a + bytes, 0, 64);
  const a1 = f64x2(0, load<f64>(a));
  for (const end = y + ((<usize>count) << 3); y < end; x += 64, y += 64) {
    let s0 = v128.load(x);
    let s1 = v128.load(x, 16);
    let s2 = v128.load(x, 32);
    let s3 = v128.load(x, 48);
    for (let p = a + bytes - 8, q = y - bytes; q < y; p -= 8, q += 8) {
      const past = v128.load64_splat(q);
      s0 = plusProduct(s0, past, v128.load(p));
      s1 = plusProduct(s1, past, v128.load(p, 16));
      s2 = plusProduct(s2, past, v128.load(p, 32));
      s3 = plusProduct(s3, past, v128.load(p, 48));
    }
    s0 = settle(s0, a1, y);
    s1 = settle(share(s1, s0, a), a1, y + 16);
    s2 = settle(share(share(s2, s0, a + 16), s1, a), a1, y + 32);
    settle(share(share(share(s3, s0, a + 32), s1, a + 16), s2, a), a1, y + 48);
  }
}

/** The step-up recursion at two times at once, one in each lane. */
function stepUpPair(k: usize, dk: usize, order: i32, times: v128, a: usize): void {
  for (let at: usize = 0; at < (<usize>order) << 3; at += 8) {
    const km = plusProduct(v128.load64_splat(k + at), times, v128.load64_splat(dk + at));
    for (let i = a, j = a + 2 * at - 16; i <= j; i += 16, j -= 16) {
      const near = v128.load(i);
      const far = v128.load(j);
      v128.store(i, plusProduct(near, km, far));
      v128.store(j, plusProduct(far, km, near));
    }
    v128.store(a + 2 * at, f64x2.neg(km));
  }
}

/** The time at the middle of a step, which the end of the glide may cut short. */
function middleOf(index: f64, step: f64): f64 {
  return (index * STEP * step + min(1, (index + 1) * STEP * step)) / 2;
}

/** 1 / A, or A itself, as k glides. `work` holds 3·order + 16 values. */
export function glidingDirect(
  k: usize,
  dk: usize,
  order: i32,
  x: usize,
  y: usize,
  count: i32,
  offset: f64,
  step: f64,
  inverse: bool,
  work: usize,
): void {
  const bytes = (<usize>order) << 3;
  const a = work + 2 * bytes + 16;
  store<f64>(a - 8, 1);
  let index = floor(offset / STEP);
  for (let n = 0, lane: usize = 0; n < count; index += 1, lane ^= 8) {
    if (!lane)
      stepUpPair(k, dk, order, f64x2(middleOf(index, step), middleOf(index + 1, step)), work);
    const sign: f64 = inverse ? -1 : 1;
    for (let at: usize = 0; at < bytes; at += 8)
      store<f64>(a + at, sign * load<f64>(work + 2 * at + lane));
    const end = step === 0 ? count : min(count, <i32>ceil((index + 1) * STEP - offset));
    const at = (<usize>n) << 3;
    if (inverse) fir(a - 8, order + 1, x + at, y + at, end - n);
    else allPole(a, order, x + at, y + at, end - n);
    n = end;
  }
}
