// What every excitation of a single voice is told about a frame. It only reads this, and adds its
// sound to an output. Pitches are in cycles a sample.
import type { Samples } from '../../src/audio.js';

export const MOST_NOTES = 16;
/** Notes start out of step by this part of a period, so that their pulses do not pile up. */
export const GOLDEN_STEP = 0.618;
/** The most that an amplitude is multiplied by to keep the loudness: 12 dB. */
export const MOST_MAKE_UP = 4;

/** The pitches that are to sound together. */
export interface Notes {
  /** The places from here on are unused. One before it may be too, and then has a pitch of 0. */
  count: number;
  readonly pitches: Float64Array;
  /** The squares of those that sound sum to 1. */
  readonly gains: Float64Array;
  /** Whether the one note follows the speaker, and whether it is the speaker's very pitch. */
  spoken: boolean;
  unchanged: boolean;
}

export interface VoiceFrame {
  /** The step between frames, and this one's centre, in output samples. */
  readonly hop: number;
  time: number;
  /** The centres of this frame and of the next, in input samples, which need not be whole. */
  position: number;
  nextPosition: number;
  /** The speaker's pitch at this frame and at the next; 0 where unvoiced. */
  pitch: number;
  nextPitch: number;
  /** Where voicing begins before the next frame, how many samples after this one. */
  onset: number;
  notes: Notes;
  nextNotes: Notes;
  formantRatio: number;
  /** The level of the result. */
  gain: number;
}

export function createNotes(): Notes {
  const pitches = new Float64Array(MOST_NOTES);
  return { count: 0, pitches, gains: pitches.slice(), spoken: true, unchanged: true };
}

/** The mean of a power spectrum over the partials of a pitch. Bin 0 is at index `first`. */
export function meanAtPartials(powers: Samples, bins: number, pitch: number, first = 0): number {
  const last = bins - 1;
  const step = 2 * last * pitch;
  let sum = 0;
  let bin = step;
  for (; bin < last; bin += step) {
    const k = bin | 0;
    sum += powers[first + k] + (bin - k) * (powers[first + k + 1] - powers[first + k]);
  }
  if (bin < last + step / 2) sum += powers[first + last] / 2;
  return 2 * pitch * sum;
}

/** The bin, whole or not, of the partial that is nearest to an envelope's highest point. */
export function partialAtPeak(levels: Samples, pitch: number): number {
  const last = levels.length - 1;
  const step = 2 * last * pitch;
  let peak = 0;
  for (let k = 1; k <= last; k++) if (levels[k] > levels[peak]) peak = k;
  const highest = Math.floor(0.42 / pitch);
  return step * Math.max(1, Math.min(highest, Math.round(peak / step)));
}
