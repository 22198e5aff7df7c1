// A melody: a line of pitch points, or notes, which may overlap to make chords.
import { hasFields, isListOf, isNumber, isWithin } from '../predicates.js';
import type { Note } from './notes.js';
import type { PitchPoint } from './pitch.js';

/** Pitch points in order of time, with 0 Hz for a rest; or notes, which may overlap. */
export type Melody = readonly PitchPoint[] | readonly Note[];

const isAmount = isWithin(0, Infinity);
const arePoints = isListOf(hasFields<PitchPoint>({ time: isNumber, frequencyHz: isAmount }), 1);
const areNotes = isListOf(
  hasFields<Note>({
    time: isNumber,
    duration: isAmount,
    frequencyHz: isAmount,
    velocity: (value) => value === undefined || isWithin(0, 1)(value),
  }),
  1,
);

export function hasNotes(melody: Melody): melody is readonly Note[] {
  return 'duration' in melody[0];
}

export function isMelody(value: unknown): value is Melody {
  if (!arePoints(value)) return false;
  if (value.some((point) => 'duration' in point)) return areNotes(value);
  return value.every(({ time }, i) => i === 0 || time >= value[i - 1].time);
}
