// The stages of one frame of a morph, on four 32-bit lanes. src/kernels/spectra/morph-ratio.ts has
// the arrays, the mathematics and the portable twin.
import { realFft32, realIfft32 } from '../shared/fft32';
import {
  add,
  cosTurns,
  exp2,
  laneSum,
  log2,
  mul,
  productIm,
  productRe,
  sinTurns,
  sub,
} from '../shared/lanes';

const CAP_ROUNDS = 4;
const SETTLED: f32 = 1.02;
const DEEPEST_BITS: f32 = -80;

function laneMax(a: v128): f32 {
  const pairs = f32x4.pmax(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

/** Takes the peak off the levels, writes their weighted powers, and returns the sum of those. */
function toPowers(levels: usize, weights: usize, powers: usize, bytes: usize): f32 {
  let most = v128.load(levels);
  for (let at: usize = 16; at < bytes; at += 16) most = f32x4.pmax(most, v128.load(levels + at));
  const peak = f32x4.splat(laneMax(most));
  const scale = f32x4.splat(2 * Mathf.LOG2E);
  const deepest = f32x4.splat(DEEPEST_BITS);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const level = sub(v128.load(levels + at), peak);
    const power = mul(v128.load(weights + at), exp2(f32x4.pmax(mul(level, scale), deepest)));
    v128.store(levels + at, level);
    v128.store(powers + at, power);
    sum = add(sum, power);
  }
  return laneSum(sum);
}

function cappedPower(own: usize, mixed: usize, bytes: usize, gain: f32, cap: v128): f32 {
  const gains = f32x4.splat(gain);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    sum = add(sum, f32x4.pmin(mul(gains, v128.load(mixed + at)), mul(cap, v128.load(own + at))));
  }
  return laneSum(sum);
}

export function shapeRatio(
  size: i32,
  table: usize,
  x: usize,
  work: usize,
  own: usize,
  mixed: usize,
  weights: usize,
  ceiling: f32,
): f32 {
  const bytes = ((<usize>size) << 1) + 16;
  const ceilings = f32x4.splat(ceiling);
  const cap = exp2(f32x4.splat(2 * Mathf.LOG2E * ceiling));
  const power = toPowers(own, weights, x, bytes);
  let gain = power / toPowers(mixed, weights, work, bytes);
  for (let round = 1; round < CAP_ROUNDS; round++) {
    const loss = power / cappedPower(x, work, bytes, gain, cap);
    if (loss <= SETTLED) break;
    gain *= loss;
  }
  const offset = mul(log2(f32x4.splat(gain)), f32x4.splat(Mathf.LN2 / 2));
  let most = f32x4.splat(-f32.MAX_VALUE);
  for (let at: usize = 0; at < bytes; at += 16) {
    const ratio = f32x4.pmin(
      add(sub(v128.load(mixed + at), v128.load(own + at)), offset),
      ceilings,
    );
    v128.store(mixed + at, ratio);
    most = f32x4.pmax(most, ratio);
  }
  memory.fill(own, 0, bytes);
  realIfft32(size, table, mixed, own, work, x);
  return ceiling - laneMax(most);
}

export function makeResponse(
  size: i32,
  table: usize,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
): void {
  realFft32(size, table, x, work, re, im);
  const toBits = f32x4.splat(Mathf.LOG2E);
  const toTurns = f32x4.splat(0.5 / Mathf.PI);
  for (let at: usize = 0; at <= (<usize>size) << 1; at += 16) {
    const amplitude = exp2(mul(v128.load(re + at), toBits));
    const turns = mul(v128.load(im + at), toTurns);
    v128.store(re + at, mul(amplitude, cosTurns(turns)));
    v128.store(im + at, mul(amplitude, sinTurns(turns)));
  }
}

/** Stores the energy and the peak of `x`, which was divided by `scale`. */
function measure(x: usize, bytes: usize, scale: f64, out: usize): void {
  let energy = f32x4.splat(0);
  let peak = energy;
  for (const end = x + bytes; x < end; x += 16) {
    const samples = v128.load(x);
    energy = add(energy, mul(samples, samples));
    peak = f32x4.pmax(peak, f32x4.abs(samples));
  }
  store<f64>(out, scale * scale * <f64>laneSum(energy));
  store<f64>(out, scale * <f64>laneMax(peak), 8);
}

export function tryResponse(
  size: i32,
  table: usize,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
  responseRe: usize,
  responseIm: usize,
  frame: usize,
  taper: usize,
  span: i32,
  measures: usize,
): void {
  const bytes = (<usize>size) << 2;
  const used = (<usize>span) << 2;
  let most = f64x2.splat(1e-150);
  for (let at: usize = 0; at < used << 1; at += 16) {
    most = f64x2.pmax(most, f64x2.abs(v128.load(frame + at)));
  }
  const scale = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  const shrink = f64x2.splat(1 / scale);
  for (let at: usize = 0; at < used; at += 16) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(frame + (at << 1)), shrink));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(frame + (at << 1), 16), shrink));
    v128.store(x + at, mul(f64x2.shuffle(low, high, 0, 2), v128.load(taper + at)));
  }
  memory.fill(x + used, 0, bytes - used);
  measure(x, used, scale, measures);
  realFft32(size, table, x, work, re, im);
  for (let at: usize = 0; at <= bytes >> 1; at += 16) {
    const ar = v128.load(re + at);
    const ai = v128.load(im + at);
    v128.store(re + at, productRe(ar, ai, v128.load(responseRe + at), v128.load(responseIm + at)));
    v128.store(im + at, productIm(ar, ai, v128.load(responseRe + at), v128.load(responseIm + at)));
  }
  realIfft32(size, table, re, im, work, x);
  measure(x, bytes, scale, measures + 16);
}
