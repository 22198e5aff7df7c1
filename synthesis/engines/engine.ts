// What an engine is. Adding one takes a file that exports an Engine, and a line in engines.ts.
import type { Samples } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { Envelope, Layout } from '../../src/envelope/envelope.js';
import type { Warn } from '../../src/errors.js';
import type { Glide } from '../../src/kernels/filters/glide.js';

export interface EngineSetup {
  /** The layout of the envelopes that the engine will be given. */
  layout: Layout;
  /** Apply 1 / H. */
  inverse: boolean;
  phase: 'minimum' | 'zero';
  fftSize: number | undefined;
  /** The share of a response's energy that may wrap round with no warning. Left out, −80 dB. */
  wrapShare?: number | undefined;
  /** The most samples in one piece. */
  pieceSize: number;
  /** The envelopes to come, where they are known, for an engine that must size itself by them. */
  upcoming?: Iterable<Envelope> | undefined;
  /** Passes each message on once, however often it is given. */
  onWarning: Warn;
}

/** Where a piece's response goes: `count` samples, the first at `position` in the output. */
export interface PieceSink {
  add(samples: Float64Array, position: number, count: number): void;
}

/** One fixed filter after another, for overlap-add. */
export interface PieceFilter {
  /** How many samples of a response may come before its piece starts. */
  readonly lead: number;
  load(envelope: Envelope): void;
  /** Adds the whole response to a piece that starts at `position`. Zeros follow its `count` samples. */
  apply(piece: Float64Array, count: number, sink: PieceSink, position: number): void;
  /** Forgets earlier envelopes, for a filter that remembers them. */
  reset?(): void;
}

/** Filters `count` samples from `at`, keeping its memory in `state`. */
export interface Recursion {
  (
    glide: Glide,
    state: Float64Array,
    input: Samples,
    output: Samples,
    at: number,
    count: number,
  ): void;
  /** The length of `state`, where it is not one value for each of the envelope's. */
  stateSize?: number;
}

/** A way to apply envelopes. The `engine` option takes one of these as well as a name. */
export interface Engine {
  /** Envelopes as they are; as reflection coefficients, with no warping or with any; or as cepstra. */
  takes: 'any' | 'all-pole' | 'warped-all-pole' | 'cepstrum';
  pieces(setup: EngineSetup): PieceFilter;
  /** With this the engine can glide, and by default it does. */
  recursion?(setup: EngineSetup): Recursion;
  /** A cheaper way to run an envelope that never changes. */
  fixed?(setup: EngineSetup, envelope: Envelope, channelCount: number): Processor;
}
