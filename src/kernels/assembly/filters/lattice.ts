// The four lattices, in place on `x`. At sample n, kₘ = k[m] + t[n]·dk[m]. `state` holds one value
// for each stage: the backward value on its way through that stage's delay or allpass.

export { applyGain, ramp } from '../shared/glide';
export { steepLattice } from '../shared/steep-lattice';

// @inline
function reflectionAt(row: usize, times: v128): v128 {
  return f64x2.add(v128.load(row), f64x2.mul(times, v128.load(row, 16)));
}

/**
 * Takes `f` through the rows up to `end`, and writes each one's backward value into the row before.
 * Two stages leave `f` in one subtraction, since it is the chain of those that takes the time.
 */
// @inline
function sweep(row: usize, end: usize, f: v128, times: v128): v128 {
  for (row -= 48; row < end - 96; row += 96) {
    const k1 = reflectionAt(row + 48, times);
    const k2 = reflectionAt(row + 96, times);
    const b1 = v128.load(row, 80);
    const b2 = v128.load(row, 128);
    const first = f64x2.mul(k1, b1);
    v128.store(row, f64x2.add(b1, f64x2.mul(k1, f64x2.sub(f, first))), 32);
    f = f64x2.sub(f, f64x2.add(first, f64x2.mul(k2, b2)));
    v128.store(row, f64x2.add(b2, f64x2.mul(k2, f)), 80);
  }
  return f;
}

/** One lane of `latticeIir` alone, with the same rounding. */
function halfSweep(row: usize, rows: i32, f: f64, t: f64): f64 {
  for (let m = 0, before = f, taken = 0.0; m < rows; m++, row += 48) {
    const k = load<f64>(row) + t * load<f64>(row, 16);
    const b = load<f64>(row, 32);
    if (m & 1 || m === 0) {
      before = f;
      taken = 0;
    }
    taken += k * b;
    f = before - taken;
    store<f64>(row - 16, b + k * f);
  }
  return f;
}

/**
 * The upper half of the stages runs in one lane, a sample ahead of the lower half in the other.
 * `work` holds 3·order + 20 values: rows of k, dk and the backward value, from the top stage down.
 */
export function latticeIir(
  k: usize,
  dk: usize,
  state: usize,
  order: i32,
  x: usize,
  t: usize,
  count: i32,
  work: usize,
): void {
  const half = ((order + 3) >> 2) << 1;
  const first = work + 48;
  const last = work + <usize>half * 48;
  for (let m = 0; m < 2 * half; m++) {
    const row = m < half ? last - <usize>m * 48 + 8 : last - <usize>(m - half) * 48;
    const at = (<usize>m) << 3;
    store<f64>(row, m < order ? load<f64>(k + at) : 0);
    store<f64>(row, m < order ? load<f64>(dk + at) : 0, 16);
    store<f64>(row, m < order ? load<f64>(state + at) : 0, 32);
  }
  const middle = halfSweep(first, half, load<f64>(x), load<f64>(t));
  let f = f64x2(middle, load<f64>(last, 40));
  for (const end = x + ((<usize>count) << 3) - 8; x < end; x += 8, t += 8) {
    const times = f64x2.shuffle(v128.load(t), v128.load(t), 1, 0);
    const output = f;
    let km = reflectionAt(first, times);
    const b = v128.load(first, 32);
    f = f64x2.sub(f64x2.shuffle(v128.load64_splat(x, 8), f, 0, 2), f64x2.mul(km, b));
    const join = f64x2.shuffle(f64x2.add(b, f64x2.mul(km, f)), output, 1, 3);
    f = sweep(first + 48, last, f, times);
    km = reflectionAt(last, times);
    f = f64x2.sub(f, f64x2.mul(km, join));
    v128.store(last - 16, f64x2.add(join, f64x2.mul(km, f)));
    v128.store64_lane(x, f, 1);
  }
  store<f64>(last, f64x2.extract_lane(f, 1), 40);
  const y = halfSweep(first + 8, half, f64x2.extract_lane(f, 0), load<f64>(t));
  store<f64>(x, y);
  store<f64>(last, load<f64>(work, 40), 32);
  store<f64>(last, y, 40);
  for (let m = 0; m < order; m++) {
    const row = m < half ? last - <usize>m * 48 + 8 : last - <usize>(m - half) * 48;
    store<f64>(state + ((<usize>m) << 3), load<f64>(row, 32));
  }
}

/**
 * Two stages at a time, two samples to a vector. Moving `b` back by one place delays all of it for
 * the first, and a shuffle delays it for the second. An odd order's last stage is one with k = 0.
 */
