// The MLSA filter's stages, in place on `x`; ../../filters/mlsa.ts has the mathematics. Every copy
// of F begins with a delay, so within a sample none waits for another, and eight run side by side.

export { ramp } from '../shared/glide';

/** One row of state: a value for each of eight copies. */
const ROW: usize = 64;

/** Runs eight copies of F for one sample, and leaves their outputs at `out`. */
// @inline
function eightCopies(state: usize, b: usize, end: usize, lambda: v128, out: usize): void {
  let d0 = v128.load(state);
  let d1 = v128.load(state, 16);
  let d2 = v128.load(state, 32);
  let d3 = v128.load(state, 48);
  let tap = v128.load64_splat(b);
  let v0 = f64x2.mul(tap, d0);
  let v1 = f64x2.mul(tap, d1);
  let v2 = f64x2.mul(tap, d2);
  let v3 = f64x2.mul(tap, d3);
  for (let at = b + 8, row = state + ROW; at < end; at += 8, row += ROW) {
    tap = v128.load64_splat(at);
    let next = f64x2.sub(v128.load(row), f64x2.mul(lambda, d0));
    v128.store(row, f64x2.add(d0, f64x2.mul(lambda, next)));
    v0 = f64x2.add(v0, f64x2.mul(tap, next));
    d0 = next;
    next = f64x2.sub(v128.load(row, 16), f64x2.mul(lambda, d1));
    v128.store(row, f64x2.add(d1, f64x2.mul(lambda, next)), 16);
    v1 = f64x2.add(v1, f64x2.mul(tap, next));
    d1 = next;
    next = f64x2.sub(v128.load(row, 32), f64x2.mul(lambda, d2));
    v128.store(row, f64x2.add(d2, f64x2.mul(lambda, next)), 32);
    v2 = f64x2.add(v2, f64x2.mul(tap, next));
    d2 = next;
    next = f64x2.sub(v128.load(row, 48), f64x2.mul(lambda, d3));
    v128.store(row, f64x2.add(d3, f64x2.mul(lambda, next)), 48);
    v3 = f64x2.add(v3, f64x2.mul(tap, next));
    d3 = next;
  }
  v128.store(out, v0);
  v128.store(out, v1, 16);
  v128.store(out, v2, 32);
  v128.store(out, v3, 48);
}

/**
 * At sample n the taps are b + t[n]·db, and there is at least one. `order` is a multiple of 8, and
 * `work` holds taps + order + 4 values.
 */
export function mlsaStages(
  b: usize,
  db: usize,
  taps: i32,
  weights: usize,
  order: i32,
  stages: i32,
  lambda: f64,
  state: usize,
  x: usize,
  t: usize,
  count: i32,
  work: usize,
): void {
  const lambdas = f64x2.splat(lambda);
  const tapBytes = (<usize>taps) << 3;
  const orderBytes = (<usize>order) << 3;
  const bank = ROW * <usize>taps;
  const v = work;
  const now = v + orderBytes;
  for (const end = x + ((<usize>count) << 3); x < end; x += 8, t += 8) {
    const time = v128.load64_splat(t);
    for (let at: usize = 0; at < tapBytes; at += 16) {
      v128.store(now + at, f64x2.add(v128.load(b + at), f64x2.mul(time, v128.load(db + at))));
    }
    let sample = load<f64>(x);
    for (let stage = 0, first = state; stage < stages; stage++) {
      for (let at: usize = 0, rows = first; at < orderBytes; at += ROW, rows += bank) {
        eightCopies(rows, now, now + tapBytes, lambdas, v + at);
      }
      let sums = f64x2.splat(0);
      for (let at: usize = 0; at < orderBytes; at += 16) sums = f64x2.add(sums, v128.load(v + at));
      const odd = f64x2.extract_lane(sums, 0);
      // Each copy takes the output of the one before it, and the first takes u.
      let before = f64x2.splat(sample + odd - f64x2.extract_lane(sums, 1));
      for (let at: usize = 0; at < orderBytes; at += 16) {
        const pair = v128.load(v + at);
        const fed = f64x2.mul(v128.load(weights + at), f64x2.shuffle(before, pair, 1, 2));
        const place = first + (at & (ROW - 1));
        v128.store(place, f64x2.add(f64x2.mul(lambdas, v128.load(place)), fed));
        before = pair;
        if (((at + 16) & (ROW - 1)) === 0) first += bank;
      }
      sample += 2 * odd;
    }
    store<f64>(x, sample);
  }
}
