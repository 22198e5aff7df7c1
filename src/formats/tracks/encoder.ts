// What each track format provides for writing, so that one loop streams them all. An encoder writes
// its header when it is made.
import type { Frame } from '../../envelope/track.js';

export interface TrackEncoder {
  frame(frame: Frame, index: number): void;
  /** Writes all that comes after the frames. */
  end?(): void;
}
