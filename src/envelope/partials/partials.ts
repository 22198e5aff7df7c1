// The sinusoids of a sound over time, from which the discrete estimators fit an envelope.

/** One sinusoid: its peak amplitude is linear, and its phase is in radians. */
export interface Sinusoid {
  frequencyHz: number;
  amplitude: number;
  phase?: number;
  /** The same for one sinusoid from frame to frame. */
  index?: number;
}

/** The partials that sound at `time`, in seconds. */
export interface PartialFrame {
  time: number;
  partials: Sinusoid[];
}

/** A sound's partials at rising times, and its sample rate if the file stored one. */
export interface Partials {
  sampleRate?: number | undefined;
  frames: PartialFrame[];
}
