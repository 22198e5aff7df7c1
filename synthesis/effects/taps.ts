// y[n] = Σ gainᵢ·x[n − delayᵢ]. New taps are faded in as a set, so that moving them neither clicks
// nor bends the pitch.

import { rampLength } from '../../src/control/ramp.js';
import type { DelayLine } from './delay-line.js';

export interface Tap {
  /** In whole samples. */
  delay: number;
  gain: number;
}

export class Taps {
  private readonly fadeLength: number;
  private old: readonly Tap[] = [];
  private taps: readonly Tap[] = [];
  private wanted: readonly Tap[] = [];
  private fading = 0;

  constructor(
    private readonly line: DelayLine,
    sampleRate: number,
  ) {
    this.fadeLength = rampLength(sampleRate);
  }

  set(taps: readonly Tap[]): void {
    this.wanted = taps;
  }

  /** Adds the output for the last `length` samples that were written to the line, in whose space it is. */
  addTo(output: Float64Array, length: number): void {
    for (let at = 0; at < length; ) {
      if (this.fading === 0 && this.taps !== this.wanted) {
        this.old = this.taps;
        this.taps = this.wanted;
        this.fading = this.fadeLength;
      }
      const end = this.fading ? Math.min(length, at + this.fading) : length;
      this.add(this.taps, output, at, end, length);
      if (this.fading) {
        this.add(this.old, output, at, end, length);
        this.fading -= end - at;
      }
      at = end;
    }
  }

  private add(
    taps: readonly Tap[],
    y: Float64Array,
    from: number,
    to: number,
    length: number,
  ): void {
    const { line, fading, fadeLength } = this;
    const isOld = taps !== this.taps;
    const start = isOld ? fading / fadeLength : 1 - fading / fadeLength;
    const slope = fading === 0 ? 0 : (isOld ? -1 : 1) / fadeLength;
    const run = fading === 0 ? line.space.run : undefined;
    for (let i = 0; i < taps.length; i++) {
      const { delay, gain } = taps[i];
      let n = from;
      while (run && n < to) {
        const count = Math.min(to - n, line.runFrom(delay + length - n));
        run.addTap(line.addressOf(delay + length - n), y.byteOffset + 8 * n, count, gain);
        n += count;
      }
      for (; n < to; n++) {
        y[n] += gain * (start + slope * (n - from)) * line.read(delay + length - n);
      }
    }
  }

  reset(): void {
    this.taps = this.wanted;
    this.fading = 0;
  }
}
