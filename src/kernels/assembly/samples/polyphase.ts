// The resampler's inner loop. src/kernels/samples/polyphase.ts says what it computes.

/** `bytes` is a multiple of 64. */
function dot(a: usize, b: usize, bytes: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = a + bytes; a < end; a += 64, b += 64) {
    s0 = f64x2.add(s0, f64x2.mul(v128.load(a), v128.load(b)));
    s1 = f64x2.add(s1, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    s2 = f64x2.add(s2, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
    s3 = f64x2.add(s3, f64x2.mul(v128.load(a, 48), v128.load(b, 48)));
  }
  s0 = f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3));
  return f64x2.extract_lane(s0, 0) + f64x2.extract_lane(s0, 1);
}

export function polyphase(
  rows: usize,
  taps: i32,
  phases: f64,
  x: usize,
  start: f64,
  step: f64,
  unit: f64,
  y: usize,
  count: i32,
): void {
  const bytes = (<usize>taps) << 3;
  for (let n = 0; n < count; n++, y += 8) {
    const position = start + <f64>n * step;
    const whole = floor(position / unit);
    const phase = max(0, ((position - whole * unit) * phases) / unit);
    const fraction = phase - floor(phase);
    const row = rows + <usize>phase * bytes;
    const from = x + ((<usize>whole) << 3);
    const value = dot(row, from, bytes);
    store<f64>(
      y,
      fraction === 0 ? value : value + fraction * (dot(row + bytes, from, bytes) - value),
    );
  }
}
