// The stages of the phase vocoder, on four 32-bit lanes. The twins in src/kernels/shifter/ give the
// mathematics of each. Counts are rounded up to whole vectors, into the slack of a workspace.

import {
  add,
  angleTurns,
  cosTurns,
  exp2,
  laneSum,
  log2,
  mul,
  productIm,
  productRe,
  sinTurns,
  sub,
  wrapped,
} from '../shared/lanes';

export { analyzeFrame32, synthesizeFrame32 } from '../shared/short-time32';

const LANE_NUMBERS = memory.data<f32>([0, 1, 2, 3]);

function bytesOf(count: i32): usize {
  return (<usize>count) << 2;
}

export function addPowers(re: usize, im: usize, powers: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    v128.store(powers + at, add(v128.load(powers + at), add(mul(a, a), mul(b, b))));
  }
}

export function sumOf(values: usize, count: i32, roots: bool): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    sum = add(sum, roots ? f32x4.sqrt(v128.load(values + at)) : v128.load(values + at));
  }
  return laneSum(sum);
}

export function fromGrid(grid: usize, bins: usize, points: i32): void {
  const fractions = mul(v128.load(LANE_NUMBERS), f32x4.splat(0.25));
  for (let at: usize = 0; at < bytesOf(points); at += 4) {
    const value = v128.load32_splat(grid + at);
    const rise = sub(v128.load32_splat(grid + at, 4), value);
    v128.store(bins + 4 * at, add(value, mul(fractions, rise)));
  }
}

export function blend(
  longRe: usize,
  longIm: usize,
  shortRe: usize,
  shortIm: usize,
  weights: usize,
  re: usize,
  im: usize,
  turnRe: usize,
  turnIm: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const weight = v128.load(weights + at);
    const sr = v128.load(shortRe + at);
    const si = v128.load(shortIm + at);
    const a = add(sr, mul(weight, sub(v128.load(longRe + at), sr)));
    const b = add(si, mul(weight, sub(v128.load(longIm + at), si)));
    const c = v128.load(re + at);
    const d = f32x4.neg(v128.load(im + at));
    v128.store(turnRe + at, add(v128.load(turnRe + at), productRe(a, b, c, d)));
    v128.store(turnIm + at, add(v128.load(turnIm + at), productIm(a, b, c, d)));
    v128.store(re + at, a);
    v128.store(im + at, b);
  }
}

/** `levels` is scratch. */
export function advancePhases(
  powers: usize,
  levels: usize,
  turnRe: usize,
  turnIm: usize,
  rotations: usize,
  size: i32,
  step: f32,
  hop: f32,
): void {
  const bytes = bytesOf(size / 2 + 1);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(levels + at, log2(v128.load(powers + at)));
  }
  const perStep = f32x4.splat(step === 0 ? 0 : 1 / step);
  const perBin = f32x4.splat(1 / <f32>size);
  const least = f32x4.splat(2e-3);
  const four = f32x4.splat(4);
  let bin = v128.load(LANE_NUMBERS);
  for (let at: usize = 0; at < bytes; at += 16, bin = add(bin, four)) {
    const below = v128.load(levels + at - 4);
    const above = v128.load(levels + at, 4);
    const bend = add(sub(v128.load(levels + at), below), sub(v128.load(levels + at), above));
    const offset = f32x4.div(sub(above, below), f32x4.pmax(add(bend, bend), least));
    const rough = mul(add(bin, offset), perBin);
    const turned = angleTurns(v128.load(turnRe + at), v128.load(turnIm + at));
    const error = wrapped(sub(turned, mul(rough, f32x4.splat(step))));
    const gained = mul(add(rough, mul(error, perStep)), f32x4.splat(hop - step));
    v128.store(rotations + at, wrapped(add(v128.load(rotations + at), gained)));
  }
}

/**
 * Two sweeps carry each peak's rotation down its left side and then down its right. Where the peaks
 * lie cannot be predicted, so masks stand in for branches. Powers compare as their bits do.
 */
