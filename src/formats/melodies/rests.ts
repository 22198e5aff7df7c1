// Many pitch trackers, and Praat's "Down to PitchTier", write only the voiced frames. A gap in such
// a grid of frames is a rest, which a line must not be drawn across. Points that were placed by hand
// form no grid, and stay joined however far apart they are.
import type { PitchPoint } from '../../control/pitch.js';
import type { Warn } from '../../errors.js';

/** Trackers step by 1 to 25 ms. A person's points are further apart. */
const LONGEST_STEP_SECONDS = 0.03;
const FEWEST_FRAMES = 8;
/** A frame or two that is missing is a dropout, and is bridged. */
const BRIDGED_STEPS = 3.5;

function gridStep(points: PitchPoint[]): number | undefined {
  if (points.length < FEWEST_FRAMES) return undefined;
  const steps = points.slice(1).map(({ time }, i) => time - points[i].time);
  const step = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  // Times that were rounded to milliseconds make the steps differ a little.
  const even = steps.filter((each) => Math.abs(each - step) < 0.35 * step).length;
  return step <= LONGEST_STEP_SECONDS && even > 0.75 * steps.length ? step : undefined;
}

export function withRestsInGaps(points: PitchPoint[], warn: Warn): PitchPoint[] {
  const step = gridStep(points);
  if (!step) return points;
  const filled = points.flatMap((point, i) => {
    const next = points[i + 1];
    const isGap = next && next.time - point.time > BRIDGED_STEPS * step;
    if (!isGap || !point.frequencyHz || !next.frequencyHz) return [point];
    return [
      point,
      ...[point.time + step, next.time - step].map((time) => ({ time, frequencyHz: 0 })),
    ];
  });
  const count = (filled.length - points.length) / 2;
  if (count > 0) {
    const gaps = count > 1 ? `${count} gaps are taken as rests` : 'a gap is taken as a rest';
    warn({ code: 'assumed', message: `among its evenly spaced points, ${gaps}` });
  }
  return filled;
}
