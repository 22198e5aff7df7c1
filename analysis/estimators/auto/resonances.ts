// Finds the peaks that lie between a voice's harmonics, as far as the harmonics give evidence.
//
// An all-pole model can place a formant that no harmonic touches, but on a sound that is not
// all-pole it invents peaks. So models of several orders compete with plain interpolation, each
// weighed by how well it should predict a harmonic left out:
//
//   wₚ = (d·(K − p) / (b·K·vₚ))²,     against 1 for interpolation,
//
// where K harmonics are fitted with variance vₚ, and d is the mean square distance of a harmonic
// from the midpoint of its neighbours. The result is the weighted mean of the models in dB, which,
// unlike the best one alone, changes smoothly from frame to frame.
import { CirclePoints, circleValues } from '../../../src/kernels/spectra/circle.js';
import { createSpectrum, inverseEvenFft } from '../../../src/kernels/spectra/fft.js';
import { exponential, logarithm } from '../../../src/kernels/vector.js';
import { type HarmonicBands, interpolateLevels } from './harmonic-bands.js';
import { LogAllPole } from './log-all-pole.js';

/** The models cover the band where voices have formants, whatever the sample rate. */
const TOP_HZ = 8000;
/** Below this pitch the harmonics themselves show every formant. */
const LOWEST_PITCH_HZ = 100;
/** From one resonance in 1600 Hz to one in 800. */
const HZ_PER_POLE = [800, 400];
/**
 * b, above. It trades resonances found against resonances invented: at 3, 6 and 12 the error is 1.39,
 * 1.45 and 1.55 dB on the bench's all-pole vowels, and 1.60, 1.44 and 1.26 dB on its bell curves.
 */
const HANDICAP = 6;
/** No harmonic is measured better than this variance: 0.09 dB rms. */
const LEAST_VARIANCE = 1e-4;
/** Taken off every weight, so that a model with under an eighth of the say fades to nothing, with no jump. */
const LEAST_WEIGHT = 0.15;
/**
 * One entry for each Gauss-Newton step: the factor by which a model's weight may still grow. One that
 * would not reach the least weight even so is dropped, which saves its steps.
 * Fitting every model to the end changes the bench's errors by 0.01 dB.
 */
const MOST_GROWTH = [3.5, 1.5, 1.2];

export class Resonances {
  /** ln amplitude at the envelope's points. */
  readonly shape: Float64Array;
  private readonly topHz: number;
  private readonly models: LogAllPole[] = [];
  private readonly weights: Float64Array;
  private readonly harmonics: CirclePoints;
  private readonly levels: Float64Array;
  private readonly grid: CirclePoints;
  private readonly power = createSpectrum(256).re;
  private readonly lags: Float64Array;

  /** The envelope has `size` points, `stepHz` apart from 0. */
  constructor(
    size: number,
    private readonly stepHz: number,
  ) {
    this.topHz = Math.min(TOP_HZ, (size - 1) * stepHz);
    this.shape = new Float64Array(size);
    this.levels = new Float64Array(Math.ceil(this.topHz / LOWEST_PITCH_HZ));
    this.harmonics = new CirclePoints(this.levels.length);
    this.grid = new CirclePoints(Math.floor(this.topHz / stepHz) + 1);
    for (let n = 0; n < this.grid.re.length; n++)
      this.grid.add((Math.PI * n * stepHz) / this.topHz);
    const [fewest, most] = HZ_PER_POLE.map((hz) => 2 * Math.ceil(this.topHz / hz / 2));
    for (let order = fewest; order <= most; order += 2) {
      this.models.push(new LogAllPole(order, this.harmonics, this.levels));
    }
    this.weights = new Float64Array(this.models.length);
    this.lags = new Float64Array(most + 1);
  }

  /**
   * Moves what resonances explain out of the bands' levels and into `shape`. Returns false, having
   * changed neither, if they explain nothing.
   */
  extract(bands: HarmonicBands): boolean {
    const { models, weights } = this;
    const count = Math.min(bands.count - 1, Math.floor(this.topHz / bands.widthHz - 0.5));
    if (bands.widthHz < LOWEST_PITCH_HZ || count <= Math.max(2, models[0].order)) return false;
    const roughness = this.load(bands, count);
    let total = 1;
    for (let m = 0; m < models.length; m++) {
      weights[m] = models[m].order < count ? this.weigh(models[m], roughness) : 0;
      total += weights[m];
    }
    if (total === 1) return false;
    this.shape.fill(0);
    for (let m = 0; m < models.length; m++) {
      if (weights[m] > 0) this.add(models[m], weights[m] / total);
    }
    this.subtractFrom(bands);
    return true;
  }

  /** Sets up the models' common input, and returns d. */
  private load(bands: HarmonicBands, count: number): number {
    const { harmonics, levels, power } = this;
    harmonics.count = 0;
    for (let k = 0; k < count; k++) {
      harmonics.add((Math.PI * (k + 1) * bands.widthHz) / this.topHz);
      levels[k] = bands.levels[k + 1];
    }
    const step = this.topHz / (power.length - 1) / bands.widthHz;
    interpolateLevels(bands.levels, count + 1, step, power);
    exponential(power, power, 2);
    inverseEvenFft(power, this.lags);
    let sum = 0;
    for (let k = 1; k < count - 1; k++) {
      const miss = levels[k] - (levels[k - 1] + levels[k + 1]) / 2;
      sum += miss * miss;
    }
    return sum / (count - 2);
  }

  private weigh(model: LogAllPole, roughness: number): number {
    const par = (roughness * (1 - model.order / this.harmonics.count)) / HANDICAP;
    model.start(this.lags);
    for (let step = 0; step < MOST_GROWTH.length; step++) {
      if (MOST_GROWTH[step] * (par / model.variance) ** 2 < LEAST_WEIGHT) return 0;
      if (!model.improve()) break;
    }
    const weight = (par / (model.variance + LEAST_VARIANCE)) ** 2;
    return weight > LEAST_WEIGHT && model.isDamped() ? weight - LEAST_WEIGHT : 0;
  }

  private add({ polynomial }: LogAllPole, share: number): void {
    const { re, im, count } = this.grid;
    circleValues(polynomial, this.grid);
    for (let n = 0; n < count; n++) re[n] = re[n] * re[n] + im[n] * im[n];
    logarithm(re, re, 0, -share / 2);
    for (let n = 0; n < count; n++) this.shape[n] += re[n];
  }

  /** Nothing bears out a peak below the fundamental, or any shape above the models' band. */
  private subtractFrom({ levels, count, widthHz }: HarmonicBands): void {
    const { shape } = this;
    const last = this.grid.count - 1;
    const first = Math.min(last, Math.floor(widthHz / this.stepHz));
    for (let n = 0; n < first; n++) shape[n] = Math.min(shape[n], shape[first]);
    shape.fill(shape[last], last);
    for (let band = 0; band < count; band++) {
      const at = Math.min(last, (Math.max(1, band) * widthHz) / this.stepHz);
      const below = Math.min(last - 1, Math.floor(at));
      levels[band] -= shape[below] + (at - below) * (shape[below + 1] - shape[below]);
    }
  }
}
