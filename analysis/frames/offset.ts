// A DC offset is no part of a sound's timbre, yet in a pause it can be nearly all of a frame's power.
// The methods that look for partials have it taken out. The textbook ones keep it, and are watched.
import type { Warn } from '../../src/errors.js';
import { addScaled } from '../../src/kernels/vector.js';
import type { Slice } from '../estimator.js';

/** An offset lasts, so few frames need be looked at. */
const STRIDE = 16;
/** A smaller offset, under −66 dB, is a converter's rounding, and as faint as the noise about it. */
const LEAST_OFFSET = 5e-4;
/** It is reported when it outweighs the sound in this many of those frames, and this share of them. */
const FEWEST_FRAMES = 3;
const LEAST_SHARE = 0.05;

/** Two sums go at once, so that neither waits for the last addition. */
function sumOf(x: Float64Array, from = 0, to: number = x.length): number {
  let a = 0;
  let b = 0;
  let n = from;
  for (; n + 3 < to; n += 4) {
    a += x[n] + x[n + 1];
    b += x[n + 2] + x[n + 3];
  }
  for (; n < to; n++) a += x[n];
  return a + b;
}

export class OffsetRemover {
  private readonly ones: Float64Array;
  private readonly wholeWeight: number;

  constructor(private readonly window: Float64Array) {
    this.ones = window.slice().fill(1);
    this.wholeWeight = sumOf(window);
  }

  /** Takes out the mean under the window. Zeros at either end are beyond the signal, and stay. */
  remove(frame: Float64Array, windowed: Float64Array, out: Float64Array): void {
    let from = 0;
    let to = frame.length;
    while (from < to && frame[from] === 0) from++;
    while (from < to && frame[to - 1] === 0) to--;
    out.set(frame);
    // A signal's first and last frames are half full. What is much shorter is a click, not an offset.
    if (4 * (to - from) <= frame.length) return;
    const weight = this.wholeWeight - sumOf(this.window, 0, from) - sumOf(this.window, to);
    addScaled(out, from, this.ones, 0, to - from, -sumOf(windowed) / weight);
  }
}

export class OffsetWatch {
  private frames = 0;
  /** How many frames were outweighed by their mean, the sum of those means, and of their sizes. */
  private outweighed = 0;
  private sum = 0;
  private sizes = 0;

  add({ samples, power }: Slice): void {
    if (this.frames++ % STRIDE !== 0) return;
    const mean = sumOf(samples) / samples.length;
    if (Math.abs(mean) < LEAST_OFFSET || 2 * mean * mean < power) return;
    this.outweighed++;
    this.sum += mean;
    this.sizes += Math.abs(mean);
  }

  /** Warns, if need be, and resets. */
  report(warn: Warn): void {
    const { outweighed, sum } = this;
    const share = outweighed / Math.ceil(this.frames / STRIDE);
    // A deep bass also outweighs short frames, but with either sign.
    if (outweighed >= FEWEST_FRAMES && share >= LEAST_SHARE && Math.abs(sum) > 0.9 * this.sizes) {
      const offset = Number((sum / outweighed).toPrecision(1));
      const message = `a DC offset of about ${offset} outweighs the sound in ${Math.round(100 * share)}% of the frames, and sets their level: take it out with the dc-block effect, or use \`method\` auto`;
      warn({ code: 'inexact', message });
    }
    this.reset();
  }

  reset(): void {
    this.frames = this.outweighed = this.sum = this.sizes = 0;
  }
}
