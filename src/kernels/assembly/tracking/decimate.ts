// The decimator's inner loop. src/kernels/tracking/decimate.ts says what it computes.

import { add, laneSum, mul } from '../shared/lanes';

/** `taps` is a multiple of 8. */
export function decimate(
  rows: usize,
  taps: i32,
  phases: i32,
  clock: usize,
  x: usize,
  y: usize,
  count: i32,
): void {
  const bytes = (<usize>taps) << 2;
  const stride = load<f64>(clock);
  const first = load<f64>(clock, 8);
  const origin = load<f64>(clock, 16);
  for (let n = 0; n < count; n++, y += 4) {
    const position = (first + <f64>n) * stride;
    const whole = floor(position);
    let row = rows + <usize>(<i32>((position - whole) * <f64>phases + 0.5)) * bytes;
    let from = x + ((<usize>(<i32>(whole - origin))) << 2);
    let even = f32x4.splat(0);
    let odd = even;
    const end = row + bytes;
    do {
      even = add(even, mul(v128.load(row), v128.load(from)));
      odd = add(odd, mul(v128.load(row, 16), v128.load(from, 16)));
      row += 32;
      from += 32;
    } while (row < end);
    store<f32>(y, laneSum(add(even, odd)));
  }
}
