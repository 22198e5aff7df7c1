// What an estimator is. Adding one takes a file that exports a Method, and a line in methods.ts.
import type { WindowName } from '../src/dsp/short-time/window.js';
import type { Lambda } from '../src/dsp/warp.js';
import type { Envelope, Layout } from '../src/envelope/envelope.js';

export interface EstimatorSetup {
  sampleRate: number;
  frameSize: number;
  hop: number;
  /** Left out, the method picks one from the sample rate. */
  order: number | undefined;
  lambda: number;
  /** The option of that name, if it was given. */
  regularization?: number | undefined;
  /** The form that the caller would like an all-pole result in. The layout has the last word. */
  allPoleKind: 'lpc' | 'reflection';
}

/** One frame of the signal. It is never silent, and its arrays are not to be changed. */
export interface Slice {
  /** The time of element floor(frameSize / 2), in seconds. */
  time: number;
  samples: Float64Array;
  windowed: Float64Array;
  /** Σ(w·x)² / Σw², which the mean of the envelope's |H|² should equal. */
  power: number;
}

export interface Estimator {
  readonly layout: Layout;
  /** Roughly the nanoseconds that a frame takes beyond a transform, where options can make them many. */
  readonly work?: number;
  estimate(slice: Slice, envelope: Envelope): void;
  /** Forgets earlier frames, for an estimator that remembers them. */
  reset?(): void;
}

/** An estimator whose kernel can apply the window too, which saves copying each frame out and in. */
export interface WindowingEstimator extends Estimator {
  /** Returns Σ(w·x)². The next `estimate` is of this frame, and does not read `windowed`. */
  takeFrame?(frame: Float64Array, window: Float64Array, spare: Float64Array): number;
}

/** A way to estimate envelopes. The `method` option takes one of these as well as a name. */
export interface Method {
  /** The default frame size, where it is not about 25 ms. */
  frameSize?(sampleRate: number): number;
  /** The default hop, where it is not a quarter of the frame. */
  hop?(sampleRate: number, frameSize: number): number;
  /** The default window, where it is not Hann. */
  window?(lambda: number): WindowName;
  /** The default warping, where it is not 0. */
  lambda?: Lambda;
  /** The default pre-emphasis. It adds a pole, so it is not used where `order` counts them. */
  preemphasis?: number;
  /** Each frame's mean is taken out first, for a method that would mistake it for sound. */
  removesOffset?: boolean;
  create(setup: EstimatorSetup): Estimator;
}