export function latticeFir(
  k: usize,
  dk: usize,
  state: usize,
  order: i32,
  x: usize,
  t: usize,
  count: i32,
  work: usize,
): void {
  const bytes = (<usize>count) << 3;
  const stages = (<usize>order) << 3;
  let b = work + stages;
  memory.copy(b, x, bytes);
  store<f64>(k + stages, 0);
  store<f64>(dk + stages, 0);
  store<f64>(state + stages, 0);
  for (let stage: usize = 0; stage < stages; stage += 16) {
    const start = v128.load64_splat(k + stage);
    const rise = v128.load64_splat(dk + stage);
    const nextStart = v128.load64_splat(k + stage, 8);
    const nextRise = v128.load64_splat(dk + stage, 8);
    let between = v128.load64_splat(state + stage, 8);
    b -= 8;
    store<f64>(b, load<f64>(state + stage));
    store<f64>(state + stage, load<f64>(b + bytes));
    for (let at: usize = 0; at < bytes; at += 16) {
      const times = v128.load(t + at);
      const first = f64x2.add(start, f64x2.mul(times, rise));
      const second = f64x2.add(nextStart, f64x2.mul(times, nextRise));
      const input = v128.load(x + at);
      const delayed = v128.load(b + at);
      const forward = f64x2.add(input, f64x2.mul(first, delayed));
      const backward = f64x2.add(delayed, f64x2.mul(first, input));
      const later = f64x2.shuffle(between, backward, 1, 2);
      between = backward;
      v128.store(x + at, f64x2.add(forward, f64x2.mul(second, later)));
      v128.store(b + at, f64x2.add(later, f64x2.mul(second, forward)));
    }
    const newest = count & 1 ? f64x2.extract_lane(between, 0) : f64x2.extract_lane(between, 1);
    store<f64>(state + stage, newest, 8);
  }
}

/** A stage at a time. The allpass, d = s − λb with s ← λs + (1 − λ²)b, takes two steps at once. */
export function warpedFir(
  k: usize,
  dk: usize,
  state: usize,
  order: i32,
  x: usize,
  t: usize,
  count: i32,
  b: usize,
  lambda: f64,
): void {
  const bytes = (<usize>count) << 3;
  const c = 1 - lambda * lambda;
  memory.copy(b, x, bytes);
  for (let stage: usize = 0; stage < (<usize>order) << 3; stage += 8) {
    const start = v128.load64_splat(k + stage);
    const rise = v128.load64_splat(dk + stage);
    const newest = load<f64>(b + bytes - 8);
    let s = v128.load64_splat(state + stage);
    let d = s;
    for (let at: usize = 0; at < bytes; at += 16) {
      const even = v128.load64_splat(b + at);
      const odd = v128.load64_splat(b + at, 8);
      const early = f64x2.add(f64x2.mul(f64x2(1, lambda), s), f64x2.mul(f64x2(0, c), even));
      d = f64x2.sub(early, f64x2.mul(f64x2.splat(lambda), v128.load(b + at)));
      const fed = f64x2.mul(f64x2.splat(c), f64x2.add(f64x2.mul(f64x2.splat(lambda), even), odd));
      s = f64x2.add(f64x2.mul(f64x2.splat(lambda * lambda), s), fed);
      const km = f64x2.add(start, f64x2.mul(v128.load(t + at), rise));
      const forward = v128.load(x + at);
      v128.store(x + at, f64x2.add(forward, f64x2.mul(km, d)));
      v128.store(b + at, f64x2.add(d, f64x2.mul(km, forward)));
    }
    const final = count & 1 ? f64x2.extract_lane(d, 0) : f64x2.extract_lane(d, 1);
    store<f64>(state + stage, newest + lambda * final);
  }
}

/**
 * The FIR lattice gives χ·input + r. One lane finds r, from the state alone, and the other χ, from
 * a unit input alone. Each stage's backward value is then the same mix of its two lanes.
 */
export function warpedIir(
  k: usize,
  dk: usize,
  state: usize,
  order: i32,
  x: usize,
  t: usize,
  count: i32,
  work: usize,
  lambda: f64,
): void {
  const bytes = (<usize>order) << 3;
  const lambdas = f64x2.splat(lambda);
  const c = f64x2.splat(1 - lambda * lambda);
  for (const end = x + ((<usize>count) << 3); x < end; x += 8, t += 8) {
    const time = v128.load64_splat(t);
    let f = f64x2(0, 1);
    let b = f;
    for (let at: usize = 0; at < bytes; at += 8) {
      const km = f64x2.add(v128.load64_splat(k + at), f64x2.mul(time, v128.load64_splat(dk + at)));
      const s = v128.load64_zero(state + at);
      v128.store(work + 2 * at, b);
      const next = f64x2.sub(f64x2.add(f, f64x2.mul(km, s)), f64x2.mul(f64x2.mul(km, lambdas), b));
      b = f64x2.sub(f64x2.add(s, f64x2.mul(km, f)), f64x2.mul(lambdas, b));
      f = next;
    }
    const y = (load<f64>(x) - f64x2.extract_lane(f, 0)) / f64x2.extract_lane(f, 1);
    store<f64>(x, y);
    for (let at: usize = 0; at < bytes; at += 16) {
      const near = v128.load(work + 2 * at);
      const far = v128.load(work + 2 * at, 16);
      const driven = f64x2.mul(f64x2.splat(y), f64x2.shuffle(near, far, 1, 3));
      const mixed = f64x2.add(f64x2.shuffle(near, far, 0, 2), driven);
      v128.store(
        state + at,
        f64x2.add(f64x2.mul(lambdas, v128.load(state + at)), f64x2.mul(c, mixed)),
      );
    }
  }
}
