// The resampler's inner loop, in four 32-bit lanes. src/kernels/samples/polyphase.ts says what it computes.
import { add, all, laneSum, mul } from '../shared/lanes';

const SEGMENTS: usize = 16;
const SUMS = memory.data(256, 16);

/** Narrows the signal in place, scaled by the power of two that brings its peak near 1. Returns the way back. */
function narrow(x: usize, count: i32): f64 {
  const end = x + ((<usize>count) << 3);
  let peaks = f64x2.splat(1e-300);
  for (let at = x; at + 16 <= end; at += 16) peaks = f64x2.pmax(peaks, f64x2.abs(v128.load(at)));
  const last = abs(load<f64>(end - 8));
  const peak = max(last, max(f64x2.extract_lane(peaks, 0), f64x2.extract_lane(peaks, 1)));
  const scale = reinterpret<f64>(reinterpret<u64>(peak) & ((<u64>0x7ff) << 52));
  const inverse = f64x2.splat(1 / scale);
  for (let narrowed = x; x < end; x += 16, narrowed += 8)
    v128.store64_lane(narrowed, f32x4.demote_f64x2_zero(f64x2.mul(v128.load(x), inverse)), 0);
  return scale;
}

// @inline
function products(sums: v128, a: v128, x: usize, b: v128, gap: usize): v128 {
  return add(sums, add(mul(a, v128.load(x)), mul(b, v128.load(x + gap))));
}

/** `bytes` is a multiple of 32. */
function dot(row: usize, x: usize, bytes: usize): f64 {
  let sums = f32x4.splat(0);
  for (const end = row + bytes; row < end; row += 32, x += 32) {
    sums = products(sums, v128.load(row), x, v128.load(row, 16), 16);
  }
  return laneSum(sums);
}

/** Lays `height` samples of each segment side by side, with zeros past the signal's `end`. */
function interleave(x: usize, end: usize, gap: usize, height: usize, to: usize): void {
  for (const stop = x + 4 * height; x < stop; x += 4) {
    for (let from = x, i: usize = 0; i < SEGMENTS; i++, from += gap, to += 4) {
      store<f32>(to, from < end ? load<f32>(from) : 0);
    }
  }
}

/** What one lane of `dot` would sum, for every segment. */
function laneOfDots(row: usize, x: usize, bytes: usize, out: usize): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = row + bytes; row < end; row += 32, x += 512) {
    const early = all(row);
    const late = all(row + 16);
    a = products(a, early, x, late, 256);
    b = products(b, early, x + 16, late, 256);
    c = products(c, early, x + 32, late, 256);
    d = products(d, early, x + 48, late, 256);
  }
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

/** `dot` for every segment, rounded alike. They share each tap, and no load is out of line. */
function dots(row: usize, x: usize, bytes: usize, y: usize, gap: usize, scale: f64): void {
  for (let i: usize = 0; i < 4; i++) laneOfDots(row + 4 * i, x + 64 * i, bytes, SUMS + 64 * i);
  for (let at = SUMS; at < SUMS + 64; at += 16, y += 4 * gap) {
    const even = add(v128.load(at), v128.load(at, 128));
    const sums = add(even, add(v128.load(at, 64), v128.load(at, 192)));
    store<f64>(y, scale * f32x4.extract_lane(sums, 0));
    store<f64>(y + gap, scale * f32x4.extract_lane(sums, 1));
    store<f64>(y + 2 * gap, scale * f32x4.extract_lane(sums, 2));
    store<f64>(y + 3 * gap, scale * f32x4.extract_lane(sums, 3));
  }
}

/**
 * With a `span` above 0, the result starts with 16 segments of that many samples, made at once,
 * which `y` must have room for. `work` then holds `height` samples of the signal for each.
 */
export function polyphase(
  rows: usize,
  taps: i32,
  phases: i32,
  x: usize,
  length: i32,
  start: f64,
  step: f64,
  unit: f64,
  y: usize,
  count: i32,
  span: i32,
  height: i32,
  work: usize,
): void {
  const scale = narrow(x, length);
  const bytes = (<usize>taps) << 2;
  const gap = (<usize>((<f64>span * step) / unit)) << 2;
  if (span) interleave(x, x + 4 * length, gap, height, work);
  for (let n = 0; n < count; n++) {
    const position = start + <f64>n * step;
    const whole = floor(position / unit);
    const phase = max(0, ((position - whole * unit) * <f64>phases) / unit);
    const fraction = phase - floor(phase);
    const row = rows + <usize>phase * bytes;
    if (n < span) {
      dots(row, work + 4 * SEGMENTS * <usize>whole, bytes, y + 8 * n, 8 * span, scale);
      if (n === span - 1) n = <i32>SEGMENTS * span - 1;
      continue;
    }
    const from = x + ((<usize>whole) << 2);
    let value = dot(row, from, bytes);
    if (fraction !== 0) value += fraction * (dot(row + bytes, from, bytes) - value);
    store<f64>(y + 8 * n, scale * value);
  }
}
