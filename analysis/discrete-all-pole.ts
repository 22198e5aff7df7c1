// Discrete all-pole modelling (El-Jaroudi and Makhoul, 1991): the filter 1 / B(z) with the least
// Itakura-Saito distance from the peaks' powers Pₖ, and from nothing between them. At the minimum
//
//   R·b = h,     Rᵢⱼ = Σₖ wₖ·Pₖ·cos (i − j)ωₖ,     hᵢ = Re Σₖ wₖ·e^(−jωₖi) / B(ωₖ),
//
// and b moves part of the way to R⁻¹h at each step. A fifth of the weight goes to straight lines
// between the peaks, so that spare poles find no gap to ring in.
import { solveCholesky, solveFactored } from '../src/dsp/cholesky.js';
import { levinson, stepDown } from '../src/envelope/all-pole.js';
import type { Envelope, Layout } from '../src/envelope/envelope.js';
import { Level } from '../src/envelope/level.js';
import { Predictor } from '../src/envelope/predictor.js';
import { CirclePoints, circleMoments, circleValues } from '../src/kernels/circle.js';
import type { Method } from './estimator.js';
import { allPoleLayout } from './lpc.js';
import { PeakPicker, type Peaks, peakFraming } from './peaks.js';

const STEPS = 10;
const STEP_SIZE = 0.7;
const LINE_WEIGHT = 0.2;
/** With fewer, a needle of a pole fits between two of them. */
const LINE_POINTS_PER_POLE = 12;
/** 110 dB below the highest peak, which keeps R positive definite. */
const FLOOR = 1e-11;

export class DiscreteAllPole {
  /** The points on the lines, and then the peaks. */
  private readonly points: CirclePoints;
  private readonly weights: Float64Array;
  private readonly lines: Float64Array;
  private readonly lags: Float64Array;
  private readonly matrix: Float64Array;
  private readonly b: Float64Array;
  private readonly target: Float64Array;
  private readonly a: Float64Array;
  private readonly k: Float64Array;
  private readonly predictor: Predictor;

  constructor(layout: Layout, mostPeaks: number) {
    const { size } = layout;
    this.lines = new Float64Array(LINE_POINTS_PER_POLE * size + 1);
    this.weights = new Float64Array(this.lines.length + mostPeaks);
    this.points = new CirclePoints(this.weights.length);
    for (let n = 0, last = this.lines.length - 1; n <= last; n++) {
      this.points.add((Math.PI * n) / last);
      this.weights[n] = LINE_WEIGHT / last / (n % last ? 1 : 2);
    }
    this.lags = new Float64Array(size + 1);
    this.matrix = new Float64Array((size + 1) ** 2);
    this.b = new Float64Array(size + 1);
    this.target = new Float64Array(size + 1);
    this.a = new Float64Array(size);
    this.k = new Float64Array(size);
    this.predictor = new Predictor(layout);
  }

  /** The envelope passes through the peaks, and is stable. */
  fit(peaks: Peaks, envelope: Envelope): void {
    const { lags, matrix, a, b, k, target } = this;
    const highest = this.correlate(peaks);
    let gain = Math.sqrt(levinson(lags, a, k));
    b[0] = 1 / gain;
    for (let i = 0; i < a.length; i++) b[i + 1] = -a[i] / gain;
    for (let i = 0; i < b.length; i++) {
      for (let j = 0; j <= i; j++) matrix[i * b.length + j] = lags[i - j];
    }
    for (let step = 0; step < STEPS; step++) {
      this.findResponse();
      if (step > 0) solveFactored(matrix, target, b.length);
      else if (!solveCholesky(matrix, target, b.length)) break;
      for (let i = 0; i < b.length; i++) b[i] += STEP_SIZE * (target[i] - b[i]);
      for (let i = 0; i < a.length; i++) a[i] = -b[i + 1] / b[0];
      // The minimum is stable, but a step on the way need not be.
      if (!stepDown(a, a)) continue;
      k.set(a);
      gain = 1 / Math.abs(b[0]);
    }
    this.predictor.write(k, envelope.values);
    envelope.gain = gain * Math.exp(highest);
  }

  /** Fills `lags` for powers relative to the highest peak's, whose level it returns. */
  private correlate(peaks: Peaks): number {
    const { points, weights, lines } = this;
    const { omegas, levels, count } = peaks;
    let highest = -Infinity;
    points.count = lines.length;
    for (let k = 0; k < count; k++) {
      highest = Math.max(highest, levels[k]);
      points.add(omegas[k]);
    }
    weights.fill((1 - LINE_WEIGHT) / count, lines.length, points.count);
    peaks.connect(lines);
    for (let n = 0; n < points.count; n++) {
      const level = n < lines.length ? lines[n] : levels[n - lines.length];
      points.re[n] = weights[n] * (Math.exp(2 * (level - highest)) + FLOOR);
      points.im[n] = 0;
    }
    circleMoments(points, this.lags);
    return highest;
  }

  /** Fills `target` with h. */
  private findResponse(): void {
    const { points, weights, b } = this;
    const { re, im } = points;
    circleValues(b, b.length, points);
    for (let n = 0; n < points.count; n++) {
      const scale = weights[n] / (re[n] * re[n] + im[n] * im[n]);
      re[n] *= scale;
      im[n] *= -scale;
    }
    circleMoments(points, this.target);
  }
}

export const discreteAllPole: Method = {
  ...peakFraming,
  create(setup) {
    const layout = allPoleLayout(setup);
    const picker = new PeakPicker(setup);
    const fitter = new DiscreteAllPole(layout, picker.peaks.levels.length);
    const level = new Level(layout);
    return {
      layout,
      estimate(slice, envelope) {
        fitter.fit(picker.find(slice), envelope);
        level.setPower(envelope, slice.power);
      },
    };
  },
};
