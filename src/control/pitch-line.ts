// Pitch points as a function of time. Voiced points are joined by straight lines, and the ends hold.
// No line is drawn to or from a 0: each such point holds until the next.
import { lastAtOrBefore } from './contour.js';
import type { PitchPoint } from './pitch.js';

/** Times this close are the same: a file may have rounded them. */
const SAME_SECONDS = 2e-5;

function between(from: PitchPoint, to: PitchPoint, time: number): number {
  if (from.frequencyHz === 0 || to.frequencyHz === 0) return from.frequencyHz;
  const part = (time - from.time) / (to.time - from.time);
  return from.frequencyHz + part * (to.frequencyHz - from.frequencyHz);
}

/** In Hz, at any time. */
export function pitchAt(points: readonly PitchPoint[], time: number): number {
  const i = lastAtOrBefore(points, time);
  if (i < 0 || i === points.length - 1) return points[Math.max(i, 0)].frequencyHz;
  return between(points[i], points[i + 1], time);
}

/** The same at rising times, for points that arrive one by one. None is asked for before it is needed. */
export class PitchWalk {
  /** When the latest voiced stretch began. */
  onset = 0;
  private readonly before: PitchPoint = { time: 0.5, frequencyHz: 0.5 };
  private readonly after: PitchPoint = { time: -Infinity, frequencyHz: 0 };

  /** `pull` may give the same object each time. */
  constructor(private readonly pull: () => PitchPoint | undefined) {}

  at(time: number): number {
    const { before, after } = this;
    while (after.time < time - SAME_SECONDS) {
      const point = this.pull();
      if (!point) return after.frequencyHz;
      before.time = after.time;
      before.frequencyHz = after.frequencyHz;
      after.time = point.time;
      after.frequencyHz = point.frequencyHz;
      if (before.frequencyHz === 0 && after.frequencyHz > 0) this.onset = after.time;
    }
    const reached = after.time <= time + SAME_SECONDS || before.time === -Infinity;
    return reached ? after.frequencyHz : between(before, after, time);
  }

  reset(): void {
    this.onset = this.after.frequencyHz = 0;
    this.after.time = -Infinity;
  }
}
