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

const SEGMENTS = 16;
/** For fewer outputs, laying a segment out takes longer than it saves. */
const LEAST_SPAN = 32;
/** An output made alone takes twice the time, so segments may overrun by half a round of the rows. */
const SPARE_SHARE = 0.5;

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

/**
 * Where the rates are in a simple ratio, each row comes round again after `phases` outputs, so
 * segments that are a multiple of that long can run side by side. 0 where that would not pay.
 */
function segmentSpan(
  { phases, step, unit }: PolyphaseFilter,
  start: number,
  count: number,
): number {
  const repeats =
    start % 1 === 0 && step % 1 === 0 && unit % 1 === 0 && (phases * step) % unit === 0;
  const span = phases * Math.floor(count / (SEGMENTS * phases) + SPARE_SHARE);
  return repeats && span >= LEAST_SPAN ? span : 0;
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
  const span = segmentSpan(filter, start, count);
  const height = span && Math.ceil((start + span * step) / unit) + taps;
  const result = machine.reserve(Math.max(count, SEGMENTS * span));
  const work = machine.reserve((SEGMENTS * height) / 2);
  const table = machine.reserve(rows.length / 2);
  const signal = machine.put(x);
  new Float32Array(machine.heap.buffer).set(rows, table / 4);
  machine.run.polyphase(
    table,
    taps,
    phases,
    signal,
    x.length,
    start,
    step,
    unit,
    result,
    count,
    span,
    height,
    work,
  );
  machine.take(result, y, at, count);
}
