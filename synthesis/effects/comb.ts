// The universal comb, from which the combs, the allpass and the reverberators are all made:
//
//   d = w[n−N]    w[n] = x + feedback·L(d)    y = direct·w[n] + delayed·d
//
// L(z) = (1 − damping) / (1 − damping·z⁻¹). A new N is faded in, so that no pitch bends.

import { Ramp, rampLength } from '../../src/control/ramp.js';
import type { DelayKernels, DelaySpace } from '../../src/kernels/effects/delays.js';
import { audible, DelayLine } from './delay-line.js';

export interface CombShape {
  feedback: number;
  direct: number;
  delayed: number;
  damping?: number;
}

/** (−g + z⁻ᴺ) / (1 − g·z⁻ᴺ). */
export function allpassShape(gain: number): CombShape {
  return { feedback: gain, direct: -gain, delayed: 1 };
}

const [EARLIER_LOW, LOW, LAST_INPUT] = [5, 6, 7];

export class Comb {
  private readonly line: DelayLine;
  private readonly feedback: Ramp;
  private readonly direct: Ramp;
  private readonly delayed: Ramp;
  private readonly damping: Ramp;
  private readonly fadeLength: number;
  private fading = 0;
  private old = 1;
  private delay = 1;
  private wanted = 1;
  /** The kernel's settings, and then the low-pass's state. */
  private readonly shape: Float64Array;

  constructor(longest: number, sampleRate: number, space: DelaySpace) {
    this.line = new DelayLine(longest, space);
    this.shape = space.f64(LAST_INPUT + 1);
    this.feedback = new Ramp(sampleRate);
    this.direct = new Ramp(sampleRate);
    this.delayed = new Ramp(sampleRate);
    this.damping = new Ramp(sampleRate);
    this.fadeLength = rampLength(sampleRate);
  }

  set(delay: number, { feedback, direct, delayed, damping = 0 }: CombShape): void {
    this.wanted = delay | 0;
    this.feedback.set(feedback);
    this.direct.set(direct);
    this.delayed.set(delayed);
    this.damping.set(damping);
  }

  /** Writes its output, or with `adding` adds it. Both arrays are in its space, and may be one. */
  process(input: Float64Array, output: Float64Array, length: number, adding = false): void {
    const { line, feedback, direct, delayed, damping } = this;
    const { run } = line.space;
    const gliding = feedback.moving || direct.moving || delayed.moving || damping.moving;
    if (run && !gliding && this.fading === 0 && this.delay === this.wanted && this.delay > 1)
      return this.hold(run, input, output, length, adding);
    let low = this.shape[LOW];
    for (let n = 0; n < length; n++) {
      if (this.fading === 0 && this.delay !== this.wanted) {
        this.old = this.delay;
        this.delay = this.wanted;
        this.fading = this.fadeLength;
      }
      let d = line.read(this.delay);
      if (this.fading > 0) d += ((line.read(this.old) - d) * --this.fading) / this.fadeLength;
      this.shape[EARLIER_LOW] = low;
      this.shape[LAST_INPUT] = d;
      low = audible(d + damping.next() * (low - d));
      const w = input[n] + feedback.next() * low;
      line.write(w);
      const y = direct.next() * w + delayed.next() * d;
      output[n] = adding ? output[n] + y : y;
    }
    this.shape[LOW] = low;
  }

  /** The same, while nothing moves. */
  private hold(
    run: DelayKernels,
    input: Float64Array,
    output: Float64Array,
    length: number,
    adding: boolean,
  ): void {
    const { line, delay, shape } = this;
    shape[0] = this.feedback.next();
    shape[1] = this.direct.next();
    shape[2] = this.delayed.next();
    shape[3] = this.damping.next();
    shape[4] = Number(adding);
    for (let at = 0; at < length; ) {
      const count = Math.min(length - at, line.runFrom(delay), line.runFrom(0));
      const x = input.byteOffset + 8 * at;
      const y = output.byteOffset + 8 * at;
      run.comb(line.addressOf(delay), line.addressOf(0), x, y, count, shape.byteOffset);
      line.advance(count);
      at += count;
    }
  }

  reset(): void {
    for (const glide of [this.feedback, this.direct, this.delayed, this.damping]) glide.finish();
    this.line.clear();
    this.delay = this.wanted;
    this.fading = 0;
    this.shape.fill(0);
  }
}
