// The resampler's inner loop, in four 32-bit lanes. src/kernels/samples/polyphase.ts says what it computes.
import { add, laneSum, mul } from '../shared/lanes';

/** Narrows the signal, scaled by the power of two that brings its peak near 1. Returns the way back. */
function narrow(x: usize, count: i32, narrowed: usize): f64 {
  const end = x + ((<usize>count) << 3);
  let peaks = f64x2.splat(1e-300);
  for (let at = x; at + 16 <= end; at += 16) peaks = f64x2.pmax(peaks, f64x2.abs(v128.load(at)));
  const last = abs(load<f64>(end - 8));
  const peak = max(last, max(f64x2.extract_lane(peaks, 0), f64x2.extract_lane(peaks, 1)));
  const scale = reinterpret<f64>(reinterpret<u64>(peak) & ((<u64>0x7ff) << 52));
  const inverse = f64x2.splat(1 / scale);
  for (; x < end; x += 16, narrowed += 8)
    v128.store64_lane(narrowed, f32x4.demote_f64x2_zero(f64x2.mul(v128.load(x), inverse)), 0);
  return scale;
}

/** `bytes` is a multiple of 32. */
function dot(row: usize, x: usize, bytes: usize): f64 {
  let even = f32x4.splat(0);
  let odd = even;
  for (const end = row + bytes; row < end; row += 32, x += 32) {
    even = add(even, mul(v128.load(row), v128.load(x)));
    odd = add(odd, mul(v128.load(row, 16), v128.load(x, 16)));
  }
  return laneSum(add(even, odd));
}

/** Four of `dot`, rounded alike, for signals `gap` bytes apart. They share each load of the row. */
function fourDots(
  row: usize,
  x: usize,
  bytes: usize,
  gap: usize,
  y: usize,
  yGap: usize,
  scale: f64,
): void {
  let a0 = f32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  for (const end = row + bytes; row < end; row += 32, x += 32) {
    const even = v128.load(row);
    const odd = v128.load(row, 16);
    const far = x + 2 * gap;
    a0 = add(a0, mul(even, v128.load(x)));
    a1 = add(a1, mul(odd, v128.load(x, 16)));
    b0 = add(b0, mul(even, v128.load(x + gap)));
    b1 = add(b1, mul(odd, v128.load(x + gap, 16)));
    c0 = add(c0, mul(even, v128.load(far)));
    c1 = add(c1, mul(odd, v128.load(far, 16)));
    d0 = add(d0, mul(even, v128.load(far + gap)));
    d1 = add(d1, mul(odd, v128.load(far + gap, 16)));
  }
  store<f64>(y, scale * laneSum(add(a0, a1)));
  store<f64>(y + yGap, scale * laneSum(add(b0, b1)));
  store<f64>(y + 2 * yGap, scale * laneSum(add(c0, c1)));
  store<f64>(y + 3 * yGap, scale * laneSum(add(d0, d1)));
}

export function polyphase(
  rows: usize,
  taps: i32,
  phases: i32,
  x: usize,
  length: i32,
  narrowed: usize,
  start: f64,
  step: f64,
  unit: f64,
  y: usize,
  count: i32,
): void {
  const scale = narrow(x, length, narrowed);
  const bytes = (<usize>taps) << 2;
  // Where the rates are in a simple ratio, each row comes round again after `phases` outputs.
  const cycle = (<f64>phases * step) / unit;
  const repeats = cycle === floor(cycle) && step === floor(step) && unit === floor(unit);
  const shared = repeats ? count - (count % (4 * phases)) : 0;
  for (let n = 0; n < count; n++) {
    const position = start + <f64>n * step;
    const whole = floor(position / unit);
    const phase = max(0, ((position - whole * unit) * <f64>phases) / unit);
    const fraction = phase - floor(phase);
    const row = rows + <usize>phase * bytes;
    const from = narrowed + ((<usize>whole) << 2);
    const to = y + ((<usize>n) << 3);
    if (n < shared) {
      fourDots(row, from, bytes, (<usize>cycle) << 2, to, (<usize>phases) << 3, scale);
      if ((n + 1) % phases === 0) n += 3 * phases;
      continue;
    }
    let value = dot(row, from, bytes);
    if (fraction !== 0) value += fraction * (dot(row + bytes, from, bytes) - value);
    store<f64>(to, scale * value);
  }
}
