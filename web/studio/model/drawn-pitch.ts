// The redrawn parts of a voice's pitch. As a melody, the rest of the time is a rest, in which the
// vocoder keeps the speaker's own pitch.
import type { PitchPoint } from '../../../src/control/pitch.js';

export const STEPS_PER_SECOND = 100;
/** Hz, by the number of the step. */
export type Drawn = Record<number, number>;

const rounded = (hz: number): number => Math.round(100 * hz) / 100;

/** With a line between two points, straight in semitones. A point of 0 Hz rubs out instead. */
export function withLine(drawn: Drawn, from: PitchPoint, to: PitchPoint): Drawn {
  const next = { ...drawn };
  const [start, end] = [from, to].map(({ time }) => Math.round(time * STEPS_PER_SECOND));
  for (let step = Math.min(start, end); step <= Math.max(start, end); step++) {
    const share = start === end ? 1 : (step - start) / (end - start);
    if (to.frequencyHz === 0) delete next[step];
    else next[step] = rounded(from.frequencyHz * (to.frequencyHz / from.frequencyHz) ** share);
  }
  return next;
}

/** Points on the grid of steps, from those of a pitch track or a melody. */
export function drawnFrom(points: readonly PitchPoint[], seconds: number): Drawn {
  const drawn: Drawn = {};
  for (let step = 0, i = 0; step <= seconds * STEPS_PER_SECOND; step++) {
    const time = step / STEPS_PER_SECOND;
    while (i + 1 < points.length && points[i + 1].time <= time) i++;
    const [from, to = from] = [points[i], points[i + 1]];
    if (!from?.frequencyHz || time < from.time || time > to.time) continue;
    const share = to.frequencyHz ? (time - from.time) / (to.time - from.time || 1) : 0;
    drawn[step] = rounded(from.frequencyHz * (to.frequencyHz / from.frequencyHz) ** share);
  }
  return drawn;
}

export function melodyOf(drawn: Drawn): PitchPoint[] {
  // Keys that are whole numbers come in rising order.
  return Object.keys(drawn).flatMap((key) => {
    const step = Number(key);
    const startsRest = !drawn[step + 1];
    const endsRest = step > 0 && !drawn[step - 1] && !drawn[step - 2];
    return [...(endsRest ? [step - 1] : []), step, ...(startsRest ? [step + 1] : [])].map((at) => ({
      time: at / STEPS_PER_SECOND,
      frequencyHz: drawn[at] ?? 0,
    }));
  });
}
