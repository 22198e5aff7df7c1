// Takes from the modulator what lies below hearing, so that an offset or a rumble cannot play the
// carrier. It is a third-order Butterworth high-pass: one real pole, and a pair with Q = 1.
import { highPass } from '../../../src/kernels/samples/levels.js';

/** 50 Hz loses under 0.1 dB, and 10 Hz loses 24. */
const CUTOFF_HZ = 25;

export class RumbleFilter {
  private readonly start: Float64Array;
  private readonly state: Float64Array;

  constructor(sampleRate: number) {
    const corner = (2 * Math.PI * CUTOFF_HZ) / sampleRate;
    const a1 = 2 * Math.exp(-corner / 2) * Math.cos((corner * Math.sqrt(3)) / 2);
    const a2 = -Math.exp(-corner);
    const gain = ((1 + a1 - a2) / 4) * ((1 - corner / 2) / (1 - corner));
    // The real pole begins as a plain mean, so that an offset from the very start is no step.
    this.start = Float64Array.of(corner, gain, a1, a2, 1, 0, 0, 0, 0, 0);
    this.state = this.start.slice();
  }

  /** In place. */
  run(samples: Float64Array, count: number): void {
    highPass(samples, count, this.state);
  }

  reset(): void {
    this.state.set(this.start);
  }
}
