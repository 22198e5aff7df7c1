// Burg's method: each k minimises the sum of the forward and backward errors inside the frame,
// k = −2·Σ f·b / Σ(f² + b²), so it needs no taper.

import { allocateChannels } from '../../src/audio.js';
import { allPolePower } from '../../src/envelope/kinds/all-pole.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { burgReflections } from '../../src/kernels/prediction/burg.js';
import type { Method } from '../estimator.js';
import { allPoleLayout, NOISE_FLOOR } from './lpc.js';

type Solver = (x: Float64Array, k: Float64Array) => void;

function plainSolver(frameSize: number, order: number): Solver {
  const work = allocateChannels(2, frameSize + 2 * order + 1);
  return (x, k) => burgReflections(x, NOISE_FLOOR, k, work);
}

/** Runs the warped lattice itself, on the frame weighted by 1 / (1 − λz⁻¹). */
function warpedSolver(frameSize: number, lambda: number): Solver {
  const forward = new Float64Array(frameSize);
  const backward = new Float64Array(frameSize);
  return (x, k) => {
    let floor = 0;
    for (let n = 0, sum = 0; n < frameSize; n++) {
      sum = x[n] + lambda * sum;
      forward[n] = backward[n] = sum;
      floor += NOISE_FLOOR * sum * sum;
    }
    for (let m = 0, previous = 0; m < k.length; m++) {
      let cross = 0;
      let energy = floor;
      for (let n = 0, state = 0; n < frameSize; n++) {
        const f = forward[n] + previous * backward[n];
        const b = backward[n] + previous * forward[n];
        const delayed = state - lambda * b;
        state = lambda * state + (1 - lambda * lambda) * b;
        forward[n] = f;
        backward[n] = delayed;
        cross += f * delayed;
        energy += f * f + delayed * delayed;
      }
      previous = k[m] = (-2 * cross) / energy;
    }
  };
}

export const burg: Method = {
  // The allpasses ring at a frame's abrupt start, so a warped frame is tapered after all.
  window: (lambda) => (lambda ? 'hann' : 'rectangular'),
  create(setup) {
    const layout = allPoleLayout(setup);
    const { size: order, lambda } = layout;
    const solve = lambda
      ? warpedSolver(setup.frameSize, lambda)
      : plainSolver(setup.frameSize, order);
    const k = new Float64Array(order);
    const predictor = new Predictor(layout);
    return {
      layout,
      work: (lambda ? 3 : 0.1) * order * setup.frameSize,
      estimate({ windowed, power }, envelope) {
        solve(windowed, k);
        predictor.write(k, envelope.values);
        envelope.gain = Math.sqrt(power / allPolePower(k, lambda));
      },
    };
  },
};
