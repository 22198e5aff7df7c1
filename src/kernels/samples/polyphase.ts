// y[n] is x read at position (start + n·step) / unit, through the row of taps for that position's
// fraction, or a straight line between the two nearest rows. The kernel sums in 32 bits, whose
// rounding lies below what the resampler's own filter lets through.
import type { Samples } from '../../audio.js';
import { KERNELS } from '../compiled/polyphase.js';
import { simd } from '../machine.js';

export interface PolyphaseFilter {
  /** phases + 1 rows of taps, for fractions from 0 to 1. */
  rows: Float32Array;
  /** A multiple of 8. */
  taps: number;
  phases: number;
  step: number;
  unit: number;
}

interface Kernels {
  polyphase(...addressesAndNumbers: number[]): void;
}

export function polyphasePortable(
  { rows, taps, phases, step, unit }: PolyphaseFilter,
  x: Float64Array,
  start: number,
  y: Samples,
  at: number,
  count: number,
): void {
  for (let n = 0; n < count; n++) {
    const position = start + n * step;
    const whole = Math.floor(position / unit);
    const phase = Math.max(0, ((position - whole * unit) * phases) / unit);
    const row = Math.floor(phase) * taps;
    let sum = 0;
    for (let i = 0; i < taps; i++) {
      sum += x[whole + i] * (rows[row + i] + (phase % 1) * (rows[row + taps + i] - rows[row + i]));
    }
    y[at + n] = sum;
  }
}

export function polyphase(
  filter: PolyphaseFilter,
  x: Float64Array,
  start: number,
  y: Samples,
  at: number,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return polyphasePortable(filter, x, start, y, at, count);
  const { rows, taps, phases, step, unit } = filter;
  const result = machine.reserve(count);
  const narrowed = machine.reserve(Math.ceil(x.length / 2));
  const table = machine.reserve(rows.length / 2);
  const signal = machine.put(x);
  new Float32Array(machine.heap.buffer).set(rows, table / 4);
  machine.run.polyphase(
    table,
    taps,
    phases,
    signal,
    x.length,
    narrowed,
    start,
    step,
    unit,
    result,
    count,
  );
  machine.take(result, y, at, count);
}
