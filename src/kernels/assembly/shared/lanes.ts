// Arithmetic on four 32-bit lanes. The series are Taylor's, on ranges short enough for a result
// within a few parts in ten million. Angles are in turns, which wrap by rounding alone.
// Constants are read from memory, since engines build a vector literal afresh on every use.

const ONE = memory.data<f32>([1]);
const HALF = memory.data<f32>([0.5]);
const QUARTER = memory.data<f32>([0.25]);
const EIGHTH = memory.data<f32>([0.125]);
const SIGN = memory.data<f32>([-0.0]);
const SMALLEST = memory.data<f32>([f32.MIN_NORMAL_VALUE]);
const ROOT_HALF = memory.data<f32>([Mathf.SQRT1_2]);
const TAN_SIXTEENTH_TURN = memory.data<f32>([Mathf.SQRT2 - 1]);
const EXP2_RANGE = memory.data<f32>([-126, 127]);
/** Added to a float below 2²², it leaves the nearest whole number, plus 127, in the low bits. */
const ROUNDED_BIAS = memory.data<f32>([12582912 + 127]);
/** (ln 2)ⁿ / n!. */
const EXP2 = memory.data<f32>([
  1,
  Mathf.LN2,
  0.24022651,
  0.05550411,
  9.618129e-3,
  1.333356e-3,
  1.54035e-4,
]);
/** 2 / (n·ln 2) for odd n. */
const LOG2 = memory.data<f32>([2.8853901, 0.96179669, 0.57707802, 0.41219858]);
/** ±(2π)ⁿ / n! for odd n. */
const SINE = memory.data<f32>([6.2831853, -41.341702, 81.605249, -76.70586, 42.058694, -15.094643]);
/** ±1 / (2πn) for odd n. */
const ATAN = memory.data<f32>([
  0.15915494, -0.05305165, 0.03183099, -0.02273642, 0.01768388, -0.01446863, 0.01224269,
]);

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** The value at an address, in every lane. */
export function all(address: usize): v128 {
  return v128.load32_splat(address);
}

export function reversed(a: v128): v128 {
  return f32x4.shuffle(a, a, 3, 2, 1, 0);
}

export function laneSum(a: v128): f32 {
  const pairs = add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The real part of (ar + j·ai)(br + j·bi). */
// @inline
export function productRe(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return sub(mul(ar, br), mul(ai, bi));
}

// @inline
export function productIm(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return add(mul(ar, bi), mul(ai, br));
}

/** c0 + c1·x + c2·x² + rest·x³, with the three at `c`. */
// @inline
function horner(c: usize, x: v128, rest: v128): v128 {
  return add(all(c), mul(x, add(all(c + 4), mul(x, add(all(c + 8), mul(x, rest))))));
}

/** 2ˣ, held within the range of normal floats. */
// @inline
export function exp2(x: v128): v128 {
  const held = f32x4.pmin(f32x4.pmax(x, all(EXP2_RANGE)), all(EXP2_RANGE + 4));
  const rounded = add(held, all(ROUNDED_BIAS));
  const f = sub(held, sub(rounded, all(ROUNDED_BIAS)));
  return mul(horner(EXP2, f, horner(EXP2 + 12, f, all(EXP2 + 24))), i32x4.shl(rounded, 23));
}

/** log₂ x. Anything under the smallest normal float gives −126. */
// @inline
export function log2(x: v128): v128 {
  const held = f32x4.pmax(x, all(SMALLEST));
  const exponent = i32x4.shr_s(i32x4.sub(held, all(ROOT_HALF)), 23);
  const m = i32x4.sub(held, i32x4.shl(exponent, 23));
  const s = f32x4.div(sub(m, all(ONE)), add(m, all(ONE)));
  return add(f32x4.convert_i32x4_s(exponent), mul(s, horner(LOG2, mul(s, s), all(LOG2 + 12))));
}

/** The same angle within half a turn of zero. */
export function wrapped(turns: v128): v128 {
  return sub(turns, f32x4.nearest(turns));
}

// @inline
export function cosTurns(turns: v128): v128 {
  const x = sub(all(QUARTER), f32x4.abs(wrapped(turns)));
  const square = mul(x, x);
  const upper = add(all(SINE + 12), mul(square, add(all(SINE + 16), mul(square, all(SINE + 20)))));
  return mul(x, horner(SINE, square, upper));
}

// @inline
export function sinTurns(turns: v128): v128 {
  return cosTurns(sub(wrapped(turns), all(QUARTER)));
}

/** The angle of re + j·im, within half a turn of zero. That of 0 is 0. */
// @inline
export function angleTurns(re: v128, im: v128): v128 {
  const x = f32x4.abs(re);
  const y = f32x4.abs(im);
  const low = f32x4.pmin(x, y);
  const high = f32x4.pmax(f32x4.pmax(x, y), all(SMALLEST));
  // Past a sixteenth of a turn, the angle is measured back from the diagonal.
  const far = f32x4.gt(low, mul(high, all(TAN_SIXTEENTH_TURN)));
  const t = f32x4.div(sub(low, v128.and(far, high)), add(high, v128.and(far, low)));
  const square = mul(t, t);
  const series = horner(ATAN, square, horner(ATAN + 12, square, all(ATAN + 24)));
  let angle = add(v128.and(far, all(EIGHTH)), mul(t, series));
  angle = v128.bitselect(sub(all(QUARTER), angle), angle, f32x4.gt(y, x));
  angle = v128.bitselect(sub(all(HALF), angle), angle, f32x4.lt(re, all(SIGN)));
  return v128.xor(angle, v128.and(im, all(SIGN)));
}
