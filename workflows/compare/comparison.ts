// What a comparison finds, as plain data. Every number is finite.

import type { Kind } from '../../src/envelope/track.js';
import type { EngineName } from '../../synthesis/engines/engines.js';

/** Where ratios in dB stop: an exact result has this SNR, and a failed one its negative. */
export const LIMIT_DB = 300;

/** How a result differs from the reference. */
export interface TrialDifferences {
  /** The reference's energy over the error's. */
  snrDb: number;
  /** The largest error in any sample, where full scale is 1. */
  maxError: number;
  /** The rms difference between the two short-time spectra, in the mean over frames. */
  logSpectralDb: number;
  /** The rms difference between the smoothed mel spectra, whatever their levels. */
  mfccDb: number;
  /** The mean distance between the spectral centroids. */
  centroidHz: number;
  /** The gain that would change the loudness as much. */
  loudnessDb: number;
}

/** One run of one engine. A run that has a `failure` has an `snrDb` of −300 and no other figure. */
export interface Trial extends Partial<TrialDifferences> {
  engine: EngineName;
  update: 'overlap-add' | 'interpolate';
  phase?: 'minimum' | 'zero';
  snrDb: number;
  /** The SNR against the same engine in 64 bits with overlap-add, which leaves out other causes. */
  isolatedSnrDb?: number;
  /** Why there is no result: the structure diverged, or cannot hold the filter. */
  failure?: string;
  /** In samples. */
  latency?: number;
  /** Times real time, on this machine, without setting up. */
  speed?: number;
  /** The largest transform, the longest response, or the number of poles or of cepstral terms after c0, that it ran. */
  fftSize?: number;
  taps?: number;
  order?: number;
  /** The warping that a recursive engine ran with. */
  lambda?: number;
}

/** The envelopes in another representation. The fft engine runs them, far more exactly than they fit. */
export interface FittingTrial extends Trial {
  kind: Kind;
  order: number;
}

/** The figures of `compare`. Each list is about one cause of error. */
export interface Comparison {
  /** The stretch that was filtered. `start` is in seconds and `length` in samples. */
  excerpt: { sampleRate: number; start: number; length: number };
  /** What it was filtered with, in words. */
  filter: string;
  /** What every result is held against. An SNR above `accuracyDb` says more of it than of an engine. */
  reference: { definition: string; accuracyDb: number };
  /** Each engine with overlap-add. */
  engines: Trial[];
  fitting: FittingTrial[];
  /** The fft engine at each size. */
  wrapAround: Trial[];
  /** The fir engine with its responses cut to each length. */
  truncation: Trial[];
  /** The engines that can glide. A fixed filter has none. */
  interpolation: Trial[];
  /** The fft engine with minimum and with zero phase. */
  phase: Trial[];
  /** Each recursive structure with every coefficient, product and sum rounded to 32 bits. */
  rounding: Trial[];
  targetSnrDb: number;
  /** The fastest setting that meets the target, within a quarter, and its options for `filter`. */
  cheapest?: Trial & { options: TrialSetting };
}

/** Options for `filter`. */
export interface TrialSetting {
  engine: EngineName;
  update?: Trial['update'];
  phase?: 'zero';
  fftSize?: number;
}
