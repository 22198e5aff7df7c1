// Discrete all-pole modelling (El-Jaroudi and Makhoul, 1991): the filter 1 / B(z) with the least
// Itakura-Saito distance from the peaks' powers Pₖ, and from nothing between them. At the minimum
//
//   R·b = h,     Rᵢⱼ = Σₖ wₖ·Pₖ·cos (i − j)ωₖ,     hᵢ = Re Σₖ wₖ·e^(−jωₖi) / B(ωₖ),
//
// and b moves part of the way to R⁻¹h at each step. A fifth of the weight goes to straight lines
// between the peaks, so that spare poles find no gap to ring in. The points on those lines are
// evenly spaced, so their part of each sum is an FFT.
import { solveCholesky, solveFactored } from '../../src/dsp/numerics/cholesky.js';
import type { Envelope, Layout } from '../../src/envelope/envelope.js';
import { levinson, stepDown } from '../../src/envelope/kinds/all-pole.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { Level } from '../../src/envelope/level.js';
import { CirclePoints, circleMoments, circleValues } from '../../src/kernels/spectra/circle.js';
import {
  createSpectrum,
  fftSizeFor,
  forwardFft,
  inverseEvenFft,
  inverseFft,
} from '../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';
import { exponential } from '../../src/kernels/vector.js';
import type { Method } from '../estimator.js';
import { PeakPicker, type Peaks, peakFraming } from '../frames/peaks.js';
import { allPoleLayout } from './lpc.js';

/** Enough to settle: 30 change the bench's errors by 0.02 dB, and 3 lose 0.05 dB on its vowels. */
const STEPS = 8;
/** A whole step overshoots and swings about the minimum, and a short one needs more of them. */
const STEP_SIZE = 0.7;
/** At 0.02 recorded voices lose 0.2 dB to stray poles, and at 0.5 all-pole vowels lose 0.1 dB. */
const LINE_WEIGHT = 0.2;
/** With fewer, a needle of a pole fits between two of them. */
const LINE_POINTS_PER_POLE = 10;
/** 110 dB below the highest peak, which keeps R positive definite. */
const FLOOR = 1e-11;

/** Replaces each of the first `count` values B with weight / B, or with its conjugate. */
function invert({ re, im }: Spectrum, count: number, weight: number, conjugate: boolean): void {
  const sign = conjugate ? 1 : -1;
  for (let n = 0; n < count; n++) {
    const scale = weight / (re[n] * re[n] + im[n] * im[n]);
    re[n] *= scale;
    im[n] *= sign * scale;
  }
}

export class DiscreteAllPole {
  private readonly points: CirclePoints;
  private readonly lines: Spectrum;
  /** The lines' part of a sum. */
  private readonly part: Float64Array;
  private readonly lags: Float64Array;
  private readonly matrix: Float64Array;
  private readonly b: Float64Array;
  private readonly target: Float64Array;
  private readonly a: Float64Array;
  private readonly k: Float64Array;
  private readonly predictor: Predictor;

  constructor(layout: Layout, mostPeaks: number) {
    const { size } = layout;
    this.points = new CirclePoints(mostPeaks);
    this.lines = createSpectrum(fftSizeFor(2 * LINE_POINTS_PER_POLE * size));
    this.part = new Float64Array(size + 1);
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
    // The lines' own predictor is a start with no pole locked on to a peak.
    let gain = Math.sqrt(levinson(this.part, a, k));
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

  /** Fills `lags` and `part` for powers relative to the highest peak's, whose level it returns. */
  private correlate(peaks: Peaks): number {
    const { points, part, lags } = this;
    const { omegas, levels, count } = peaks;
    let highest = -Infinity;
    for (let k = 0; k < count; k++) highest = Math.max(highest, levels[k]);
    points.count = 0;
    for (let k = 0; k < count; k++) {
      points.add(omegas[k]);
      points.re[k] = ((1 - LINE_WEIGHT) / count) * Math.exp(2 * (levels[k] - highest));
      points.im[k] = 0;
    }
    circleMoments(points, lags);
    const powers = this.lines.re;
    peaks.connect(powers);
    for (let n = 0; n < powers.length; n++) powers[n] -= highest;
    exponential(powers, powers, 2);
    inverseEvenFft(powers, part);
    part[0] += FLOOR / LINE_WEIGHT;
    for (let i = 0; i < lags.length; i++) lags[i] += LINE_WEIGHT * part[i];
    return highest;
  }

  /** Fills `target` with h. */
  private findResponse(): void {
    const { points, lines, part, b, target } = this;
    circleValues(b, points);
    invert(points, points.count, (1 - LINE_WEIGHT) / points.count, false);
    circleMoments(points, target);
    forwardFft(b, lines);
    invert(lines, lines.re.length, LINE_WEIGHT, true);
    inverseFft(lines, part);
    for (let i = 0; i < target.length; i++) target[i] += part[i];
  }
}

export const discreteAllPole: Method = {
  ...peakFraming,
  removesOffset: true,
  create(setup) {
    const layout = allPoleLayout(setup);
    const picker = new PeakPicker(setup);
    const fitter = new DiscreteAllPole(layout, picker.peaks.levels.length);
    const level = new Level(layout);
    return {
      layout,
      work: layout.size ** 3 / 6 + 100 * setup.frameSize,
      estimate(slice, envelope) {
        fitter.fit(picker.find(slice), envelope);
        level.setPower(envelope, slice.power);
      },
    };
  },
};
