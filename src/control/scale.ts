// Musical scales by name, such as "C major" or "F# minor pentatonic", in equal temperament.
import { pitchClassOf } from './notes.js';

/** Semitones above the key note. */
const MODES: Record<string, readonly number[]> = {
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  'harmonic minor': [0, 2, 3, 5, 7, 8, 11],
  'melodic minor': [0, 2, 3, 5, 7, 9, 11],
  'major pentatonic': [0, 2, 4, 7, 9],
  'minor pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  lydian: [0, 2, 4, 6, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  locrian: [0, 1, 3, 5, 6, 8, 10],
  'whole tone': [0, 2, 4, 6, 8, 10],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};

export const MODE_NAMES: readonly string[] = Object.keys(MODES);

/** A scale's pitch classes: bit n is set if it has the note n semitones above C. 0 is no scale. */
export type Scale = number;

function scaleOf(classes: readonly number[]): Scale {
  return classes.reduce((scale, semitones) => scale | (1 << (((semitones % 12) + 12) % 12)), 0);
}

/** Reads a key and a mode, "chromatic", a list of notes such as "C Eb G", or "none". */
export function parseScale(name: string): Scale | undefined {
  const words = name.trim().split(/[\s,_-]+/);
  const whole = words.join(' ').toLowerCase();
  if (whole === 'none') return 0;
  if (whole === 'chromatic') return scaleOf(MODES.chromatic);
  const classes = words.map(pitchClassOf);
  if (classes.every((one) => one !== undefined)) {
    // A key alone could mean its major scale or that one note.
    return classes.length > 1 ? scaleOf(classes) : undefined;
  }
  const [key] = classes;
  const mode = words.slice(1).join(' ').toLowerCase();
  if (key === undefined || !Object.hasOwn(MODES, mode)) return undefined;
  return scaleOf(MODES[mode].map((semitones) => key + semitones));
}

export function isInScale(scale: Scale, note: number): boolean {
  return (scale & (1 << (((note % 12) + 12) % 12))) !== 0;
}

/** The scale's nearest note to a pitch, both as MIDI numbers. The scale must have a note. */
export function nearestNote(scale: Scale, pitch: number): number {
  let below = Math.floor(pitch);
  let above = below + 1;
  while (!isInScale(scale, below)) below--;
  while (!isInScale(scale, above)) above++;
  return pitch - below <= above - pitch ? below : above;
}
