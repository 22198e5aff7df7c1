// The recursive structures as a plug-in runs them: every coefficient, product, sum and state is a
// 32-bit float, and nothing is fused. Rounding a 64-bit product or sum of two such floats gives
// exactly the 32-bit result. Each function returns a filter that starts from rest.

import { stepDown } from '../../src/envelope/kinds/all-pole.js';
import { SpecenvError } from '../../src/errors.js';
import { largestRadius, shownRadius } from '../../src/filter/poles.js';
import type { Stage } from '../../src/filter/stages.js';

/** Filters the first `count` samples in place. */
export type BlockFilter = (block: Float64Array, count: number) => void;

const round = Math.fround;

export function diverged(reason: string): never {
  throw new SpecenvError('unstable', `diverges: ${reason}`);
}

/** Such a filter would grow for ever, if only slowly, so it need not be run to find out. */
function checkPoles(a: Float32Array): void {
  const predictor = Float64Array.from(a.subarray(1), (value) => -value);
  if (stepDown(predictor, predictor)) return;
  const radius = largestRadius([Array.from(a)]);
  if (radius >= 1)
    diverged(`rounding the coefficients moves a pole out to radius ${shownRadius(radius)}`);
}

/** Transposed direct form II: one accumulator for each power of z⁻¹. */
export function directForm32(stage: Stage): BlockFilter {
  const order = Math.max(stage.a.length, stage.b.length) - 1;
  const [b, a, state] = [0, 1, 2].map(() => new Float32Array(order + 1));
  b.set(stage.b);
  a.set(stage.a);
  checkPoles(a.subarray(0, stage.a.length));
  const fed = stage.b.length - 1;
  return (block, count) => {
    for (let n = 0; n < count; n++) {
      const x = round(block[n]);
      const y = round(round(b[0] * x) + state[0]);
      for (let i = 0; i < fed; i++) {
        state[i] = round(state[i + 1] + round(b[i + 1] * x)) - round(a[i + 1] * y);
      }
      for (let i = fed; i < order; i++) state[i] = state[i + 1] - round(a[i + 1] * y);
      block[n] = y;
    }
  };
}

export function inSeries(filters: BlockFilter[]): BlockFilter {
  return (block, count) => {
    for (const filter of filters) filter(block, count);
  };
}

function reflections32(reflections: Float64Array): Float32Array {
  const k = Float32Array.from(reflections);
  if (k.some((value) => Math.abs(value) >= 1)) diverged('a reflection coefficient rounds to ±1');
  return k;
}

/** The two-multiplier all-pole lattice. */
export function lattice32(gain: number, reflections: Float64Array): BlockFilter {
  const k = reflections32(reflections);
  const backward = new Float32Array(k.length + 1);
  return (block, count) => {
    for (let n = 0; n < count; n++) {
      let forward = round(round(gain) * round(block[n]));
      for (let m = k.length - 1; m >= 0; m--) {
        forward = round(forward - round(k[m] * backward[m]));
        backward[m + 1] = backward[m] + round(k[m] * forward);
      }
      block[n] = backward[0] = forward;
    }
  };
}

/** The warped FIR lattice answers y with χ·y + r. One pass finds r, and one more takes in y. */
export function warpedLattice32(
  gain: number,
  reflections: Float64Array,
  warping: number,
): BlockFilter {
  if (warping === 0) return lattice32(gain, reflections);
  const k = reflections32(reflections);
  const lambda = round(warping);
  const [state, unused] = [0, 1].map(() => new Float32Array(k.length));
  const pass = (input: number, next: Float32Array): number => {
    let forward = input;
    let backward = input;
    for (let m = 0; m < k.length; m++) {
      const delayed = round(state[m] - round(lambda * backward));
      next[m] = backward + round(lambda * delayed);
      backward = round(delayed + round(k[m] * forward));
      forward = round(forward + round(k[m] * delayed));
    }
    return forward;
  };
  const chi = pass(1, unused);
  return (block, count) => {
    for (let n = 0; n < count; n++) {
      block[n] = round(round(round(round(gain) * round(block[n])) - pass(0, unused)) / chi);
      pass(block[n], state);
    }
  };
}
