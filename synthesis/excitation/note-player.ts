// Plays a list of notes on the sawtooth voices, each from and to its nearest sample.
import type { Samples } from '../../src/audio.js';
import type { Note } from '../../src/control/notes.js';
import { SpecenvError } from '../../src/errors.js';
import { RELEASE_SECONDS, SawVoices } from './saw-voices.js';

/** Nearly three times a piano's keys. Each note costs time for as long as it sounds. */
const MOST_AT_ONCE = 256;

/** How many of the notes sound together at most, counting their releases. */
function polyphonyOf(notes: readonly Note[], sampleRate: number): number {
  const release = RELEASE_SECONDS + 3 / sampleRate;
  const starts = Float64Array.from(notes, ({ time }) => time).sort();
  const ends = Float64Array.from(notes, ({ time, duration }) => time + duration + release).sort();
  let most = 1;
  for (let started = 0, ended = 0; started < starts.length; started++) {
    while (ends[ended] < starts[started]) ended++;
    most = Math.max(most, started + 1 - ended);
    if (most <= MOST_AT_ONCE) continue;
    throw new SpecenvError(
      'limit',
      `more than ${MOST_AT_ONCE} notes sound together at ${starts[started].toFixed(2)} s`,
    );
  }
  return most;
}

/** A mono sound of any length, which is silent in the rests and after the last note. */
export class NotePlayer {
  private readonly voices: SawVoices;
  private readonly events: { sample: number; key: number; note?: Note }[];
  private next = 0;
  private position = 0;

  /** The notes have been checked, and may be in any order. */
  constructor(notes: readonly Note[], sampleRate: number) {
    this.voices = new SawVoices(sampleRate, polyphonyOf(notes, sampleRate));
    this.events = notes
      .flatMap((note, key) => [
        { sample: Math.round(note.time * sampleRate), key, note },
        { sample: Math.round((note.time + note.duration) * sampleRate), key },
      ])
      .sort((a, b) => a.sample - b.sample);
  }

  /** Adds the next `count` samples to `output`, from `at`. */
  addTo(output: Samples, at: number, count: number): void {
    const { events, voices } = this;
    for (const end = at + count; at < end; ) {
      while (this.next < events.length && events[this.next].sample <= this.position) {
        const { key, note } = events[this.next++];
        if (note) voices.noteOn(key, note.frequencyHz, note.velocity);
        else voices.noteOff(key);
      }
      const until = this.next < events.length ? events[this.next].sample - this.position : count;
      const part = Math.min(end - at, until);
      voices.addTo(output, at, part);
      at += part;
      this.position += part;
    }
  }

  reset(): void {
    this.voices.reset();
    this.next = this.position = 0;
  }
}
