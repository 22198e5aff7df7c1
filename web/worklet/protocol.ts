// What passes between a node in the page and its processor on the audio thread.
import type { Track } from '../../src/envelope/track.js';
import type { ErrorCode, Warning } from '../../src/errors.js';

/** What a processor is constructed from. The audio thread checks it. */
export interface Order {
  channelCount: number;
  options: object;
  track?: Track | undefined;
}

/** A `when` is in seconds on the context's clock. Left out, it is now. */
export type Request = { when?: number | undefined } & (
  | { type: 'open' | 'dispose' | 'cancel' }
  | { type: 'set'; controls: object }
  | { type: 'track' | 'schedule'; track: Track }
  /** A velocity of 0 ends the note. */
  | { type: 'note'; frequencyHz: number; velocity: number }
);

/** Each request has one, in order. */
export type Answer = { latency: number } | { refusal: { code: ErrorCode; message: string } };

export type Report = Answer | { warning: Warning };
