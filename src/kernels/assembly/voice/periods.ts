// The stages that analyse a few periods of a voice, on four 32-bit lanes. Signals are held in 64
// bits. src/kernels/voice/periods.ts has the twins, and says what each computes.

import { realFft32 } from '../shared/fft32';
import { add, cosTurns, laneSum, log2, mul, reversed, sinTurns, sub } from '../shared/lanes';

/** Four 64-bit samples less `base`, so that an offset costs no precision. */
// @inline
export function narrowed(signal: usize, base: v128): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(signal), base));
  const high = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(signal, 16), base));
  return f64x2.shuffle(low, high, 0, 2);
}

/** 0, 1, 2 and 3. Whole numbers add up without error, so loops count in them. */
export function laneNumbers(): v128 {
  return f32x4(0, 1, 2, 3);
}

/** The window's first sample goes to index `to`. */
export function windowSpectrum(
  size: i32,
  table: usize,
  centre: usize,
  length: f64,
  to: i32,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
): void {
  const reach = <i32>Math.ceil(length / 2) - 1;
  const signal = centre - ((<usize>reach) << 3);
  const base = v128.load64_splat(centre);
  const half = f32x4.splat(0.5);
  const four = f32x4.splat(4);
  const end = f32x4.splat(<f32>reach);
  const steps = f32x4.splat(<f32>(1 / length));
  const first = x + ((<usize>to) << 2);
  const bytes = (<usize>(2 * reach + 1)) << 2;
  // The window is even, so each vector of weights also goes, reversed, to the other side.
  const window = work + 16;
  const middle = window + ((<usize>reach) << 2);
  for (let at: usize = 0, n = laneNumbers(); at << 1 < bytes; at += 16, n = add(n, four)) {
    const weight = v128.and(f32x4.le(n, end), add(half, mul(half, cosTurns(mul(n, steps)))));
    v128.store(middle + at, weight);
    v128.store(middle - at - 12, reversed(weight));
  }
  v128.store(window + bytes, f32x4.splat(0));
  memory.fill(x, 0, (<usize>size) << 2);
  let sum = f32x4.splat(0);
  let weights = sum;
  let energy = sum;
  for (let at: usize = 0; at < bytes; at += 16) {
    const weight = v128.load(window + at);
    const samples = v128.and(f32x4.ne(weight, f32x4.splat(0)), narrowed(signal + 2 * at, base));
    const windowed = mul(weight, samples);
    v128.store(first + at, windowed);
    sum = add(sum, windowed);
    weights = add(weights, weight);
  }
  const mean = f32x4.splat(laneSum(sum) / laneSum(weights));
  for (let at: usize = 0; at < bytes; at += 16) {
    const windowed = sub(v128.load(first + at), mul(v128.load(window + at), mean));
    v128.store(first + at, windowed);
    energy = add(energy, mul(windowed, windowed));
  }
  realFft32(size, table, x, work, re, im);
  store<f32>(work, laneSum(energy));
}

export function squareBins(bins: i32, re: usize, im: usize, scale: f32, powers: usize): void {
  const scales = f32x4.splat(scale);
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const a = mul(v128.load(re + at), scales);
    const b = mul(v128.load(im + at), scales);
    v128.store(powers + at, add(mul(a, a), mul(b, b)));
  }
}

// @inline
function tapped(sum: v128, tap: v128, centre: usize, distance: usize): v128 {
  return add(sum, mul(tap, add(v128.load(centre - distance), v128.load(centre + distance))));
}

/** `values` has room for `reach` more on both sides. Sixteen bins share each load of a tap. */
function smoothEven(
  bins: i32,
  values: usize,
  taps: usize,
  reach: i32,
  floor: f32,
  out: usize,
): void {
  const last = values + ((<usize>(bins - 1)) << 2);
  const far = (<usize>reach) << 2;
  for (let at: usize = 4; at <= far; at += 4) {
    store<f32>(values - at, load<f32>(values + at));
    store<f32>(last + at, load<f32>(last - at));
  }
  const floors = f32x4.splat(floor);
  for (let centre = values; centre <= last; centre += 64, out += 64) {
    const middle = v128.load32_splat(taps);
    let a = add(floors, mul(middle, v128.load(centre)));
    let b = add(floors, mul(middle, v128.load(centre, 16)));
    let c = add(floors, mul(middle, v128.load(centre, 32)));
    let d = add(floors, mul(middle, v128.load(centre, 48)));
    for (let at: usize = 4; at <= far; at += 4) {
      const tap = v128.load32_splat(taps + at);
      a = tapped(a, tap, centre, at);
      b = tapped(b, tap, centre + 16, at);
      c = tapped(c, tap, centre + 32, at);
      d = tapped(d, tap, centre + 48, at);
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

export function smoothLevels(
  bins: i32,
  raw: usize,
  powerTaps: usize,
  powerReach: i32,
  floor: f32,
  levelTaps: usize,
  levelReach: i32,
  powers: usize,
  levels: usize,
): void {
  smoothEven(bins, raw, powerTaps, powerReach, floor, powers);
  const nepers = f32x4.splat(Mathf.LN2 / 2);
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    v128.store(raw + at, mul(nepers, log2(v128.load(powers + at))));
  }
  smoothEven(bins, raw, levelTaps, levelReach, 0, levels);
}

/** The slopes at four samples, squared. */
// @inline
function squaredSlopes(signal: usize): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(signal, 8), v128.load(signal)));
  const high = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(signal, 24), v128.load(signal, 16)));
  const slopes = f64x2.shuffle(low, high, 0, 2);
  return mul(slopes, slopes);
}

/** Writes the real part, the imaginary part and the total to `out`. */
export function pulseMoments(centre: usize, reach: i32, step: f32, out: usize): void {
  const one = f32x4.splat(1);
  const four = f32x4.splat(4);
  const end = f32x4.splat(<f32>reach);
  const steps = f32x4.splat(step);
  let re = f32x4.splat(0);
  let im = re;
  let total = re;
  for (let at: usize = 0, n = laneNumbers(); at < (<usize>reach) << 3; at += 32, n = add(n, four)) {
    const inside = f32x4.lt(n, end);
    const turns = mul(n, steps);
    const weight = sub(one, turns);
    const later = squaredSlopes(centre + at);
    const earlier = reversed(squaredSlopes(centre - at - 32));
    const both = v128.and(inside, mul(weight, add(later, earlier)));
    total = add(total, both);
    re = add(re, mul(both, cosTurns(turns)));
    im = add(im, mul(v128.and(inside, mul(weight, sub(later, earlier))), sinTurns(turns)));
  }
  store<f32>(out, laneSum(re));
  store<f32>(out, laneSum(im), 4);
  store<f32>(out, laneSum(total), 8);
}
