import type { Samples } from '../../audio.js';

/** A view makes a long copy fast, but is garbage. Real-time blocks and hops are shorter than this. */
const LONG_COPY = 1024;
/** Where garbage does no harm, a view is faster from here on: at 300 samples, about five times. */
const LONG_OFFLINE_COPY = 48;

let longCopy = LONG_COPY;

/** Does work that has no deadline, during which copies may make garbage. The result is the same. */
export function offline<Result>(work: () => Result): Result {
  const before = longCopy;
  longCopy = LONG_OFFLINE_COPY;
  try {
    return work();
  } finally {
    longCopy = before;
  }
}

/** Copies a range between two arrays, making no garbage at the sizes that real-time code uses. */
export function copy(
  source: Samples,
  from: number,
  target: Samples,
  to: number,
  count: number,
): void {
  if (count === source.length) return target.set(source, to);
  if (count > longCopy) return target.set(source.subarray(from, from + count), to);
  let n = 0;
  // The engine checks both arrays again on every turn of a loop, so each turn does more.
  for (; n + 4 <= count; n += 4) {
    const a = source[from + n];
    const b = source[from + n + 1];
    const c = source[from + n + 2];
    const d = source[from + n + 3];
    target[to + n] = a;
    target[to + n + 1] = b;
    target[to + n + 2] = c;
    target[to + n + 3] = d;
  }
  for (; n < count; n++) target[to + n] = source[from + n];
}
