// The recent past of one signal, in a ring.
import { TINY } from '../../src/kernels/filters/sections.js';

/** Zero in place of a value that is on its way to being denormal, and slow. */
export function audible(value: number): number {
  return Math.abs(value) < TINY ? 0 : value;
}

export class DelayLine {
  private readonly ring: Float64Array;
  private readonly mask: number;
  private at = 0;

  constructor(longest: number) {
    this.ring = new Float64Array(2 ** Math.ceil(Math.log2(longest + 3)));
    this.mask = this.ring.length - 1;
  }

  /** What was written `delay` samples before the one that is written next. */
  read(delay: number): number {
    return this.ring[(this.at - delay) & this.mask];
  }

  write(value: number): void {
    this.ring[this.at] = audible(value);
    this.at = (this.at + 1) & this.mask;
  }

  clear(): void {
    this.ring.fill(0);
  }
}
