// Linear prediction by the covariance method (Atal and Hanauer, 1971): least squares over only those
// samples whose past lies in the frame, so a piece of pure ringing is predicted exactly. With
// uᵢ = Dⁱ·x, it solves Σⱼ φᵢⱼ·aⱼ = φᵢ₀, where φᵢⱼ = Σₙ uᵢ·uⱼ from n = p on. D loses no energy, so only
// φᵢ₀ needs sums: φᵢ₊₁,ⱼ₊₁ is φᵢⱼ plus what the two delays hold at the start, less that at the end.
import { solveCholesky, solveFactored } from '../../src/dsp/numerics/cholesky.js';
import { allPolePower } from '../../src/envelope/kinds/all-pole.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { Stabilizer } from '../../src/envelope/kinds/stabilizer.js';
import { SpecenvError } from '../../src/errors.js';
import { autocorrelate } from '../../src/kernels/prediction/autocorrelation.js';
import type { Method } from '../estimator.js';
import { allPoleLayout } from './lpc.js';

/** White noise 120 dB down settles the poles that a frame has no use for, and outweighs rounding. */
const FLOOR = 1e-12;

/** Fills φᵢ₀, and the state of each delay as it comes to sample p and as it leaves the frame. */
type Correlator = (
  x: Float64Array,
  sums: Float64Array,
  head: Float64Array,
  tail: Float64Array,
) => void;

const plainCorrelator: Correlator = (x, sums, head, tail) => {
  const order = head.length;
  autocorrelate(x, sums);
  for (let i = 0; i < order; i++) {
    for (let n = i; n < order; n++) sums[i] -= x[n] * x[n - i];
    head[i] = x[order - 1 - i];
    tail[i] = x[x.length - 1 - i];
  }
};

/** As in Burg's method, the frame is weighted by 1 / (1 − λz⁻¹), which leaves no tilt. */
function warpedCorrelator(lambda: number): Correlator {
  const scale = 1 / Math.sqrt(1 - lambda * lambda);
  return (x, sums, head, tail) => {
    sums.fill(0);
    tail.fill(0);
    for (let n = 0, weighted = 0; n < x.length; n++) {
      if (n === head.length) {
        head.set(tail);
        sums.fill(0);
      }
      weighted = x[n] + lambda * weighted;
      sums[0] += weighted * weighted;
      for (let i = 0, u = weighted; i < tail.length; i++) {
        const delayed = tail[i] - lambda * u;
        tail[i] = u + lambda * delayed;
        u = delayed;
        sums[i + 1] += u * weighted;
      }
    }
    for (let i = 0; i < tail.length; i++) {
      head[i] *= scale;
      tail[i] *= scale;
    }
  };
}

export const covariance: Method = {
  // The allpasses ring at a frame's abrupt start, so a warped frame is tapered after all.
  window: (lambda) => (lambda ? 'hann' : 'rectangular'),
  create(setup) {
    const layout = allPoleLayout(setup);
    const { size: order, lambda } = layout;
    if (2 * order > setup.frameSize) {
      const fault = `the covariance method needs a frame of at least twice its \`order\`, but they are ${setup.frameSize} and ${order}`;
      throw new SpecenvError('bad-option', fault);
    }
    const correlate = lambda ? warpedCorrelator(lambda) : plainCorrelator;
    const [head, tail, a, k] = [0, 1, 2, 3].map(() => new Float64Array(order));
    const sums = new Float64Array(order + 1);
    const matrix = new Float64Array(order * order);
    // A pole that had to be moved is made no narrower than the frame could show.
    const stabilizer = new Stabilizer(order, Math.exp(-1 / setup.frameSize));
    const predictor = new Predictor(layout);
    return {
      layout,
      work: 500 * order ** 2 + (lambda ? 3 * order * setup.frameSize : 0),
      estimate({ windowed, power }, envelope) {
        correlate(windowed, sums, head, tail);
        let largest = sums[0];
        for (let i = 0; i < order; i++) {
          for (let j = 0; j <= i; j++) {
            const before = j ? matrix[(i - 1) * order + j - 1] : sums[i];
            matrix[i * order + j] = before + head[i] * head[j] - tail[i] * tail[j];
          }
          largest = Math.max(largest, matrix[i * order + i]);
          a[i] = sums[i + 1];
        }
        for (let i = 0; i < order; i++) matrix[i * order + i] += FLOOR * largest;
        if (solveCholesky(matrix, a, order)) {
          // One round of refinement takes the noise's bias out of the poles that the frame does show.
          for (let i = 0; i < order; i++) k[i] = FLOOR * largest * a[i];
          solveFactored(matrix, k, order);
          for (let i = 0; i < order; i++) a[i] += k[i];
        } else a.fill(0);
        stabilizer.reflections(a, k);
        predictor.write(k, envelope.values);
        envelope.gain = Math.sqrt(power / allPolePower(k, lambda));
      },
    };
  },
};
