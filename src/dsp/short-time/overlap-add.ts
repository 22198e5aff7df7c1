// The one overlap-add. Pieces are added at their places in the output, which is read in order.
import type { Samples } from '../../audio.js';
import { addScaled } from '../../kernels/vector.js';
import { copy } from '../streaming/copy.js';

/** The length of a ring that holds `span` samples. Place p lies at p & (length − 1). */
export function ringLength(span: number): number {
  return 2 ** Math.ceil(Math.log2(span));
}

export class OverlapAdd {
  private ring: Samples;
  /** The place of the next sample to be taken. */
  private position: number;

  /**
   * It grows if a piece ends more than `span` samples after the next to be taken, at first `start`.
   * In place of a span it takes a workspace's ring, to which `synthesizeFrame32` adds.
   */
  constructor(
    span: number | Samples,
    private readonly start = 0,
  ) {
    this.ring = typeof span === 'number' ? new Float64Array(ringLength(span)) : span;
    this.position = start;
  }

  /** For a ring of 64 bits. */
  add(piece: Float64Array, position: number, count: number, gain = 1): void {
    if (position + count - this.position > this.ring.length)
      this.grow(position + count - this.position);
    const ring = this.ring as Float64Array;
    const at = position & (ring.length - 1);
    const first = Math.min(count, ring.length - at);
    addScaled(ring, at, piece, 0, first, gain);
    if (first < count) addScaled(ring, 0, piece, first, count - first, gain);
  }

  take(output: Samples, to: number, count: number): void {
    const { ring } = this;
    for (const end = to + count; to < end; ) {
      const at = this.position & (ring.length - 1);
      const part = Math.min(end - to, ring.length - at);
      copy(ring, at, output, to, part);
      ring.fill(0, at, at + part);
      to += part;
      this.position += part;
    }
  }

  reset(): void {
    this.ring.fill(0);
    this.position = this.start;
  }

  private grow(span: number): void {
    const waiting = new Float64Array(this.ring.length);
    this.take(waiting, 0, waiting.length);
    this.position -= waiting.length;
    this.ring = new Float64Array(ringLength(span));
    this.add(waiting, this.position, waiting.length);
  }
}
