// An envelope as Equalizer APO's "GraphicEQ: 20 -0.5; 21 -0.6; …", whose points are joined on a log
// axis. They are at AutoEq's 127 frequencies, which is all that some players take. More are added
// only where those would miss the envelope.
import {
  type EvaluateOptions,
  evaluate,
  evaluateOptions,
  frameAt,
} from '../../envelope/evaluate.js';
import { headerOf, type TrackSource } from '../../envelope/track.js';
import { parseOptions } from '../../options.js';

const LOWEST_HZ = 20;
const STEP = 1.0563;
const POINT_COUNT = 127;
/** Between two points, the envelope is looked at in so many steps. */
const FINE_STEPS = 32;
/** Looser than a match curve's corners, so that it keeps the plain 127, and barely audible. */
const TOLERANCE_DB = 0.5;

/** The indices to keep after `from`, up to `to`: the worst one between, and so on for each half. */
function needed(levels: ArrayLike<number>, from: number, to: number): number[] {
  let [worst, worstDb] = [-1, TOLERANCE_DB];
  for (let i = from + 1; i < to; i++) {
    const line = levels[from] + ((i - from) / (to - from)) * (levels[to] - levels[from]);
    if (Math.abs(levels[i] - line) > worstDb) [worst, worstDb] = [i, Math.abs(levels[i] - line)];
  }
  return worst < 0 ? [to] : [...needed(levels, from, worst), ...needed(levels, worst, to)];
}

/** A track's envelope at one time as a GraphicEQ line, for Equalizer APO and other players. */
export function formatGraphicEq(track: TrackSource, options?: EvaluateOptions): string {
  const { at } = parseOptions(evaluateOptions, options);
  const still = { ...headerOf(track), frames: [frameAt(track, at)] };
  const grid = Array.from({ length: POINT_COUNT }, (_, n) => Math.floor(LOWEST_HZ * STEP ** n));
  const fine = Array.from({ length: (POINT_COUNT - 1) * FINE_STEPS + 1 }, (_, i) => {
    const n = Math.floor(i / FINE_STEPS);
    const t = i / FINE_STEPS - n;
    return t === 0 ? grid[n] : Number((grid[n] ** (1 - t) * grid[n + 1] ** t).toFixed(2));
  });
  const levels = evaluate(still, fine);
  const kept = grid.flatMap((_, n) =>
    n ? needed(levels, (n - 1) * FINE_STEPS, n * FINE_STEPS) : [0],
  );
  return `GraphicEQ: ${kept.map((i) => `${fine[i]} ${Number(levels[i].toFixed(2))}`).join('; ')}\n`;
}
