// The stages of the filter bank, on four 32-bit lanes: a frame to its bands' powers, those to gains,
// and the weighted frame back into an overlap-add. src/kernels/spectra/band-weights.ts is the twin,
// and says what each computes. Vectors may run up to three values past the end of an array.

import { add, exp2, laneSum, log2, mul, sub } from '../shared/lanes';
import { analyzeFrame32, synthesizeFrame32 } from '../shared/short-time32';

// @inline
function powerAt(re: usize, im: usize): v128 {
  return add(mul(v128.load(re), v128.load(re)), mul(v128.load(im), v128.load(im)));
}

export function measure(
  size: i32,
  table: usize,
  frame: usize,
  window: usize,
  length: i32,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
  power: usize,
  adds: bool,
): f32 {
  const energy = analyzeFrame32(size, table, frame, window, length, x, work, re, im);
  const kept = i32x4.splat(adds ? -1 : 0);
  for (let at: usize = 0; at <= (<usize>size) << 1; at += 16) {
    v128.store(power + at, add(v128.and(kept, v128.load(power + at)), powerAt(re + at, im + at)));
  }
  return energy;
}

export function weightedSums(
  spans: usize,
  weights: usize,
  count: i32,
  values: usize,
  scale: f32,
  out: usize,
): void {
  for (const end = out + 4 * count; out < end; out += 4, spans += 8) {
    let at = values + 4 * load<i32>(spans);
    const stop = at + 4 * load<i32>(spans, 4);
    let sum = f32x4.splat(0);
    do {
      sum = add(sum, mul(v128.load(at), v128.load(weights)));
      at += 16;
      weights += 16;
    } while (at < stop);
    store<f32>(out, scale * laneSum(sum));
  }
}

/** Each band's largest skirt from the bands on either side. */
function findSkirts(present: usize, bytes: usize, slope: f32, out: usize): void {
  const slopes = f32x4.splat(slope);
  let skirt = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 4) {
    v128.store32_lane(out + at, skirt, 0);
    skirt = mul(slopes, f32x4.pmax(skirt, v128.load32_zero(present + at)));
  }
  skirt = f32x4.splat(0);
  for (let at = bytes; at > 0; ) {
    at -= 4;
    v128.store32_lane(out + at, f32x4.pmax(skirt, v128.load32_zero(out + at)), 0);
    skirt = mul(slopes, f32x4.pmax(skirt, v128.load32_zero(present + at)));
  }
}

export function findGains(
  wanted: usize,
  present: usize,
  count: i32,
  aim: usize,
  gains: usize,
  fullness: usize,
): void {
  const bytes = (<usize>count) << 2;
  const depth = v128.load32_splat(aim);
  const flatten = v128.load32_splat(aim, 4);
  const floor = v128.load32_splat(aim, 8);
  const most = v128.load32_splat(aim, 12);
  const leak = v128.load32_splat(aim, 16);
  const least = mul(floor, f32x4.splat(1e-6));
  findSkirts(present, bytes, load<f32>(aim, 20), fullness);
  for (let at: usize = 0; at < bytes; at += 16) {
    const power = add(v128.load(present + at), least);
    const full = f32x4.div(power, add(power, add(floor, mul(leak, v128.load(fullness + at)))));
    const counted = log2(f32x4.div(power, mul(full, mul(full, full))));
    const gain = sub(mul(depth, log2(v128.load(wanted + at))), mul(flatten, counted));
    v128.store(fullness + at, full);
    v128.store(gains + at, f32x4.pmax(f32x4.neg(most), f32x4.pmin(most, gain)));
  }
}

export function spreadGains(
  starts: usize,
  shares: usize,
  count: i32,
  gains: usize,
  binCount: i32,
  out: usize,
): void {
  // Each band writes whole vectors, and the next band writes over what is too much.
  let at: usize = 0;
  for (let band = 0; band < count; band++, gains += 4) {
    const from = v128.load32_splat(gains);
    const rise = sub(v128.load32_splat(band + 1 < count ? gains + 4 : gains), from);
    const stop = (<usize>load<i32>(starts + 4 * band, 4)) << 2;
    do {
      v128.store(out + at, add(from, mul(rise, v128.load(shares + at))));
      at += 16;
    } while (at < stop);
    at = stop;
  }
  raise(out, binCount, 0.5, out);
}

export function weigh(re: usize, im: usize, gains: usize, binCount: i32): f32 {
  const last = (<usize>(binCount - 1)) << 2;
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < last; at += 16) {
    v128.store(re + at, mul(v128.load(re + at), v128.load(gains + at)));
    v128.store(im + at, mul(v128.load(im + at), v128.load(gains + at)));
    sum = add(sum, powerAt(re + at, im + at));
  }
  const bottom = load<f32>(re);
  const top = load<f32>(re + last) * load<f32>(gains + last);
  store<f32>(re + last, top);
  return (laneSum(sum) + 0.5 * (top * top - bottom * bottom)) / <f32>(binCount - 1);
}

export function pullToMedians(
  before: usize,
  now: usize,
  after: usize,
  count: i32,
  earlier: f32,
  later: f32,
  pull: f32,
  out: usize,
): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const a = mul(v128.load(before + at), f32x4.splat(earlier));
    const b = mul(v128.load(after + at), f32x4.splat(later));
    const x = v128.load(now + at);
    const median = f32x4.pmax(f32x4.pmin(a, b), f32x4.pmin(f32x4.pmax(a, b), x));
    v128.store(out + at, add(x, mul(f32x4.splat(pull), sub(median, x))));
  }
}

export function cover(
  powers: usize,
  fullness: usize,
  fades: usize,
  count: i32,
  head: f32,
  out: usize,
): void {
  const bytes = (<usize>count) << 2;
  // Under this a cover counts for nothing, and would fade into subnormal numbers, which are slow.
  const least = f32x4.splat(1e-5);
  for (let at: usize = 0; at < bytes; at += 16) {
    const full = f32x4.pmax(v128.load(fullness + at), least);
    const given = mul(full, mul(full, full));
    v128.store(out + at, mul(f32x4.splat(head), mul(given, given)));
  }
  let best = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 4) {
    best = f32x4.pmax(mul(best, v128.load32_zero(fades + 2 * at)), v128.load32_zero(out + at));
    v128.store32_lane(out + at, best, 0);
  }
  const one = f32x4.splat(1);
  for (let at = bytes; at > 0; ) {
    at -= 4;
    best = f32x4.pmax(best, v128.load32_zero(out + at));
    v128.store32_lane(out + at, mul(f32x4.pmin(best, one), v128.load32_zero(powers + at)), 0);
    best = mul(best, v128.load32_zero(fades + 2 * at, 4));
  }
}

export function logarithms(x: usize, count: i32, out: usize): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(out + at, log2(v128.load(x + at)));
  }
}

export function raise(x: usize, count: i32, scale: f32, out: usize): void {
  const scales = f32x4.splat(scale);
  // Raised again and again, what follows the array would grow, and weighted sums read it.
  const beyond = v128.load(out + 4 * count);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(out + at, exp2(mul(scales, v128.load(x + at))));
  }
  v128.store(out + 4 * count, beyond);
}

export { synthesizeFrame32 as synthesize };
