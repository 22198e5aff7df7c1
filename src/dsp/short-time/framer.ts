// The one framer. Frame m is centred on sample m·hop, which is its element floor(size / 2), and has
// zeros before the signal starts. A fractional hop rounds each centre.
// Push `needed` samples, read `frame`, then call `advance`.
import type { Samples } from '../../audio.js';
import { copy } from '../streaming/copy.js';

export class Framer<Frame extends Samples = Float64Array> {
  /** Whole when `needed` is 0. */
  readonly frame: Frame;
  /** How many of the frame's samples lie at or after sample m·hop. */
  readonly ahead: number;
  /** How many more samples complete the frame. */
  needed = 0;
  /** The number of the frame being filled, from 0. */
  index = 0;

  /** `frame` is a size, or the array to fill: a workspace's, for a `Framer<Float32Array>`. */
  constructor(
    frame: number | NoInfer<Frame>,
    readonly hop: number,
    ahead?: number,
  ) {
    this.frame = typeof frame === 'number' ? (new Float64Array(frame) as Frame) : frame;
    this.ahead = ahead ?? this.frame.length - (this.frame.length >> 1);
    this.reset();
  }

  /** Takes at most `needed` samples and returns how many. With no samples it takes zeros. */
  push(samples: Samples | undefined, from: number, available: number): number {
    const count = Math.min(available, this.needed);
    const to = this.frame.length - this.needed;
    // A hop longer than the frame leaves samples that no frame sees.
    const skipped = Math.min(count, Math.max(0, -to));
    if (count > skipped) {
      if (samples) copy(samples, from + skipped, this.frame, to + skipped, count - skipped);
      else this.frame.fill(0, to + skipped, to + count);
    }
    this.needed -= count;
    return count;
  }

  advance(): void {
    this.needed = Math.round((this.index + 1) * this.hop) - Math.round(this.index * this.hop);
    this.frame.copyWithin(0, this.needed);
    this.index++;
  }

  reset(): void {
    this.frame.fill(0);
    this.needed = this.ahead;
    this.index = 0;
  }
}
