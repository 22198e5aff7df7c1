// Turns keys that go down and up into notes, and lays a phrase of them over older ones.
import { midiToHz, type Note } from '../../../src/control/notes.js';
import type { Span } from './settings.js';

/** Velocities from 0 to 1, by MIDI number. */
export type Keys = ReadonlyMap<number, number>;

/** A tap still makes a note. */
const SHORTEST_SECONDS = 0.02;

export class Tape {
  readonly notes: Note[] = [];
  private readonly open = new Map<number, Note>();

  /** These keys, and no others, sound from `time`. */
  write(keys: Keys, time: number): void {
    for (const [key, note] of this.open) {
      if (keys.has(key)) continue;
      note.duration = Math.max(SHORTEST_SECONDS, time - note.time);
      this.open.delete(key);
    }
    for (const [key, velocity] of keys) {
      if (this.open.has(key)) continue;
      const note = { time, duration: 0, frequencyHz: midiToHz(key), velocity };
      this.open.set(key, note);
      this.notes.push(note);
    }
  }
}

const endOf = ({ time, duration }: Note): number => time + duration;

function within(notes: Note[], from: number, to: number): Note[] {
  return notes.flatMap((note) => {
    const time = Math.max(from, note.time);
    const duration = Math.min(to, endOf(note)) - time;
    return duration >= SHORTEST_SECONDS / 2 ? { ...note, time, duration } : [];
  });
}

/** The phrase's times run on past the loop's end, and each time round replaces the last. */
export function overdub(notes: Note[], phrase: Note[], loop: Span): Note[] {
  const length = loop.to - loop.from;
  const end = Math.max(...phrase.map(endOf));
  let laid = notes;
  for (let shift = 0; loop.from + shift < end; shift += length) {
    const moved = phrase.map((note) => ({ ...note, time: note.time - shift }));
    const part = within(moved, loop.from, loop.to);
    if (part.length === 0) continue;
    const [from, to] = [Math.min(...part.map(({ time }) => time)), Math.max(...part.map(endOf))];
    laid = [...within(laid, 0, from), ...part, ...within(laid, to, Infinity)];
  }
  return laid;
}
