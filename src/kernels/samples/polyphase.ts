// y[n] is x read at position (start + n·step) / unit, through the row of taps for that position's
// fraction, or a straight line between the two nearest rows.
import type { Samples } from '../../audio.js';
import { KERNELS } from '../compiled/polyphase.js';
import { simd } from '../machine.js';

export interface PolyphaseFilter {
  /** phases + 1 rows of taps, for fractions from 0 to 1. */
  rows: Float64Array;
  /** A multiple of 8. */
  taps: number;
  phases: number;
  step: number;
  unit: number;
}

interface Kernels {
  polyphase(...addressesAndNumbers: number[]): void;
}

export function polyphase(
  { rows, taps, phases, step, unit }: PolyphaseFilter,
  x: Float64Array,
  start: number,
  y: Samples,
  at: number,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const result = machine.reserve(count);
    const table = machine.put(rows);
    machine.run.polyphase(table, taps, phases, machine.put(x), start, step, unit, result, count);
    return machine.take(result, y, at, count);
  }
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
