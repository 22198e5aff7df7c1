// How one frame repeats. src/kernels/tracking/periodicity.ts says what each step computes.

import { realFft32, realIfft32 } from '../shared/fft32';
import { add, all, laneSum, mul, sub } from '../shared/lanes';

const TINY: f32 = 1e-36;

/** `bytes` is a multiple of 16, or one of the two is followed by zeros. */
function dot(a: usize, b: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    sum = add(sum, mul(v128.load(a + at), v128.load(b + at)));
  }
  return laneSum(sum);
}

export function transform(
  size: i32,
  table: usize,
  frame: usize,
  window: usize,
  length: i32,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
  levels: usize,
): void {
  const bytes = (<usize>length) << 2;
  const mean = dot(frame, window, bytes) / <f32>(length >> 1);
  const means = f32x4.splat(mean);
  let at: usize = 0;
  for (; at < bytes; at += 16) {
    v128.store(x + at, mul(sub(v128.load(frame + at), means), v128.load(window + at)));
  }
  for (; at < (<usize>size) << 2; at += 16) v128.store(x + at, f32x4.splat(0));
  realFft32(size, table, x, work, re, im);
  store<f32>(levels, mean * mean);
}

export function clean(
  size: i32,
  re: usize,
  im: usize,
  weights: usize,
  mains: usize,
  hum: usize,
  power: usize,
  cleaned: usize,
  levels: usize,
): void {
  const bytes = (<usize>size) << 1;
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const tiny = f32x4.splat(TINY);
  let total = zero;
  let low = zero;
  let edge = zero;
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = mul(v128.load(re + at), v128.load(weights + at));
    const b = mul(v128.load(im + at), v128.load(weights + at));
    const p = add(mul(a, a), mul(b, b));
    v128.store(power + at, p);
    total = add(total, p);
    const inside = mul(p, v128.load(mains + at));
    low = add(low, inside);
    edge = add(edge, mul(inside, sub(one, v128.load(mains + at))));
  }
  const share = laneSum(low) / (laneSum(total) + TINY);
  const straddle = laneSum(edge) / (laneSum(low) + TINY);
  const cut = f32x4.splat(max<f32>(0, min<f32>(1, min<f32>(3 - 5 * share, 2 - 10 * straddle))));
  let left = zero;
  for (let at: usize = 0; at < bytes; at += 16) {
    const p = v128.load(power + at);
    const overHum = f32x4.pmax(zero, sub(one, f32x4.div(v128.load(hum + at), add(p, tiny))));
    const gain = mul(overHum, sub(one, mul(cut, v128.load(mains + at))));
    const weight = mul(gain, v128.load(weights + at));
    v128.store(re + at, mul(v128.load(re + at), weight));
    v128.store(im + at, mul(v128.load(im + at), weight));
    const kept = mul(p, mul(gain, gain));
    v128.store(cleaned + at, kept);
    left = add(left, kept);
  }
  store<f32>(re + bytes, 0);
  store<f32>(levels, laneSum(total), 4);
  store<f32>(levels, laneSum(left), 8);
}

export function correlate(
  size: i32,
  table: usize,
  cleaned: usize,
  zeros: usize,
  work: usize,
  x: usize,
  correction: usize,
  rho: usize,
  lags: i32,
): void {
  realIfft32(size, table, cleaned, zeros, work, x);
  const scale = f32x4.splat(1 / (load<f32>(x) + TINY));
  for (let at: usize = 0; at < (<usize>lags) << 2; at += 16) {
    v128.store(rho + at, mul(mul(v128.load(x + at), scale), v128.load(correction + at)));
  }
}

/** Eight lags at once, from the one at which `b` lies after `a`. */
function matchEight(a: usize, b: usize, count: i32, out: usize): void {
  let aa = f32x4.splat(TINY);
  let bbLow = aa;
  let bbHigh = aa;
  let abLow = f32x4.splat(0);
  let abHigh = abLow;
  const end = a + ((<usize>count) << 2);
  do {
    const first = all(a);
    const low = v128.load(b);
    const high = v128.load(b, 16);
    aa = add(aa, mul(first, first));
    abLow = add(abLow, mul(first, low));
    abHigh = add(abHigh, mul(first, high));
    bbLow = add(bbLow, mul(low, low));
    bbHigh = add(bbHigh, mul(high, high));
    a += 4;
    b += 4;
  } while (a < end);
  const norm = f32x4.sqrt(aa);
  v128.store(out, f32x4.div(abLow, mul(norm, f32x4.sqrt(bbLow))));
  v128.store(out, f32x4.div(abHigh, mul(norm, f32x4.sqrt(bbHigh))), 16);
}

export function restore(
  size: i32,
  table: usize,
  re: usize,
  im: usize,
  work: usize,
  x: usize,
  unwindow: usize,
): void {
  realIfft32(size, table, re, im, work, x);
  for (let at: usize = 0; at < (<usize>size) << 2; at += 16) {
    v128.store(x + at, mul(v128.load(x + at), v128.load(unwindow + at)));
  }
}

export function match(x: usize, length: i32, least: i32, local: usize, lags: i32): void {
  for (let lag = 0; lag < lags; lag += 8) {
    const count = min(max(least, lag + 4), length - lag - 8);
    const a = x + ((<usize>((length - count - lag - 4) >> 1)) << 2);
    matchEight(a, a + ((<usize>lag) << 2), count, local + ((<usize>lag) << 2));
  }
}

/** `span` and `taps` are multiples of 4. */
export function measure(centre: usize, span: i32, lowPass: usize, taps: i32, levels: usize): void {
  const first = centre - ((<usize>span) << 1);
  store<f32>(levels, dot(first, first, (<usize>span) << 2) / <f32>span, 12);
  let sum: f32 = 0;
  let count = 0;
  for (let n = taps >> 3; n < span; n += taps >> 2, count++) {
    const low = dot(first + <usize>(4 * n - 2 * taps), lowPass, (<usize>taps) << 2);
    sum += low * low;
  }
  store<f32>(levels, sum / <f32>count, 16);
}
