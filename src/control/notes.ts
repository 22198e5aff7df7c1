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
