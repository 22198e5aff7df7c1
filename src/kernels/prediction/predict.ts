// The autocorrelation method's predictor of a windowed frame, with white noise added at `floor`
// times its power.
import { levinson } from '../../envelope/kinds/all-pole.js';
import { KERNELS } from '../compiled/predict.js';
import { simd } from '../machine.js';
import { autocorrelatePortable } from './autocorrelation.js';

interface Kernels {
  predict(...addressesAndNumbers: number[]): void;
}

/** Over noise this strong, about 40 dB down, 32-bit sums move even a pure tone's envelope by under 0.1 dB. */
const HIGH_FLOOR = 9e-5;

export class Prediction {
  /** The last frame's coefficients. `a` is filled only if it is `wanted`. */
  readonly a: Float64Array;
  readonly k: Float64Array;
  private readonly lags: Float64Array;

  constructor(
    order: number,
    private readonly floor: number,
    private readonly wanted: 'lpc' | 'reflection',
  ) {
    this.a = new Float64Array(order);
    this.k = new Float64Array(order);
    this.lags = new Float64Array(order + 1);
  }

  solvePortable(x: Float64Array): void {
    autocorrelatePortable(x, this.lags);
    this.lags[0] *= 1 + this.floor;
    levinson(this.lags, this.a, this.k);
  }

  /** `power` is roughly the frame's, and brings it into the range of 32 bits. */
  solve(x: Float64Array, power: number): void {
    const machine = simd<Kernels>(KERNELS);
    if (!machine) return this.solvePortable(x);
    const { floor, k } = this;
    const both = this.wanted === 'lpc';
    const scale = floor >= HIGH_FLOOR ? 1 / Math.sqrt(power) : 0;
    const out = machine.reserve(2 * k.length);
    const work = machine.reserve(4 * k.length + 32);
    machine.run.predict(machine.put(x), x.length, scale, floor, k.length, +both, out, work);
    machine.take(out, k);
    if (both) machine.take(out + 8 * k.length, this.a);
  }
}
