// A sound at the low rate that a tracker works at, in 32 bits: a short sinc under a Hann window,
// with aliases about 45 dB down. That is too rough to hear, but has a tenth of the resampler's
// cost and delay. Output n is the input at time n / rate. The input holds its first value before
// its start, so that a DC offset makes no step there.
import type { Samples } from '../../src/audio.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { DecimateKernel, FIRST, ORIGIN, STEP } from '../../src/kernels/tracking/decimate.js';

/** The most input that one call takes. */
const CHUNK = 4096;
/** Times are rounded to this many parts of an output sample, which errs by under −50 dB. */
const TIME_STEPS = 256;

export interface DecimatorShape {
  /** Half the filter's length, in samples at the lower rate. */
  reach: number;
  /** Where the filter is 6 dB down, as a share of half the lower rate. */
  cutoff: number;
}

export class Decimator {
  /** Begins with what the last `push` made. */
  readonly output: Float32Array;
  /** How many outputs the last `push` made. */
  count = 0;
  /** Output n is made once ⌊n·from/to⌋ + `ahead` samples are in. */
  readonly ahead: number;
  private readonly kernel: DecimateKernel;
  /** How many samples the kernel's input holds, or 0 before the first. */
  private held = 0;

  constructor(from: number, to: number, { reach, cutoff }: DecimatorShape, portable = false) {
    const narrowing = Math.min(1, to / from);
    const half = Math.ceil(reach / narrowing);
    const taps = 8 * Math.ceil(half / 4);
    let phases = 1;
    while (phases < (TIME_STEPS * to) / from && (phases * from) % to !== 0) phases++;
    const outputLength = Math.ceil((CHUNK * to) / from) + 2;
    this.kernel = new DecimateKernel(taps, phases, taps + CHUNK, outputLength, portable);
    this.output = this.kernel.y;
    this.ahead = half + 1;
    for (let phase = 0; phase <= phases; phase++) {
      const row = this.kernel.rows.subarray(phase * taps, (phase + 1) * taps);
      let sum = 0;
      for (let i = taps - 2 * half; i < taps; i++) {
        const t = i - (taps - this.ahead) - phase / phases;
        const angle = Math.PI * cutoff * narrowing * t;
        row[i] = (1 + Math.cos((Math.PI * t) / half)) * (t === 0 ? 1 : Math.sin(angle) / angle);
        sum += row[i];
      }
      for (let i = 0; i < taps; i++) row[i] /= sum;
    }
    this.kernel.clock[STEP] = from / to;
  }

  /** Takes some of the samples, and returns how many. With none, the last value goes on. */
  push(samples: Samples | undefined, from: number, available: number): number {
    const { kernel } = this;
    const { x, clock, taps } = kernel;
    const taken = Math.min(available, CHUNK);
    if (this.held === 0) {
      this.held = taps - this.ahead;
      x.fill(samples ? samples[from] : 0, 0, this.held);
      clock[FIRST] = clock[ORIGIN] = 0;
    } else if (this.held + taken > x.length) {
      x.copyWithin(0, this.held - taps, this.held);
      clock[ORIGIN] += this.held - taps;
      this.held = taps;
    }
    if (samples) copy(samples, from, x, this.held, taken);
    else x.fill(x[this.held - 1], this.held, this.held + taken);
    this.held += taken;
    const limit = clock[ORIGIN] + this.held - taps + 1;
    let end = Math.max(clock[FIRST], Math.floor(limit / clock[STEP]) - 1);
    while (end * clock[STEP] < limit) end++;
    this.count = (end - clock[FIRST]) | 0;
    kernel.run(this.count);
    clock[FIRST] = end;
    return taken;
  }

  reset(): void {
    this.held = 0;
  }
}
