// g / A(D(z)) by the all-pole lattice, and its inverse by the FIR lattice. A stage takes the forward
// value f and the backward value b, passes b through D to get d, and gives f + k·d and d + k·f.
// With λ = 0, D is a plain delay. `state` holds one value for each stage.
import type { Samples } from '../../audio.js';
import { KERNELS } from '../compiled/lattice.js';
import { simd } from '../machine.js';
import { flushDenormals, type Glide, type GlideKernels, putTimes } from './glide.js';

type Lattice = (...addressesAndNumbers: number[]) => void;
type Kernels = GlideKernels &
  Record<'latticeIir' | 'latticeFir' | 'warpedIir' | 'warpedFir' | 'steepLattice', Lattice>;

export interface LatticeShape {
  lambda: number;
  inverse: boolean;
}

/** The FIR lattice's answer to `x`, with its state scaled by `memory`, and moved on if `keep`. */
function firSample(
  glide: Glide,
  t: number,
  lambda: number,
  state: Float64Array,
  x: number,
  memory: number,
  keep: boolean,
): number {
  let f = x;
  let b = x;
  for (let m = 0; m < state.length; m++) {
    const k = glide.k[m] + t * glide.dk[m];
    const d = memory * state[m] - lambda * b;
    if (keep) state[m] = b + lambda * d;
    b = d + k * f;
    f += k * d;
  }
  return f;
}

/**
 * Stage m's state weighs 1 / Π(1 − k²), over the stages below it. Where that weight grows by the
 * next sample, the state shrinks to match, as in a normalised lattice, which cannot gain energy.
 */
function keepEnergy({ k, dk, step }: Glide, t: number, state: Float64Array): void {
  const next = Math.min(1, t + step);
  for (let m = 1, ratio = 1; m < state.length; m++) {
    ratio *= (1 - (k[m - 1] + next * dk[m - 1]) ** 2) / (1 - (k[m - 1] + t * dk[m - 1]) ** 2);
    if (ratio < 1) state[m] *= Math.sqrt(ratio);
  }
}

/** The FIR lattice gives χ·y + r, so the all-pole filter's output is y = (g·x − r) / χ. */
export function latticePortable(
  { lambda, inverse }: LatticeShape,
  glide: Glide,
  state: Float64Array,
  input: Samples,
  output: Samples,
  at: number,
  count: number,
): void {
  for (let n = 0; n < count; n++) {
    const t = (glide.offset + n) * glide.step;
    const gain = glide.gain + t * glide.gainRise;
    let y = input[at + n];
    if (!inverse) {
      const chi = lambda ? firSample(glide, t, lambda, state, 1, 0, false) : 1;
      y = (gain * y - firSample(glide, t, lambda, state, 0, 1, false)) / chi;
    }
    const residual = firSample(glide, t, lambda, state, y, 1, true);
    output[at + n] = inverse ? residual / gain : y;
    if (glide.steep) keepEnergy(glide, t, state);
  }
  flushDenormals(state);
}

/** Filters `count` samples, at least one, from `at`. Input and output may be one array. */
export function lattice(
  shape: LatticeShape,
  glide: Glide,
  state: Float64Array,
  input: Samples,
  output: Samples,
  at: number,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return latticePortable(shape, glide, state, input, output, at, count);
  const { lambda, inverse } = shape;
  const { run } = machine;
  const order = state.length;
  const k = machine.put(glide.k);
  const dk = machine.put(glide.dk);
  const memory = machine.put(state);
  const x = machine.put(input, at, count);
  const t = putTimes(machine, glide, count);
  const work = machine.reserve(count + 3 * order + 20);
  if (!inverse) run.applyGain(x, t, count, glide.gain, glide.gainRise, 0);
  if (glide.steep)
    run.steepLattice(k, dk, memory, order, x, t, count, work, lambda, glide.step, inverse ? 1 : 0);
  else if (inverse && lambda) run.warpedFir(k, dk, memory, order, x, t, count, work, lambda);
  else if (inverse) run.latticeFir(k, dk, memory, order, x, t, count, work);
  else if (lambda) run.warpedIir(k, dk, memory, order, x, t, count, work, lambda);
  else run.latticeIir(k, dk, memory, order, x, t, count, work);
  if (inverse) run.applyGain(x, t, count, glide.gain, glide.gainRise, 1);
  machine.take(x, output, at, count);
  machine.take(memory, state);
  flushDenormals(state);
}
