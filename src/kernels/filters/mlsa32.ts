// The fixed filter of mlsa.ts as a plug-in would run it: every coefficient, product, sum and state
// is a 32-bit float, and nothing is fused. It is for measuring what that costs in accuracy.
import { KERNELS } from '../compiled/mlsa32.js';
import { createWorkspace, type Workspace } from '../workspace.js';
import type { MlsaShape } from './mlsa.js';

interface Kernels {
  mlsaStage32(...addressesAndNumbers: number[]): void;
}

type Arrays = Record<'b' | 'weights' | 'x' | 'v', Float32Array> & { states: Float32Array[] };

const LANES = 16;
const CHUNK = 128;
/** A decay is ended here, 500 dB down, before it reaches the slow denormal numbers. */
const LEAST = 1e-25;
const round = Math.fround;

function stagePortable(
  { b, weights, x, v }: Arrays,
  lambda: number,
  state: Float32Array,
  count: number,
): void {
  for (let n = 0; n < count; n++) {
    let odd = 0;
    let even = 0;
    for (let l = 0; l < LANES; l++) {
      let d = state[l];
      v[l] = b[0] * d;
      for (let m = 1, at = l + LANES; m < b.length; m++, at += LANES) {
        const next = round(state[at] - round(lambda * d));
        state[at] = d + round(lambda * next);
        d = next;
        v[l] += round(b[m] * d);
      }
      if (l % 2) even = round(even + v[l]);
      else odd = round(odd + v[l]);
    }
    for (let l = 0, before = round(round(x[n] + odd) - even); l < LANES; before = v[l++]) {
      state[l] = round(lambda * state[l]) + round(weights[l] * before);
    }
    x[n] += 2 * odd;
  }
}

export class Mlsa32 {
  private readonly space: Workspace<Kernels, Arrays>;
  private readonly lambda: number;
  private gain = 1;

  constructor({ lambda, stages, weights }: MlsaShape, taps: number, portable = false) {
    const rows = Math.max(1, taps);
    this.lambda = round(lambda);
    this.space = createWorkspace(portable ? undefined : KERNELS, ({ f32 }) => ({
      b: f32(rows),
      weights: f32(LANES),
      x: f32(CHUNK),
      v: f32(LANES),
      states: Array.from({ length: stages }, () => f32(LANES * rows)),
    }));
    this.space.arrays.weights.set(weights);
  }

  /** Takes b1…bp, and comes to rest. */
  load(gain: number, b: Float64Array): void {
    this.gain = round(gain);
    this.space.arrays.b.set(b);
    for (const state of this.space.arrays.states) state.fill(0);
  }

  /** Filters the first `count` samples in place. */
  run(block: Float64Array, count: number): void {
    const { lambda, gain, space } = this;
    const { b, weights, x, v, states } = space.arrays;
    for (let at = 0; at < count; at += CHUNK) {
      const part = Math.min(CHUNK, count - at);
      for (let n = 0; n < part; n++) x[n] = gain * round(block[at + n]);
      for (const state of states) {
        if (space.run) {
          const [taps, scales, memory, samples, outputs] = [b, weights, state, x, v].map(
            (array) => array.byteOffset,
          );
          space.run.mlsaStage32(taps, b.length, scales, lambda, memory, samples, part, outputs);
        } else stagePortable(space.arrays, lambda, state, part);
        for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < LEAST * gain) state[i] = 0;
      }
      block.set(x.subarray(0, part), at);
    }
  }
}
