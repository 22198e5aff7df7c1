import type { Samples } from '../audio.js';

/** A view makes a long copy fast, but is garbage. Real-time blocks and hops are shorter than this. */
const LONG_COPY = 1024;

/** Copies a range between two arrays, making no garbage at the sizes that real-time code uses. */
export function copy(
  source: Samples,
  from: number,
  target: Samples,
  to: number,
  count: number,
): void {
  if (count === source.length) target.set(source, to);
  else if (count > LONG_COPY) target.set(source.subarray(from, from + count), to);
  else for (let n = 0; n < count; n++) target[to + n] = source[from + n];
}
