// What each track format provides for writing, so that one loop streams them all.
import type { Frame } from '../envelope/track.js';

export interface TrackEncoder<Chunk extends string | Uint8Array = string | Uint8Array> {
  /** All that comes before the frames. */
  start: Chunk;
  frame(frame: Frame, index: number): Chunk;
  /** All that comes after them. */
  end(): Chunk;
}
