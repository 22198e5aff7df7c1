// The recent past of one signal, in a ring.
import { copy } from '../../src/dsp/streaming/copy.js';
import { type DelaySpace, PLAIN_SPACE } from '../../src/kernels/effects/delays.js';
import { TINY } from '../../src/kernels/filters/sections.js';

/** Zero in place of a value that is on its way to being denormal, and slow. */
export function audible(value: number): number {
  return Math.abs(value) < TINY ? 0 : value;
}

export class DelayLine {
  private readonly ring: Float64Array;
  private readonly address: number;
  private readonly mask: number;
  private at = 0;

  constructor(
    longest: number,
    readonly space: DelaySpace = PLAIN_SPACE,
  ) {
    this.mask = 2 ** Math.ceil(Math.log2(longest + 3)) - 1;
    this.ring = space.f64(this.mask + 1);
    this.address = this.ring.byteOffset;
  }

  /** What was written `delay` samples before the one that is written next. */
  read(delay: number): number {
    return this.ring[(this.at - delay) & this.mask];
  }

  write(value: number): void {
    this.ring[this.at] = audible(value);
    this.at = (this.at + 1) & this.mask;
  }

  writeAll(samples: Float64Array, length: number): void {
    for (let at = 0; at < length; ) {
      const count = Math.min(length - at, this.runFrom(0));
      copy(samples, at, this.ring, this.at, count);
      this.advance(count);
      at += count;
    }
  }

  /** For a kernel: the address of what `read` would give. */
  addressOf(delay: number): number {
    return this.address + 8 * ((this.at - delay) & this.mask);
  }

  /** How many samples lie in a row from there. */
  runFrom(delay: number): number {
    return this.ring.length - ((this.at - delay) & this.mask);
  }

  /** Passes over what has been written at `addressOf(0)`. */
  advance(count: number): void {
    this.at = (this.at + count) & this.mask;
  }

  clear(): void {
    this.ring.fill(0);
  }
}
