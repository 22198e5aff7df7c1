// Samples waiting their turn. Started with zeros, it is a delay.
import type { Samples } from '../../audio.js';
import { copy } from './copy.js';

export class Fifo {
  /** What waits is `length` samples from `start`. */
  samples: Float64Array;
  start = 0;
  length = 0;

  /** It grows only if more than `delay + room` samples ever wait. */
  constructor(
    private readonly delay: number,
    room: number,
  ) {
    this.samples = new Float64Array(2 * (delay + room));
    this.reset();
  }

  push(input: Samples, from: number, count: number): void {
    const end = this.start + this.length;
    if (end + count > this.samples.length) {
      if (2 * (this.length + count) > this.samples.length) {
        const waiting = this.samples.subarray(this.start, end);
        this.samples = new Float64Array(2 * (this.length + count));
        this.samples.set(waiting);
      } else this.samples.copyWithin(0, this.start, end);
      this.start = 0;
    }
    copy(input, from, this.samples, this.start + this.length, count);
    this.length += count;
  }

  drop(count: number): void {
    this.start += count;
    this.length -= count;
  }

  take(output: Samples, to: number, count: number): void {
    copy(this.samples, this.start, output, to, count);
    this.drop(count);
  }

  reset(): void {
    this.samples.fill(0, 0, this.delay);
    this.start = 0;
    this.length = this.delay;
  }
}
