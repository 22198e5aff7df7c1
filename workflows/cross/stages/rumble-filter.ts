// Takes from the modulator what lies below hearing, so that an offset or a rumble cannot play the
// carrier. It is a third-order Butterworth high-pass: one real pole, and a pair with Q = 1.
import type { Samples } from '../../../src/audio.js';

/** 50 Hz loses under 0.1 dB, and 10 Hz loses 24. */
const CUTOFF_HZ = 25;
/** Keeps a fading state away from subnormal numbers, which are slow. */
const TRICKLE = 1e-100;
/** What is left below this is the filter's own rounding or ringing, and becomes silence. */
const NOTHING = 1e-14;

export class RumbleFilter {
  private readonly step: number;
  /** The real pole begins as a plain mean, so that an offset from the very start is no step. */
  private rate = 1;
  private offset = 0;
  private low = 0;
  private band = 0;

  constructor(sampleRate: number) {
    this.step = (2 * Math.PI * CUTOFF_HZ) / sampleRate;
  }

  /** From `at` of the input, to the start of the output. */
  run(input: Samples, at: number, output: Float64Array, count: number): void {
    const { step } = this;
    let { rate, offset, low, band } = this;
    for (let n = 0; n < count; n++) {
      const sample = input[at + n];
      offset = (1 - rate) * offset + (rate * sample + TRICKLE);
      if (rate > step) rate /= 1 + rate;
      // The pair is a state-variable filter, which stays exact with its poles so near 1.
      const high = sample - offset - low - band;
      low += step * band;
      band += step * high;
      output[n] = Math.abs(high) < NOTHING ? 0 : high;
    }
    this.rate = rate;
    this.offset = offset;
    this.low = low;
    this.band = band;
  }

  reset(): void {
    this.rate = 1;
    this.offset = this.low = this.band = 0;
  }
}
