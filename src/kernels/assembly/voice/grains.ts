// The stages that shape a voice's grains and add them to the output, on four 32-bit lanes. The
// output is held in 64 bits. src/kernels/voice/grains.ts has the twins, and says what each computes.
// The analysis is part of this module too, so that both work in one memory.

import { realFft32, realIfft32 } from '../shared/fft32';
import {
  add,
  cosTurns,
  exp2,
  laneSum,
  mul,
  productIm,
  productRe,
  sinTurns,
  sub,
} from '../shared/lanes';
import { laneNumbers, narrowed } from './periods';

export { pulseMoments, smoothLevels, squareBins, windowSpectrum } from './periods';

export function restoreGrain(
  bins: i32,
  re: usize,
  im: usize,
  scale: f32,
  levels: usize,
  softness: f32,
  first: f32,
): void {
  const scales = f32x4.splat(scale);
  const octaves = f32x4.splat(-2 / Mathf.LN2);
  const soft = f32x4.splat(softness);
  const whole = f32x4.splat(1 + softness);
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const a = mul(v128.load(re + at), scales);
    const b = mul(v128.load(im + at), scales);
    const relative = mul(add(mul(a, a), mul(b, b)), exp2(mul(v128.load(levels + at), octaves)));
    const gain = f32x4.sqrt(f32x4.div(whole, add(relative, soft)));
    v128.store(re + at, mul(a, gain));
    v128.store(im + at, mul(b, gain));
  }
  const quarter = f32x4.splat(0.25);
  const steps = f32x4.splat(0.25 / first);
  let k = laneNumbers();
  for (let at: usize = 0; <f32>at < 4 * first; at += 16, k = add(k, f32x4.splat(4))) {
    const sine = sinTurns(f32x4.pmin(quarter, mul(k, steps)));
    const gain = mul(mul(sine, sine), mul(sine, sine));
    v128.store(re + at, mul(v128.load(re + at), gain));
    v128.store(im + at, mul(v128.load(im + at), gain));
  }
}

export function ratioFilter(
  size: i32,
  table: usize,
  wanted: usize,
  own: usize,
  most: f32,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
): void {
  const half = (<usize>size) << 1;
  const limit = f32x4.splat(most);
  for (let at: usize = 0; at <= half; at += 16) {
    v128.store(re + at, f32x4.pmin(limit, sub(v128.load(wanted + at), v128.load(own + at))));
  }
  memory.fill(im, 0, half + 4);
  realIfft32(size, table, re, im, work, x);
  // The fold doubles all but the two ends. Halving those leaves a factor of 2 for the last step.
  store<f32>(x, load<f32>(x) / 2);
  store<f32>(x + half, load<f32>(x + half) / 2);
  memory.fill(x + half + 4, 0, half - 4);
  realFft32(size, table, x, work, re, im);
  const octaves = f32x4.splat(2 / Mathf.LN2);
  const perRadian = f32x4.splat(1 / Mathf.PI);
  for (let at: usize = 0; at <= half; at += 16) {
    const gain = exp2(mul(v128.load(re + at), octaves));
    const turns = mul(v128.load(im + at), perRadian);
    v128.store(re + at, mul(gain, cosTurns(turns)));
    v128.store(im + at, mul(gain, sinTurns(turns)));
  }
}

export function multiplyBins(bins: i32, re: usize, im: usize, byRe: usize, byIm: usize): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    v128.store(re + at, productRe(a, b, v128.load(byRe + at), v128.load(byIm + at)));
    v128.store(im + at, productIm(a, b, v128.load(byRe + at), v128.load(byIm + at)));
  }
}

function addWidened(x: usize, count: i32, sum: usize, gain: f64): void {
  const gains = f64x2.splat(gain);
  const end = x + ((<usize>count) << 2);
  for (; x + 16 <= end; x += 16, sum += 32) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(x));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(x, 8));
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(low, gains)));
    v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(high, gains)), 16);
  }
  for (; x < end; x += 4, sum += 8) store<f64>(sum, load<f64>(sum) + <f64>load<f32>(x) * gain);
}

function delayBins(size: i32, re: usize, im: usize, delay: f32): void {
  const steps = f32x4.splat(-delay / <f32>size);
  // Each turn of the loop does sixteen bins, from one sine and cosine and three fixed rotations.
  const turn = mul(steps, f32x4.splat(4));
  const stepRe = cosTurns(turn);
  const stepIm = sinTurns(turn);
  const sixteen = f32x4.splat(16);
  for (let at: usize = 0, k = laneNumbers(); at <= (<usize>size) << 1; k = add(k, sixteen)) {
    let cosine = cosTurns(mul(k, steps));
    let sine = sinTurns(mul(k, steps));
    for (const end = at + 64; at < end; at += 16) {
      const a = v128.load(re + at);
      const b = v128.load(im + at);
      v128.store(re + at, productRe(a, b, cosine, sine));
      v128.store(im + at, productIm(a, b, cosine, sine));
      const next = productRe(cosine, sine, stepRe, stepIm);
      sine = productIm(cosine, sine, stepRe, stepIm);
      cosine = next;
    }
  }
}