export function lockPhases(powers: usize, rotations: usize, count: i32): void {
  const last = bytesOf(count - 1);
  store<i32>(rotations, 0);
  store<i32>(rotations + last, 0);
  let carried = 0;
  for (let at = last; at > 0; ) {
    at -= 4;
    const rises = (load<i32>(powers + at) - load<i32>(powers + at, 4)) >> 31;
    carried = (carried & rises) | (load<i32>(rotations + at) & ~rises);
    store<i32>(rotations + at, carried);
  }
  for (let at: usize = 0; at < last; at += 4) {
    const rises = (load<i32>(powers + at) - load<i32>(powers + at, 4)) >> 31;
    carried = (load<i32>(rotations + at, 4) & rises) | (carried & ~rises);
    store<i32>(rotations + at, carried, 4);
  }
}

export function resetRisen(
  powers: usize,
  before: usize,
  rotations: usize,
  count: i32,
  rise: f32,
): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const beside = f32x4.pmax(v128.load(before + at - 8), v128.load(before + at, 8));
    const most = mul(f32x4.pmax(beside, v128.load(before + at)), f32x4.splat(rise));
    const risen = f32x4.gt(v128.load(powers + at), most);
    v128.store(rotations + at, v128.andnot(v128.load(rotations + at), risen));
  }
}

export function smoothLevels(
  powers: usize,
  window: usize,
  taps: i32,
  grid: usize,
  points: i32,
): void {
  for (let point: usize = 0; point < bytesOf(points); point += 4) {
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < bytesOf(taps); at += 16) {
      sum = add(sum, mul(v128.load(powers + 4 * point + at), v128.load(window + at)));
    }
    store<f32>(grid + point, laneSum(sum));
  }
  for (let at: usize = 0; at < bytesOf(points); at += 16) {
    v128.store(grid + at, mul(log2(v128.load(grid + at)), f32x4.splat(0.5)));
  }
}

export function raiseGains(gains: usize, powers: usize, count: i32): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const gain = exp2(v128.load(gains + at));
    v128.store(gains + at, gain);
    sum = add(sum, mul(mul(gain, gain), v128.load(powers + at)));
  }
  return laneSum(sum);
}

export function rotate(
  re: usize,
  im: usize,
  rotations: usize,
  gains: usize,
  outRe: usize,
  outIm: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const c = mul(v128.load(gains + at), cosTurns(v128.load(rotations + at)));
    const d = mul(v128.load(gains + at), sinTurns(v128.load(rotations + at)));
    v128.store(outRe + at, productRe(v128.load(re + at), v128.load(im + at), c, d));
    v128.store(outIm + at, productIm(v128.load(re + at), v128.load(im + at), c, d));
  }
}

// @inline
function dotOfSixteen(a: usize, b: usize): v128 {
  return add(
    add(mul(v128.load(a), v128.load(b)), mul(v128.load(a, 16), v128.load(b, 16))),
    add(mul(v128.load(a, 32), v128.load(b, 32)), mul(v128.load(a, 48), v128.load(b, 48))),
  );
}

/** `taps` is a multiple of 16, and `phases` a power of two. */
export function readBetween(
  rows: usize,
  taps: i32,
  phases: i32,
  samples: usize,
  start: f64,
  step: f64,
  out: usize,
  count: i32,
): void {
  const rowBytes = bytesOf(taps);
  const bits = ctz(phases);
  for (let n = 0; n < count; n++) {
    const place = (start + <f64>n * step) * <f64>phases;
    const whole = <i32>place;
    let x = samples + bytesOf(whole >> bits);
    let row = rows + <usize>(whole & (phases - 1)) * rowBytes;
    let early = f32x4.splat(0);
    let late = f32x4.splat(0);
    for (const end = x + rowBytes; x < end; x += 64, row += 64) {
      early = add(early, dotOfSixteen(x, row));
      late = add(late, dotOfSixteen(x, row + rowBytes));
    }
    const fraction = f32x4.splat(<f32>(place - <f64>whole));
    store<f32>(out + bytesOf(n), laneSum(add(early, mul(fraction, sub(late, early)))));
  }
}
