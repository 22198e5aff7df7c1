// Short recursions that watch a signal's level. Each keeps its coefficients and its memory in one
// `state` array, so that the result does not depend on how the signal is cut.
import type { Samples } from '../../audio.js';
import { KERNELS } from '../compiled/levels.js';
import { simd } from '../machine.js';

type Kernels = Record<'highPass' | 'stepEnergies', (...addressesAndCounts: number[]) => void>;

/** Keeps a fading state away from subnormal numbers, which are slow. */
const TRICKLE = 1e-100;
/** What a high-pass leaves below this is its own rounding or ringing, and becomes silence. */
const NOTHING = 1e-14;

/**
 * In place: takes out an offset that follows the input at `rate`, and then applies
 * y = gain·(x − 2·x₁ + x₂) + a1·y₁ + a2·y₂. The rate falls as 1/n, which is a plain mean, to `least`.
 * The state is [least, gain, a1, a2, rate, offset, x₁, x₂, y₁, y₂].
 */
export function highPass(samples: Float64Array, count: number, state: Float64Array): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const x = machine.put(samples, 0, count);
    const kept = machine.put(state);
    machine.run.highPass(x, count, kept);
    machine.take(x, samples, 0, count);
    return machine.take(kept, state);
  }
  for (let n = 0; n < count; n++) {
    const rate = state[4];
    state[5] = (1 - rate) * state[5] + (rate * samples[n] + TRICKLE);
    if (rate > state[0]) state[4] = rate / (1 + rate);
    const x = samples[n] - state[5];
    const curvature = x - state[6] - (state[6] - state[7]);
    const y = state[1] * curvature + TRICKLE + state[3] * state[9] + state[2] * state[8];
    state[7] = state[6];
    state[6] = x;
    state[9] = state[8];
    state[8] = y;
    samples[n] = Math.abs(y) < NOTHING ? 0 : y;
  }
}

/** A signal's energy in steps of equal length: whole, and as y = b0·x + b1·x₁ + a1·y₁ + a2·y₂. */
export class StepMeter {
  /** Σx² and Σy², for each step that the last call of `measure` ended. */
  readonly energies: Float64Array;
  /** [b0, b1, a1, a2, x₁, y₁, y₂, Σx², Σy²]. The first four are the caller's to set. */
  readonly state = new Float64Array(9);
  private filled = 0;

  /** It takes at most `capacity` samples at a time. */
  constructor(
    private readonly step: number,
    capacity: number,
  ) {
    this.energies = new Float64Array(2 * Math.ceil(capacity / step));
  }

  /** Returns how many steps these samples end. */
  measure(samples: Samples, from: number, count: number): number {
    const { step, filled, state, energies } = this;
    const ended = Math.floor((filled + count) / step);
    this.filled = (filled + count) % step;
    const machine = simd<Kernels>(KERNELS);
    if (machine) {
      const kept = machine.put(state);
      const out = machine.reserve(energies.length);
      machine.run.stepEnergies(machine.put(samples, from, count), count, step, filled, kept, out);
      machine.take(kept, state);
      machine.take(out, energies, 0, 2 * ended);
      return ended;
    }
    const recursive = state[2] !== 0 || state[3] !== 0;
    for (let n = 0, at = 0; n < count; n++) {
      const x = samples[from + n];
      let y = state[0] * x + state[1] * state[4];
      if (recursive) y = y + TRICKLE + state[3] * state[6] + state[2] * state[5];
      state[4] = x;
      state[6] = state[5];
      state[5] = y;
      state[7] += x * x;
      state[8] += y * y;
      if ((filled + n + 1) % step > 0) continue;
      energies[at++] = state[7];
      energies[at++] = state[8];
      state[7] = state[8] = 0;
    }
    return ended;
  }

  reset(): void {
    this.state.fill(0, 4);
    this.filled = 0;
  }
}
