// Takes from the modulator what lies below hearing, so that an offset or a rumble cannot play the
// carrier. It is a third-order Butterworth high-pass: one real pole, and a pair with Q = 1.

/** 50 Hz loses under 0.1 dB, and 10 Hz loses 24. */
const CUTOFF_HZ = 25;
/** Keeps a fading state away from subnormal numbers, which are slow. */
const TRICKLE = 1e-100;
/** What is left below this is the filter's own rounding or ringing, and becomes silence. */
const NOTHING = 1e-14;

export class RumbleFilter {
  private readonly step: number;
  /** The pair's y = g·(x − 2·x₁ + x₂) + a1·y₁ + a2·y₂, with a gain of 1 at half the rate. */
  private readonly a1: number;
  private readonly a2: number;
  /** The real pole begins as a plain mean, so that an offset from the very start is no step. */
  private rate = 1;
  private offset = 0;
  private x1 = 0;
  private x2 = 0;
  private y1 = 0;
  private y2 = 0;

  constructor(sampleRate: number) {
    this.step = (2 * Math.PI * CUTOFF_HZ) / sampleRate;
    this.a1 = 2 * Math.exp(-this.step / 2) * Math.cos((this.step * Math.sqrt(3)) / 2);
    this.a2 = -Math.exp(-this.step);
  }

  /** In place. */
  run(samples: Float64Array, count: number): void {
    const { step, a1, a2 } = this;
    const gain = (1 + a1 - a2) / 4 / (1 - step / 2);
    let { rate, offset, x1, x2, y1, y2 } = this;
    for (let n = 0; n < count; n++) {
      offset = (1 - rate) * offset + (rate * samples[n] + TRICKLE);
      if (rate > step) rate /= 1 + rate;
      const x = samples[n] - offset;
      const y = gain * (x - x1 - (x1 - x2)) + TRICKLE + a2 * y2 + a1 * y1;
      x2 = x1;
      x1 = x;
      y2 = y1;
      y1 = y;
      samples[n] = Math.abs(y) < NOTHING ? 0 : y;
    }
    this.rate = rate;
    this.offset = offset;
    this.x1 = x1;
    this.x2 = x2;
    this.y1 = y1;
    this.y2 = y2;
  }

  reset(): void {
    this.rate = 1;
    this.offset = this.x1 = this.x2 = this.y1 = this.y2 = 0;
  }
}
