// Burg's method: each k minimises the sum of the forward and backward errors inside the frame,
// k = −2·Σ f·b / Σ(f² + b²), so it needs no taper. Unwarped, the sums come from the
// autocorrelation and the frame's two edges (Vos, "A fast implementation of Burg's method", 2013).
import { allPolePower } from '../src/envelope/all-pole.js';
import { Predictor } from '../src/envelope/predictor.js';
import { autocorrelate } from '../src/kernels/autocorrelation.js';
import type { Method } from './estimator.js';
import { allPoleLayout, NOISE_FLOOR } from './lpc.js';

type Solver = (x: Float64Array, k: Float64Array) => void;

/** A frame that is predicted this well, 120 dB, leaves only rounding for further stages. */
const LEAST_ERROR = 1e-12;

function plainSolver(order: number): Solver {
  const lags = new Float64Array(order + 2);
  // A's coefficients with the leading 1; the error covariance matrix times A; its last row, reversed.
  const [a, g, row] = [0, 0, 0].map(() => new Float64Array(order + 2));
  return (x, k) => {
    const last = x.length - 1;
    autocorrelate(x, lags);
    k.fill(0);
    a.fill(0)[0] = 1;
    g[0] = 2 * lags[0] * (1 + NOISE_FLOOR) - x[0] ** 2 - x[last] ** 2;
    g[1] = row[0] = 2 * lags[1];
    for (let m = 1, error = 1; m <= order; m++) {
      let cross = 0;
      let energy = 0;
      for (let i = 0; i < m; i++) {
        cross += a[i] * g[m - i];
        energy += a[i] * g[i];
      }
      const next = -cross / energy;
      error *= 1 - next * next;
      if (!(error > LEAST_ERROR)) return;
      k[m - 1] = next;
      for (let i = 0, j = m; i <= j; i++, j--) {
        const near = a[i];
        const nearG = g[i];
        a[i] += next * a[j];
        g[i] += next * g[j];
        if (i === j) break;
        a[j] += next * near;
        g[j] += next * nearG;
      }
      let head = 0;
      let tail = 0;
      let corner = 0;
      for (let i = m; i >= 0; i--) {
        row[i] = i ? row[i - 1] - x[i - 1] * x[m] - x[last + 1 - i] * x[last - m] : 2 * lags[m + 1];
        head += x[m - i] * a[i];
        tail += x[last - m + i] * a[i];
        corner += row[i] * a[i];
      }
      for (let i = 0; i <= m; i++) g[i] -= x[m - i] * head + x[last - m + i] * tail;
      g[m + 1] = corner;
    }
  };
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
    const solve = lambda ? warpedSolver(setup.frameSize, lambda) : plainSolver(order);
    const k = new Float64Array(order);
    const predictor = new Predictor(layout);
    return {
      layout,
      estimate({ windowed, power }, envelope) {
        solve(windowed, k);
        predictor.write(k, envelope.values);
        envelope.gain = Math.sqrt(power / allPolePower(k, lambda));
      },
    };
  },
};
