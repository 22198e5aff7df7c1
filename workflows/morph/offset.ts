// Parts a signal from its DC offset. An offset is no part of an envelope, and a filter that moves
// would turn it into thumps. It is found by three one-pole low-passes in a row, which let through
// −84 dB of 100 Hz. They begin as running means, so an offset that is there from the start is no step.
import type { Samples } from '../../src/audio.js';

const CUTOFF_HZ = 4;
/** Keeps the states away from subnormal numbers, which are slow, and lets silence be silence. */
const LEAST = 1e-100;

export class OffsetSplit {
  private readonly rate: number;
  private readonly states = new Float64Array(3);
  private count = 0;

  constructor(sampleRate: number) {
    this.rate = (2 * Math.PI * CUTOFF_HZ) / sampleRate;
  }

  /** Writes the two parts of `length` samples from `at`. They add up to the input. */
  run(input: Samples, at: number, length: number, rest: Float64Array, offset: Float64Array): void {
    const { states, rate } = this;
    let { count } = this;
    let a = states[0];
    let b = states[1];
    let c = states[2];
    for (let n = 0; n < length; n++) {
      const x = input[at + n];
      const step = count * rate < 2 ? 2 / (2 + count++) : rate;
      a += step * (x - a);
      b += step * (a - b);
      c += step * (b - c);
      if (Math.abs(a) + Math.abs(b) + Math.abs(c) < LEAST) a = b = c = 0;
      rest[n] = x - c;
      offset[n] = c;
    }
    states[0] = a;
    states[1] = b;
    states[2] = c;
    this.count = count;
  }

  reset(): void {
    this.states.fill(0);
    this.count = 0;
  }
}
