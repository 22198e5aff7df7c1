// Notes, as a MIDI file or a script gives them.

/** A note that sounds from `time` for `duration`, both in seconds. */
export interface Note {
  time: number;
  duration: number;
  frequencyHz: number;
  /** How hard it is played, from 0 to 1. The default is 1. */
  velocity?: number;
}

/** In equal temperament, with note 69 as the A of 440 Hz. */
export function midiToHz(note: number): number {
  return 440 * 2 ** ((note - 69) / 12);
}

export function hzToMidi(frequencyHz: number): number {
  return 69 + 12 * Math.log2(frequencyHz / 440);
}

const LETTERS = 'c d ef g a b';

/** The semitones above C of a name such as "F#" or "Bb". "Cb" is −1. */
export function pitchClassOf(name: string): number | undefined {
  const [, letter, accidental] = name.match(/^([A-Ga-g])([#♯b♭]?)$/) ?? [];
  if (!letter) return undefined;
  const step = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1;
  return LETTERS.indexOf(letter.toLowerCase()) + step;
}

/** The frequency of a name such as "A2" or "F#3", where middle C is "C4". */
export function noteToHz(name: string): number | undefined {
  const [, key = '', octave] = name.trim().match(/^(\D+)(\d)$/) ?? [];
  const semitones = pitchClassOf(key);
  return semitones === undefined ? undefined : midiToHz(12 * (Number(octave) + 1) + semitones);
}
