// A gain that moves on a straight line in each of a row of equal steps.
import { KERNELS } from '../compiled/step-gain.js';
import { simd } from '../machine.js';

interface Kernels {
  stepGain(x: number, count: number, step: number, filled: number, gains: number): void;
}

export class StepGain {
  /** The gains at the edges of the steps, from the start of the one that the next sample is in. */
  private readonly gains: Float64Array;
  private known = 1;
  private filled = 0;

  /** It starts from silence, and takes at most `capacity` samples at a time. */
  constructor(
    private readonly step: number,
    capacity: number,
  ) {
    this.gains = new Float64Array(Math.ceil(capacity / step) + 3);
  }

  /** Sets the gain at the end of the next step that has none. */
  aim(gain: number): void {
    this.gains[this.known++] = gain;
  }

  /** In place. Every step that these samples touch has been aimed. */
  apply(channels: readonly Float64Array[], count: number): void {
    const { gains, step, filled } = this;
    if (!this.isUnity()) for (let c = 0; c < channels.length; c++) this.scale(channels[c], count);
    const ended = Math.floor((filled + count) / step);
    this.filled = (filled + count) % step;
    gains.copyWithin(0, ended, this.known);
    this.known -= ended;
  }

  /** The first `silent` samples, at most a step's worth, end a step that needs no aiming. */
  reset(silent: number): void {
    this.gains.fill(0);
    this.filled = silent && this.step - silent;
    this.known = silent ? 2 : 1;
  }

  private isUnity(): boolean {
    for (let i = 0; i < this.known; i++) if (this.gains[i] !== 1) return false;
    return true;
  }

  private scale(samples: Float64Array, count: number): void {
    const { gains, step, filled } = this;
    const machine = simd<Kernels>(KERNELS);
    if (machine) {
      const x = machine.put(samples, 0, count);
      machine.run.stepGain(x, count, step, filled, machine.put(gains));
      return machine.take(x, samples, 0, count);
    }
    for (let n = 0; n < count; n++) {
      const i = Math.floor((filled + n) / step);
      samples[n] *= gains[i] + ((gains[i + 1] - gains[i]) / step) * ((filled + n) % step);
    }
  }
}
