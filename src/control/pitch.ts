// Pitch over time, as plain data.

/** The pitch at `time`, in seconds. */
export interface PitchPoint {
  time: number;
  /** 0 where the sound is unvoiced, or a melody rests. */
  frequencyHz: number;
}

/** What the tracker finds at `time`, in seconds. */
export interface PitchFrame {
  time: number;
  /** 0 where the sound is unvoiced. */
  frequencyHz: number;
  /** The share of the frame's power that repeats, from 0 to 1. */
  periodicity: number;
}
