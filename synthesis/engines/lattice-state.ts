// A direct form remembers its last p samples, and a lattice its p backward values. For given
// reflection coefficients, either follows from the other. Both functions work in place.
import type { Glide } from '../../src/kernels/filters/glide.js';

/** Runs the FIR lattice over the past samples. `work` is as long as the state. */
export function pastToLattice(
  { k, dk }: Glide,
  t: number,
  state: Float64Array,
  work: Float64Array,
): void {
  work.set(state);
  state.fill(0);
  for (let n = 0; n < work.length; n++) {
    for (let m = 0, f = work[n], b = f; m < state.length; m++) {
      const delayed = state[m];
      state[m] = b;
      b = delayed + (k[m] + t * dk[m]) * f;
      f += (k[m] + t * dk[m]) * delayed;
    }
  }
}

/** Runs the same lattice backwards in time, which loses one stage with each sample. */
export function latticeToPast({ k, dk }: Glide, t: number, state: Float64Array): void {
  for (let n = state.length - 1; n > 0; n--) {
    const sample = state[0];
    for (let m = 0, f = sample; m < n; m++) {
      state[m] = state[m + 1] - (k[m] + t * dk[m]) * f;
      f += (k[m] + t * dk[m]) * state[m];
    }
    state[n] = sample;
  }
}
