// The autocorrelation method's predictor of a windowed frame, with white noise added at `floor`
// times its power.
//
// What is judged by its sound may ask for a `rounded` frame, which is several times faster. The frame
// is scaled and rounded to whole numbers whose differences d fit 16 bits, so that eight products take
// one instruction. Its lags follow exactly from theirs: r[k+1] = 2·r[k] − r[k−1] − Σ d[n]·d[n+k].
// The rounding is white noise 71 dB under the differences of 1,024 samples, so about 90 under a vowel.
import { levinson } from '../../envelope/kinds/all-pole.js';
import { KERNELS } from '../compiled/predict.js';
import { type Machine, simd } from '../machine.js';
import { multiply, vectorKernels } from '../vector.js';
import { autocorrelatePortable } from './autocorrelation.js';

interface Kernels {
  predict(...addressesAndNumbers: number[]): void;
}

/** √Σd², which leaves room for rounding under 2¹⁵, and so keeps every sum under 2³⁰. */
const DIFFERENCE_NORM = 32_700;
/** The rounding's share doubles with the frame's length, so longer frames are not rounded. */
const LONGEST_ROUNDED = 2048;

function round(x: Float64Array, out: Float64Array): void {
  let energy = x[x.length - 1] ** 2;
  for (let n = 0; n < x.length; n++) energy += (x[n] - (n ? x[n - 1] : 0)) ** 2;
  const scale = DIFFERENCE_NORM / Math.sqrt(energy);
  for (let n = 0; n < x.length; n++) out[n] = Math.round(x[n] * scale);
}

export class Prediction {
  /** The last frame's coefficients. `a` is filled only if it is `wanted`. */
  readonly a: Float64Array;
  readonly k: Float64Array;
  private readonly lags: Float64Array;
  private readonly whole: Float64Array | undefined;

  constructor(
    frameSize: number,
    order: number,
    private readonly floor: number,
    private readonly wanted: 'lpc' | 'reflection',
    rounded = false,
  ) {
    this.a = new Float64Array(order);
    this.k = new Float64Array(order);
    this.lags = new Float64Array(order + 1);
    this.whole = rounded && frameSize <= LONGEST_ROUNDED ? new Float64Array(frameSize) : undefined;
  }

  solvePortable(x: Float64Array): void {
    if (this.whole) round(x, this.whole);
    autocorrelatePortable(this.whole ?? x, this.lags);
    this.lags[0] *= 1 + this.floor;
    levinson(this.lags, this.a, this.k);
  }

  /** `x` is not silent. */
  solve(x: Float64Array): void {
    const machine = simd<Kernels>(KERNELS);
    if (machine) this.solveAt(machine, machine.put(x), x.length);
    else this.solvePortable(x);
  }

  /** Solves for x·window, and returns its energy. `spare` is as long as they are, and is spoilt. */
  solveUnder(x: Float64Array, window: Float64Array, spare: Float64Array): number {
    const vectors = vectorKernels();
    const machine = simd<Kernels>(KERNELS);
    if (!machine || !vectors) {
      const energy = multiply(x, window, spare);
      if (energy > 0) this.solvePortable(spare);
      return energy;
    }
    const frame = machine.put(x);
    const energy = vectors.multiplyVectors(frame, machine.put(window), x.length);
    if (energy > 0) this.solveAt(machine, frame, x.length);
    return energy;
  }

  private solveAt(machine: Machine<Kernels>, x: number, length: number): void {
    const { floor, k } = this;
    const both = this.wanted === 'lpc';
    const out = machine.reserve(2 * k.length);
    const work = machine.reserve(4 * k.length + 32);
    machine.run.predict(x, length, this.whole ? 1 : 0, floor, k.length, +both, out, work);
    machine.take(out, k);
    if (both) machine.take(out + 8 * k.length, this.a);
  }
}
