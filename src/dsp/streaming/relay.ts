// One processor on two threads. Each thread builds the whole of it and gives it the same blocks. The
// leader does only the earlier stages, and passes on their results; the follower takes those in place
// of doing the stages itself, and does the rest. So the output is the same as one thread gives.
import type { Samples } from '../../audio.js';

export interface Relay {
  readonly leads: boolean;
  /** The leader sends these values. The follower, at the same point of its work, has them filled in. */
  pass(values: Samples, count?: number): void;
}

/** Asked for by the one part of a processor that can be split, since that starts the other thread. */
export type RelayOffer = () => Relay;