/** `edge` is a multiple of 4. */
function taperEnds(size: i32, x: usize, edge: i32): void {
  const steps = f32x4.splat(0.5 / <f32>edge);
  const half = f32x4.splat(0.5);
  const last = x + ((<usize>size) << 2) - 16;
  let n = add(laneNumbers(), half);
  for (let at: usize = 0; at < (<usize>edge) << 2; at += 16, n = add(n, f32x4.splat(4))) {
    const gain = sub(half, mul(half, cosTurns(mul(n, steps))));
    v128.store(x + at, mul(v128.load(x + at), gain));
    v128.store(last - at, mul(v128.load(last - at), f32x4.shuffle(gain, gain, 3, 2, 1, 0)));
  }
}

export function addSpectrum(
  size: i32,
  table: usize,
  re: usize,
  im: usize,
  delay: f32,
  edge: i32,
  x: usize,
  work: usize,
  ring: usize,
  ringLength: i32,
  start: i32,
  gain: f64,
): void {
  if (delay !== 0) delayBins(size, re, im, delay);
  realIfft32(size, table, re, im, work, x);
  if (edge > 0) taperEnds(size, x, edge);
  const first = min(size, ringLength - start);
  addWidened(x, first, ring + ((<usize>start) << 3), gain);
  addWidened(x + ((<usize>first) << 2), size - first, ring, gain);
}

function addProducts(a: usize, b: usize, count: i32, sum: usize, gain: f64): void {
  const gains = f64x2.splat(gain);
  const bytes = (<usize>count) << 3;
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const product = f64x2.mul(f64x2.mul(v128.load(a + at), v128.load(b + at)), gains);
    v128.store(sum + at, f64x2.add(v128.load(sum + at), product));
  }
  if (at === bytes) return;
  store<f64>(sum + at, load<f64>(sum + at) + load<f64>(a + at) * load<f64>(b + at) * gain);
}

export function addFaded(
  signal: usize,
  fade: usize,
  count: i32,
  ring: usize,
  ringLength: i32,
  start: i32,
  gain: f64,
): void {
  const first = min(count, ringLength - start);
  const skip = (<usize>first) << 3;
  addProducts(signal, fade, first, ring + ((<usize>start) << 3), gain);
  addProducts(signal + skip, fade + skip, count - first, ring, gain);
}

export function pieceSpectrum(
  size: i32,
  table: usize,
  signal: usize,
  low: usize,
  fade: usize,
  count: i32,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
): void {
  memory.fill(x, 0, (<usize>size) << 2);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const upper = f64x2.sub(v128.load(signal + at), v128.load(low + at));
    const faded = f32x4.demote_f64x2_zero(f64x2.mul(upper, v128.load(fade + at)));
    v128.store64_lane(x + (at >> 1), faded, 0);
  }
  realFft32(size, table, x, work, re, im);
}

function dot(a: usize, b: usize, bytes: usize): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  for (let at: usize = 0; at < bytes; at += 32) {
    even = add(even, mul(v128.load(a + at), v128.load(b + at)));
    odd = add(odd, mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  return laneSum(add(even, odd));
}

/** `signal` is `reach` samples before the first of the `count` that are wanted. */
export function lowBand(
  signal: usize,
  count: i32,
  length: f32,
  reach: i32,
  spacing: i32,
  taps: usize,
  samples: usize,
  low: usize,
): void {
  const base = load<f64>(signal + ((<usize>reach) << 3));
  const bases = f64x2.splat(base);
  const span = (<usize>(count + 2 * reach + 1)) << 2;
  for (let at: usize = 0; at < span; at += 16) {
    v128.store(samples + at, narrowed(signal + 2 * at, bases));
  }
  memory.fill(samples + span, 0, 32);
  const bytes = (<usize>(2 * reach + 8) & ~7) << 2;
  const steps = f32x4.splat(1 / length);
  const end = f32x4.splat(<f32>reach);
  const four = f32x4.splat(4);
  for (let at: usize = 0, n = sub(laneNumbers(), end); at < bytes; at += 16, n = add(n, four)) {
    const cosine = cosTurns(mul(n, steps));
    v128.store(taps + at, v128.and(f32x4.le(n, end), add(cosine, mul(cosine, cosine))));
  }
  const scale = 2 / <f64>length;
  let from = base + scale * dot(taps, samples, bytes);
  for (let n = 0; n < count; n += spacing) {
    const run = min(spacing, count - n);
    const to = base + scale * dot(taps, samples + ((<usize>(n + run)) << 2), bytes);
    const slope = (to - from) / run;
    const steps = f64x2.splat(2 * slope);
    let values = f64x2(from, from + slope);
    for (let i = 0; i < run; i += 2, values = f64x2.add(values, steps)) {
      v128.store(low + ((<usize>(n + i)) << 3), values);
    }
    from = to;
  }
}
