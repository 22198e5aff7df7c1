// The regularised discrete cepstrum (Galas and Rodet, 1990; Cappé and Moulines, 1996): the cosine
// series that minimises
//
//   Σₖ (yₖ − Σᵢ cᵢ cos iωₖ)² + μ·Σᵢ i²·cᵢ²
//
// over peaks of level yₖ. The second sum is the envelope's mean square slope, which settles it
// wherever there is no peak. With mₙ = Σₖ cos nωₖ, the normal equations' matrix is (mᵢ₋ⱼ + mᵢ₊ⱼ) / 2.
import { solveCholesky } from '../../src/dsp/numerics/cholesky.js';
import type { Envelope, Layout } from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import { SpecenvError } from '../../src/errors.js';
import { CirclePoints, circleMoments } from '../../src/kernels/spectra/circle.js';
import { real } from '../../src/options.js';
import type { Method } from '../estimator.js';
import { PeakPicker, type Peaks, peakFraming } from '../frames/peaks.js';
import { cepstralLayout } from './cepstrum.js';

/** μ. Ten times this is 0.2 dB better on recorded voices, but 0.3 dB worse on smooth, known envelopes. */
const USUAL_REGULARIZATION = 0.002;
/** The work grows as the cube of the order. */
const MAX_ORDER = 512;

export const regularizationOptions = {
  regularization: real({
    about: 'how much the discrete cepstrum prefers a smooth envelope to one through every peak',
    min: 1e-6,
    max: 100,
    otherwise: String(USUAL_REGULARIZATION),
    group: 'Analysis',
  }),
};

export function checkRegularization(method: string, regularization: number | undefined): void {
  if (regularization === undefined || method === 'discrete-cepstrum') return;
  throw new SpecenvError(
    'bad-option',
    `\`regularization\` belongs to \`method\` discrete-cepstrum, not ${method}`,
  );
}

export class DiscreteCepstrum {
  private readonly points: CirclePoints;
  private readonly moments: Float64Array;
  private readonly matrix: Float64Array;

  constructor(
    { size }: Layout,
    mostPeaks: number,
    private readonly regularization: number = USUAL_REGULARIZATION,
  ) {
    if (size - 1 > MAX_ORDER) {
      throw new SpecenvError(
        'limit',
        `a discrete cepstrum's \`order\` is at most ${MAX_ORDER}, not ${size - 1}`,
      );
    }
    this.points = new CirclePoints(mostPeaks);
    this.moments = new Float64Array(2 * size - 1);
    this.matrix = new Float64Array(size * size);
  }

  /** The envelope passes through the peaks. */
  fit({ omegas, levels, count }: Peaks, { values }: Envelope): void {
    const { points, moments, matrix } = this;
    const size = values.length;
    points.count = 0;
    for (let k = 0; k < count; k++) points.add(omegas[k]);
    points.re.fill(1, 0, count);
    circleMoments(points, moments);
    for (let k = 0; k < count; k++) points.re[k] = levels[k];
    circleMoments(points, values);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) matrix[i * size + j] = (moments[i - j] + moments[i + j]) / 2;
      matrix[i * size + i] += this.regularization * i * i;
    }
    // One peak and the regularisation make the matrix positive definite.
    solveCholesky(matrix, values, size);
  }
}

export const discreteCepstrum: Method = {
  ...peakFraming,
  removesOffset: true,
  create(setup) {
    const layout = cepstralLayout(setup);
    const picker = new PeakPicker(setup);
    const fitter = new DiscreteCepstrum(layout, picker.peaks.levels.length, setup.regularization);
    const level = new Level(layout);
    return {
      layout,
      work: layout.size ** 3 / 6,
      estimate(slice, envelope) {
        fitter.fit(picker.find(slice), envelope);
        level.setPower(envelope, slice.power);
      },
    };
  },
};
