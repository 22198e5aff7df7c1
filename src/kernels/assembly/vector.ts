// Elementwise arithmetic in place, two values at a time, so each array needs a spare value or three.

/** Added to a float below 2⁵¹, it leaves the nearest whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;
const LN2_HEAD: f64 = 0.6931471803691238;
const LN2_REST: f64 = 1.9082149292705877e-10;

/** a + b·x. */
function line(a: f64, b: f64, x: v128): v128 {
  return f64x2.add(f64x2.splat(a), f64x2.mul(f64x2.splat(b), x));
}

function step(sum: v128, x: v128, rest: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, rest));
}

export function addVectors(a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(a + at, f64x2.add(v128.load(a + at), v128.load(b + at)));
  }
}

/** a ← a·b. Returns the sum of the squares of the result. */
export function multiplyVectors(a: usize, b: usize, count: i32): f64 {
  const end = (<usize>count) << 3;
  memory.fill(a + end, 0, 32);
  memory.fill(b + end, 0, 32);
  let even = f64x2.splat(0);
  let odd = even;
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
  const one = f64x2.splat(1);
  const rootHalf = f64x2.splat(Math.SQRT1_2);
  const rounder = f64x2.splat(ROUNDER);
  const least = f64x2.splat(f64.MIN_NORMAL_VALUE);
  for (const end = x + ((<usize>count) << 3); x < end; x += 16) {
    const v = f64x2.pmax(f64x2.add(v128.load(x), f64x2.splat(floor)), least);
    const biased = i64x2.shr_u(i64x2.add(i64x2.sub(v, rootHalf), one), 52);
    const m = i64x2.add(i64x2.sub(v, i64x2.shl(biased, 52)), one);
    const e = f64x2.sub(i64x2.add(biased, rounder), f64x2.splat(ROUNDER + 1023));
    const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
    const z = f64x2.mul(s, s);
    const z2 = f64x2.mul(z, z);
    const z4 = f64x2.mul(z2, z2);
    const near = step(line(2, 2.0 / 3, z), z2, line(2.0 / 5, 2.0 / 7, z));
    const far = step(line(2.0 / 9, 2.0 / 11, z), z2, line(2.0 / 13, 2.0 / 15, z));
    const series = step(near, z4, step(far, z4, f64x2.splat(2.0 / 17)));
    const result = step(f64x2.mul(e, f64x2.splat(Math.LN2)), s, series);
    v128.store(x, f64x2.mul(result, f64x2.splat(scale)));
  }
}

/** x ← e^(scale·x), as 2ⁿ times a Taylor series in what is left. Holds at e^±708. */
export function expVector(x: usize, count: i32, scale: f64): void {
  const rounder = f64x2.splat(ROUNDER);
  for (const end = x + ((<usize>count) << 3); x < end; x += 16) {
    let v = f64x2.mul(v128.load(x), f64x2.splat(scale));
    v = f64x2.pmin(f64x2.pmax(v, f64x2.splat(-708)), f64x2.splat(708));
    const bits = step(rounder, v, f64x2.splat(Math.LOG2E));
    const n = f64x2.sub(bits, rounder);
    const r = step(step(v, n, f64x2.splat(-LN2_HEAD)), n, f64x2.splat(-LN2_REST));
    const r2 = f64x2.mul(r, r);
    const r4 = f64x2.mul(r2, r2);
    const a = step(f64x2.add(f64x2.splat(1), r), r2, line(1.0 / 2, 1.0 / 6, r));
    const b = step(line(1.0 / 24, 1.0 / 120, r), r2, line(1.0 / 720, 1.0 / 5040, r));
    const c = step(line(1.0 / 40320, 1.0 / 362880, r), r2, line(1.0 / 3628800, 1.0 / 39916800, r));
    const power = i64x2.add(i64x2.shl(bits, 52), f64x2.splat(1));
    v128.store(x, f64x2.mul(step(a, r4, step(b, r4, c)), power));
  }
}

/** (size, angle) ← size·(cos angle, sin angle), by series in a quarter of the angle, doubled twice. */
export function polarVectors(size: usize, angle: usize, count: i32): void {
  const rounder = f64x2.splat(ROUNDER);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const turns = f64x2.mul(v128.load(angle + at), f64x2.splat(0.5 / Math.PI));
    const whole = f64x2.sub(f64x2.add(turns, rounder), rounder);
    const r = f64x2.mul(f64x2.sub(turns, whole), f64x2.splat(Math.PI / 2));
    const z = f64x2.mul(r, r);
    const z2 = f64x2.mul(z, z);
    let s = step(line(1.0 / 362880, -1.0 / 39916800, z), z2, f64x2.splat(1.0 / 6227020800));
    s = f64x2.mul(r, step(line(1, -1.0 / 6, z), z2, step(line(1.0 / 120, -1.0 / 5040, z), z2, s)));
    const square = f64x2.mul(s, s);
    const halfSin = f64x2.mul(f64x2.add(s, s), f64x2.sqrt(line(1, -1, square)));
    const halfCos = line(1, -2, square);
    const scale = v128.load(size + at);
    v128.store(size + at, f64x2.mul(scale, line(-1, 2, f64x2.mul(halfCos, halfCos))));
    v128.store(angle + at, f64x2.mul(f64x2.add(scale, scale), f64x2.mul(halfSin, halfCos)));
  }
}

/** (re, im) ← gain / (re + j·im). */
export function divideVectors(re: usize, im: usize, count: i32, gain: f64): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    const scale = f64x2.div(f64x2.splat(gain), step(f64x2.mul(a, a), b, b));
    v128.store(re + at, f64x2.mul(a, scale));
    v128.store(im + at, f64x2.neg(f64x2.mul(b, scale)));
  }
}
