// Which way a frame pulls a predictor when its large errors count for little. With uᵢ = Dⁱ·u₀, the
// error e = u₀ − Σ aᵢ·uᵢ, weights w that sum to 1, and the limit c = 1.5·Σ w·|e|,
//
//   outᵢ₋₁ = Σ w·e·min(1, c² / e²)·uᵢ   for i from 1 to p,   then Σ w·u₀², Σ w·e² and Σ w·|e|.
//
// u₀ is the frame through 1 / (1 − λz⁻¹), and is zero before its start.
import { KERNELS } from '../compiled/robust.js';
import { simd } from '../machine.js';

interface Kernels {
  pull(...addressesAndCounts: number[]): void;
}

/** The limit, in tenths. Lower rejects more of each pitch pulse, and more of what lies between. */
const OUTLIER_TENTHS = 15;

/** Room for `pull`, for frames of one length. */
export interface PullWork {
  errors: Float64Array;
  delays: Float64Array;
}

/** The twin of the kernel, which also serves every warped frame. */
export function pullPortably(
  x: Float64Array,
  weights: Float64Array,
  a: Float64Array,
  lambda: number,
  out: Float64Array,
  { errors, delays }: PullWork,
): void {
  const order = a.length;
  out.fill(0);
  for (let pass = 0; pass < 2; pass++) {
    const limit = (OUTLIER_TENTHS / 10) * out[order + 2];
    delays.fill(0);
    for (let n = 0, first = 0; n < x.length; n++) {
      first = x[n] + lambda * first;
      let error = pass ? errors[n] : first;
      if (pass) error *= weights[n] * (Math.abs(error) > limit ? (limit / error) ** 2 : 1);
      for (let i = 0, u = first; i < order; i++) {
        const delayed = delays[i] - lambda * u;
        delays[i] = u + lambda * delayed;
        u = delayed;
        if (pass) out[i] += error * u;
        else error -= a[i] * u;
      }
      if (pass) continue;
      errors[n] = error;
      out[order] += weights[n] * first * first;
      out[order + 1] += weights[n] * error * error;
      out[order + 2] += weights[n] * Math.abs(error);
    }
  }
}

export function pull(
  x: Float64Array,
  weights: Float64Array,
  a: Float64Array,
  lambda: number,
  out: Float64Array,
  work: PullWork,
): void {
  const machine = lambda === 0 ? simd<Kernels>(KERNELS) : undefined;
  if (!machine) return pullPortably(x, weights, a, lambda, out, work);
  const { length } = x;
  const before = machine.reserve(a.length + 4);
  const frame = machine.put(x);
  const shares = machine.put(weights);
  const predictor = machine.put(a);
  const errors = machine.reserve(length);
  const sums = machine.reserve(out.length + 1);
  const { heap } = machine;
  heap.fill(0, before >>> 3, frame >>> 3);
  heap[(frame >>> 3) + length] = heap[(shares >>> 3) + length] = 0;
  machine.run.pull(frame, shares, length, predictor, a.length, errors, sums, OUTLIER_TENTHS);
  machine.take(sums, out);
}
