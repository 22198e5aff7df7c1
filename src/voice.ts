// A voice as a value, in the shape of the voice file. Each part has its own times, so that any one
// can be replaced or edited alone.
import type { PitchPoint } from './control/pitch.js';
import type { Track } from './envelope/track.js';

/** A voice's pitch, envelope and breath, from which it can be sounded again. */
export interface Voice {
  sampleRate: number;
  /** In samples. */
  length: number;
  pitch: PitchPoint[];
  /** A track of any kind. */
  envelope: Track;
  /** A curve track of the noise's share of the amplitude, from 0 to 1. */
  aperiodicity?: Track;
}
