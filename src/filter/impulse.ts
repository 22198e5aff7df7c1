// A filter's answer to a unit impulse, from its difference equations.
import { SpecenvError } from '../errors.js';
import { MAX_FIR_TAPS } from '../limits.js';
import { type Given, integer, parseOptions } from '../options.js';
import { checkFilter } from './check.js';
import type { Filter } from './filter.js';
import { checkStable, shownRadius } from './poles.js';
import { type Stage, stagesOf } from './stages.js';

/** What is cut off holds less than this share of the energy: −160 dB. */
const FLOOR = 1e-16;

export const impulseOptions = {
  length: integer({
    about: 'the length of the impulse response',
    unit: 'samples',
    min: 1,
    max: MAX_FIR_TAPS,
    otherwise: 'until what is left is below -160 dB',
  }),
};

function respond(stages: Stage[], length: number): Float64Array {
  const h = new Float64Array(length);
  stages.forEach(({ b, a }, index) => {
    if (index === 0) h.set(b.slice(0, length));
    for (let n = length - 1; index > 0 && n >= 0; n--) {
      let sum = 0;
      for (let i = Math.min(n, b.length - 1); i >= 0; i--) sum += b[i] * h[n - i];
      h[n] = sum;
    }
    for (let n = 1; n < length; n++) {
      let sum = h[n];
      for (let i = Math.min(n, a.length - 1); i > 0; i--) sum -= a[i] * h[n - i];
      h[n] = Math.abs(sum) < 1e-290 ? 0 : sum;
    }
  });
  return h;
}

/** How much of `h` holds all of its energy but the floor. */
export function audibleLength(h: Float64Array): number {
  const peak = h.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  let allowed = FLOOR * h.reduce((sum, value) => sum + (value / peak) ** 2, 0);
  let length = h.length;
  for (; length > 1; length--) {
    allowed -= (h[length - 1] / peak) ** 2;
    if (allowed < 0) break;
  }
  return length;
}

/** The impulse response down to −160 dB, or nothing if that is more taps than the limit. */
export function wholeResponse(filter: Filter): Float64Array | undefined {
  const radius = checkStable(filter);
  const stages = stagesOf(filter);
  const span = stages.reduce((sum, { b, a }) => sum + b.length + a.length - 2, 1);
  if (radius === 0) return respond(stages, span);
  // Repeated poles ring for longer than their radius says, so the response itself decides.
  const ring = span + Math.ceil(Math.log(FLOOR) / 2 / Math.log(radius));
  for (let length = 2 * ring; ; length *= 2) {
    const h = respond(stages, Math.min(length, 1.25 * MAX_FIR_TAPS));
    const kept = audibleLength(h);
    if (kept <= 0.8 * h.length) return h.slice(0, kept);
    if (h.length > MAX_FIR_TAPS) return undefined;
  }
}

/** A filter's impulse response. Given a `length`, the filter need not be stable. */
export function impulseResponse(
  filter: Filter,
  options?: Given<typeof impulseOptions>,
): Float64Array {
  checkFilter(filter);
  const { length } = parseOptions(impulseOptions, options);
  const h = length ? respond(stagesOf(filter), length) : wholeResponse(filter);
  if (h?.every(Number.isFinite)) return h;
  const radius = shownRadius(checkStable(filter));
  if (h) throw new SpecenvError('bad-filter', 'the impulse response overflows');
  throw new SpecenvError(
    'limit',
    `with a pole of radius ${radius}, the filter rings for longer than the limit of ${MAX_FIR_TAPS} taps`,
  );
}
