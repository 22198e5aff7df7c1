// exp F(z) as stages of the Padé approximant P(F / S) / P(−F / S), with S the number of stages and
//
//   F = Σ bₘ·Φ·Dᵐ⁻¹,   Φ = (1 − λ²)·z⁻¹ / (1 − λz⁻¹),   P(w) = Σ Aₗ·wˡ.
//
// A stage is a chain of copies of F. With vₗ = Aₗ·(F / S)ˡ·u, its input is x = u − odd + even and its
// output y = u + odd + even, where odd and even are the sums of the vₗ. `state` holds, for each eight
// copies, a row for Φ and then a row for each allpass.
import { KERNELS } from '../compiled/mlsa.js';
import { simd } from '../machine.js';
import { flushDenormals, type Glide, type GlideKernels, putTimes } from './glide.js';

type Kernels = Pick<GlideKernels, 'ramp'> & { mlsaStages(...addressesAndNumbers: number[]): void };

/** How many copies of F share a row of the state. */
const LANES = 8;

export interface MlsaShape {
  lambda: number;
  stages: number;
  /** (1 − λ²)·Aₗ / (S·Aₗ₋₁) for each copy. Their number, the Padé order, is a multiple of LANES. */
  weights: Float64Array;
}

/** The taps b1…bp are the glide's `k`, and its gain is left to the caller. */
export function mlsaPortable(
  { lambda, stages, weights }: MlsaShape,
  { k: b, dk: db, offset, step }: Glide,
  state: Float64Array,
  x: Float64Array,
  count: number,
): void {
  const order = weights.length;
  for (let n = 0; n < count; n++) {
    const t = (offset + n) * step;
    for (let stage = 0; stage < stages; stage++) {
      const start = stage * order * b.length;
      let odd = 0;
      let even = 0;
      let before = 0;
      for (let l = 0; l < order; l++) {
        const first = start + (l - (l % LANES)) * b.length + (l % LANES);
        let d = state[first];
        let v = (b[0] + t * db[0]) * d;
        state[first] = lambda * d + weights[l] * before;
        for (let m = 1, at = first + LANES; m < b.length; m++, at += LANES) {
          const next = state[at] - lambda * d;
          state[at] = d + lambda * next;
          d = next;
          v += (b[m] + t * db[m]) * d;
        }
        if (l % 2) even += v;
        else odd += v;
        before = v;
      }
      state[start] += weights[0] * (x[n] + odd - even);
      x[n] += 2 * odd;
    }
  }
}

/** Filters the first `count` samples of `x` in place. There is at least one tap. */
export function runMlsa(
  shape: MlsaShape,
  glide: Glide,
  state: Float64Array,
  x: Float64Array,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) mlsaPortable(shape, glide, state, x, count);
  else {
    const { lambda, stages, weights } = shape;
    const taps = glide.k.length;
    const order = weights.length;
    const memory = machine.put(state);
    const samples = machine.put(x, 0, count);
    machine.run.mlsaStages(
      machine.put(glide.k),
      machine.put(glide.dk),
      taps,
      machine.put(weights),
      order,
      stages,
      lambda,
      memory,
      samples,
      putTimes(machine, glide, count),
      count,
      machine.reserve(taps + order + 4),
    );
    machine.take(samples, x, 0, count);
    machine.take(memory, state);
  }
  flushDenormals(state);
}
