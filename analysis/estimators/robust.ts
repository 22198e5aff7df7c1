// Linear prediction that pitch pulses do not sway (Lee, 1988). Least squares bends the poles towards
// the harmonics, to shrink the few large errors at the pulses. Here such errors count for little,
// so the ringing between them sets the poles. From the autocorrelation method's answer, each round
// takes the step a ← a + R⁻¹·Σ w·ψ(e)·u, with that method's own R: no matrix is built or solved.
import { createEnvelope } from '../../src/envelope/envelope.js';
import { allPolePower, raiseOrder, stepUp } from '../../src/envelope/kinds/all-pole.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { Stabilizer } from '../../src/envelope/kinds/stabilizer.js';
import { RobustKernel } from '../../src/kernels/prediction/robust.js';
import type { Method } from '../estimator.js';
import { allPoleLayout, lpcOverFloor, NOISE_FLOOR } from './lpc.js';

/** On synthetic vowels, a fourth round moves the formants by under 0.1%. */
const ROUNDS = 3;

/** The error's mean size over its rms. That of Gaussian noise is 0.8, and pulses lower it. */
const EVEN = 0.8;
const PULSED = 0.65;

export class RobustPredictor {
  readonly kernel: RobustKernel;
  /** a1…ap after `refine`. It need not be stable. */
  readonly a: Float64Array;
  private readonly lower: Float64Array;
  private readonly step: Float64Array;

  constructor(frameSize: number, order: number, lambda: number) {
    this.kernel = new RobustKernel(frameSize, order, lambda);
    this.a = this.kernel.arrays.a;
    this.lower = new Float64Array(order);
    this.step = new Float64Array(order);
  }

  /** `k` is the autocorrelation method's answer for the kernel's `x`. */
  refine(k: Float64Array, rounds: number): void {
    const { a, kernel, lower, step } = this;
    const { pulled } = kernel.arrays;
    const order = a.length;
    stepUp(k, a);
    for (let round = 0; round < rounds; round++) {
      kernel.pull();
      // With no pulses to leave out, as in noise or after a room, least squares is the better fit.
      const evenness = pulled[order + 2] / Math.sqrt(pulled[order + 1]);
      const trust = Math.min(1, (EVEN - evenness) / (EVEN - PULSED));
      if (!(trust > 0)) return;
      // R⁻¹ = Σ bₘ·bₘᵀ / Eₘ, over the backward predictors of each lower order and their errors.
      let error = pulled[order];
      let gained = 0;
      for (let m = 0; m < order; m++) {
        let along = pulled[m];
        for (let i = 0; i < m; i++) along -= lower[m - 1 - i] * pulled[i];
        const share = along / error;
        for (let i = 0; i < m; i++) step[i] -= share * lower[m - 1 - i];
        step[m] = share;
        gained += share * along;
        raiseOrder(lower, m, k);
        error *= 1 - k[m] * k[m];
      }
      if (!(gained > 0 && gained < Infinity)) return;
      // A step cannot gain more than the whole error. Where it claims to, R suits the frame badly.
      const scale = Math.min(trust, pulled[order + 1] / gained);
      for (let i = 0; i < order; i++) a[i] += scale * step[i];
    }
  }
}

export const robust: Method = {
  // Without it, poles go to the slope of the source, and half of a high voice's formants are misread.
  preemphasis: 0.97,
  removesOffset: true,
  create(setup) {
    const { frameSize } = setup;
    const layout = allPoleLayout(setup);
    const { size: order, lambda } = layout;
    const plain = lpcOverFloor({ ...setup, allPoleKind: 'reflection' }, NOISE_FLOOR);
    const start = createEnvelope(plain.layout);
    const refined = new RobustPredictor(frameSize, order, lambda);
    // No pole is left narrower than the frame could show, since it would take all of the power.
    const radius = Math.exp(-0.5 / frameSize);
    const stabilizer = new Stabilizer(order, radius);
    const predictor = new Predictor(layout);
    const k = new Float64Array(order);
    return {
      layout,
      work: 500 * order ** 2 + ROUNDS * order * frameSize * (lambda ? 6 : 0.3),
      estimate(slice, envelope) {
        const { a } = refined;
        plain.estimate(slice, start);
        refined.kernel.arrays.x.set(slice.samples);
        refined.refine(start.values, ROUNDS);
        stabilizer.reflections(a, k);
        for (let i = 0, scale = radius; i < order; i++, scale *= radius) a[i] *= scale;
        stabilizer.reflections(a, k);
        predictor.write(k, envelope.values);
        envelope.gain = Math.sqrt(slice.power / allPolePower(k, lambda));
      },
    };
  },
};
