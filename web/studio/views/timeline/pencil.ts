// Redrawing the pitch. What is drawn is what is heard, so the pitch control is taken off before it is kept.
import { createScale, type Scale } from '../../../../plots/drawing/scale.js';
import type { PitchPoint } from '../../../../src/control/pitch.js';
import { drawnFrom, STEPS_PER_SECOND, withLine } from '../../model/drawn-pitch.js';
import type { Span } from '../../model/settings.js';
import type { Session } from '../../session.js';
import type { Drag, Spot } from '../page.js';

const USUAL_HZ = 150;
const LOWEST_HZ = 35;

/** What the pitch control multiplies every pitch by. */
export function transposition({ job }: Session): number {
  return 2 ** (Number(job.options.pitch ?? 0) / 12);
}

/** Holds the speaker's pitch and the moved one, with an octave to spare on each side. */
export function pitchAxis(session: Session, original: readonly PitchPoint[] = []): Scale {
  const voiced = Float64Array.from(original, (point) => point.frequencyHz)
    .filter(Boolean)
    .sort();
  const middle = voiced[voiced.length >> 1] ?? USUAL_HZ;
  const ratio = transposition(session);
  const low = Math.max(LOWEST_HZ, (middle * Math.min(1, ratio)) / 2);
  const high = Math.min(session.job.first.sampleRate / 2, 3 * middle * Math.max(1, ratio));
  return createScale('log', low, Math.max(high, 2 * low));
}

export function stroke(
  session: Session,
  pointAt: (spot: Spot) => PitchPoint,
  start: Spot,
  rubs: boolean,
): Drag {
  const { store } = session;
  const kept = (spot: Spot): PitchPoint => {
    const { time, frequencyHz } = pointAt(spot);
    return { time, frequencyHz: rubs ? 0 : frequencyHz / transposition(session) };
  };
  let last = kept(start);
  const drag: Drag = {
    move(spot) {
      const next = kept(spot);
      store.change({ drawn: withLine(store.settings.drawn, last, next) }, drag);
      last = next;
    },
  };
  store.look({ heard: 'result' });
  return drag;
}

/** Moves the pitch within a span, whether it is the speaker's or already drawn. */
export function nudge(
  { store }: Session,
  original: readonly PitchPoint[],
  { from, to }: Span,
  semitones: number,
): void {
  const drawn = { ...store.settings.drawn };
  const own = drawnFrom(original, to);
  for (let step = Math.ceil(from * STEPS_PER_SECOND); step <= to * STEPS_PER_SECOND; step++) {
    const hz = drawn[step] ?? own[step];
    if (hz) drawn[step] = Math.round(100 * hz * 2 ** (semitones / 12)) / 100;
  }
  store.change({ drawn });
}
