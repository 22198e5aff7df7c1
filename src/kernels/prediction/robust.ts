// Which way a frame pulls a predictor when its large errors count for little. With uᵢ = Dⁱ·u₀, the
// error e = u₀ − Σ aᵢ·uᵢ, weights w that sum to 1, and the limit c = 1.5·Σ w·|e|,
//
//   pulledᵢ₋₁ = Σ w·e·min(1, c² / e²)·uᵢ   for i from 1 to p,   then Σ w·u₀², Σ w·e² and Σ w·|e|.
//
// w is a Hann window, squared. u₀ is the frame x through 1 / (1 − λz⁻¹), and is zero before its start.
import { createWindow, energyOf } from '../../dsp/short-time/window.js';
import { KERNELS } from '../compiled/robust.js';
import { addressesOf } from '../tracking/addresses.js';
import { type Allocator, createWorkspace } from '../workspace.js';
import { autocorrelatePortable } from './autocorrelation.js';

type Kernels = Record<'centre' | 'autocorrelate' | 'pull', (...numbers: number[]) => void>;

/** The limit, in tenths. Lower rejects more of each pitch pulse, and more of what lies between. */
const OUTLIER_TENTHS = 15;
/** What the kernels may write past an array, beyond a workspace's own slack. */
const SPARE = 16;

function lay({ f64 }: Allocator, length: number, order: number) {
  return {
    frame: f64(length),
    window: f64(length),
    weights: f64(length),
    // Arrays lie in this order, so these are the zeros before `x`.
    past: f64(order + 4),
    x: f64(length),
    windowed: f64(length + SPARE).subarray(0, length),
    errors: f64(length),
    lags: f64(order + 1 + SPARE).subarray(0, order + 1),
    mean: f64(1),
    a: f64(order),
    delays: f64(order),
    pulled: f64(order + 3),
  };
}

type Arrays = ReturnType<typeof lay>;

/** The twin of the kernel, which also serves every warped frame. */
function pullPortably({ x, weights, a, errors, delays, pulled }: Arrays, lambda: number): void {
  const order = a.length;
  pulled.fill(0);
  for (let pass = 0; pass < 2; pass++) {
    const limit = (OUTLIER_TENTHS / 10) * pulled[order + 2];
    delays.fill(0);
    for (let n = 0, first = 0; n < x.length; n++) {
      first = x[n] + lambda * first;
      let error = pass ? errors[n] : first;
      if (pass) error *= weights[n] * (Math.abs(error) > limit ? (limit / error) ** 2 : 1);
      for (let i = 0, u = first; i < order; i++) {
        const delayed = delays[i] - lambda * u;
        delays[i] = u + lambda * delayed;
        u = delayed;
        if (pass) pulled[i] += error * u;
        else error -= a[i] * u;
      }
      if (pass) continue;
      errors[n] = error;
      pulled[order] += weights[n] * first * first;
      pulled[order + 1] += weights[n] * error * error;
      pulled[order + 2] += weights[n] * Math.abs(error);
    }
  }
}

export class RobustKernel {
  readonly arrays: Arrays;
  private readonly at: Record<keyof Arrays, number>;
  private readonly run: Kernels | undefined;

  constructor(
    length: number,
    order: number,
    private readonly lambda: number,
    portable = false,
  ) {
    const { run, arrays } = createWorkspace<Kernels, Arrays>(
      portable || lambda !== 0 ? undefined : KERNELS,
      (allocate) => lay(allocate, length, order),
    );
    this.run = run;
    this.arrays = arrays;
    this.at = addressesOf(arrays);
    const window = createWindow('hann', length);
    const energy = energyOf(window);
    arrays.window.set(window);
    arrays.weights.set(window.map((value) => (value * value) / energy));
  }

  /** From `frame` to its `mean`, to `x` without it, and to the `lags` of that under the window. */
  correlate(): void {
    const { run, at } = this;
    const { frame, window, x, windowed, lags, mean } = this.arrays;
    if (run) {
      run.centre(at.frame, at.window, x.length, at.x, at.windowed, at.mean);
      run.autocorrelate(at.windowed, x.length, at.lags, lags.length);
      return;
    }
    mean[0] = 0;
    for (let n = 0; n < x.length; n++) mean[0] += (2 * frame[n] * window[n]) / x.length;
    for (let n = 0; n < x.length; n++) {
      x[n] = frame[n] - mean[0];
      windowed[n] = x[n] * window[n];
    }
    autocorrelatePortable(windowed, lags);
  }

  /** From `x` and `a` to `pulled`. */
  pull(): void {
    const { run, at } = this;
    const { x, a } = this.arrays;
    if (!run) return pullPortably(this.arrays, this.lambda);
    run.pull(at.x, at.weights, x.length, at.a, a.length, at.errors, at.pulled, OUTLIER_TENTHS);
  }
}
