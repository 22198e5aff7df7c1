// y[n] = Σ gainᵢ·x[n − delayᵢ]. New taps are faded in as a set, so that moving them neither clicks
// nor bends the pitch.

import { rampLength } from '../../src/control/ramp.js';
import type { DelayKernels } from '../../src/kernels/effects/delays.js';
import type { DelayLine } from './delay-line.js';

export interface Tap {
  /** In whole samples. */
  delay: number;
  gain: number;
}

/** How many taps the kernel adds in one pass. */
const GROUP = 4;

export class Taps {
  private readonly starts: Int32Array;
  private readonly gains: Float64Array;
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
    this.starts = line.space.i32(GROUP);
    this.gains = line.space.f64(GROUP);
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
      const { run } = this.line.space;
      if (run && this.fading === 0) return this.hold(run, output, at, length);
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
    for (let i = 0; i < taps.length; i++) {
      const { delay, gain } = taps[i];
      for (let n = from; n < to; n++) {
        y[n] += gain * (start + slope * (n - from)) * line.read(delay + length - n);
      }
    }
  }

  /** The same, while nothing fades. The last group is filled up with silent copies of a tap. */
  private hold(run: DelayKernels, y: Float64Array, from: number, length: number): void {
    const { line, taps, starts, gains } = this;
    for (let first = 0; first < taps.length; first += GROUP) {
      for (let n = from, count = 0; n < length; n += count) {
        count = length - n;
        for (let i = 0; i < GROUP; i++) {
          const real = first + i < taps.length;
          const { delay, gain } = taps[real ? first + i : first];
          gains[i] = real ? gain : 0;
          starts[i] = line.addressOf(delay + length - n);
          count = Math.min(count, line.runFrom(delay + length - n));
        }
        run.addTaps(starts.byteOffset, gains.byteOffset, y.byteOffset + 8 * n, count);
      }
    }
  }

  reset(): void {
    this.taps = this.wanted;
    this.fading = 0;
  }
}
