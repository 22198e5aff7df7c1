// An all-pole model of one order, fitted in dB to the levels yₖ of harmonics. Gauss-Newton steps
// lower
//
//   Σₖ (yₖ + ln |A(ωₖ)| − g)² + μ·Σₙ (n·cₙ)²,
//
// where c is the model's cepstrum. The second sum is the envelope's mean square slope, and keeps a
// pole from sharpening where no harmonic sees it. With h the impulse response of 1 / A,
// n·cₙ = Σᵢ i·aᵢ·hₙ₋ᵢ and ∂cₙ/∂aᵢ = hₙ₋ᵢ.
import { solveCholesky } from '../../../src/dsp/numerics/cholesky.js';
import { levinson, stepDownScaled } from '../../../src/envelope/kinds/all-pole.js';
import { gram } from '../../../src/kernels/prediction/gram.js';
import { type CirclePoints, circleValues } from '../../../src/kernels/spectra/circle.js';

/** √μ. Three times this blunts real formants, by 0.15 dB on the bench's vowels; a third gains nothing. */
const STIFFNESS = 0.009;
/** The slope is summed this far: to detail of about 220 Hz, the spacing at which the models matter. */
const CEPSTRAL_TERMS = 36;
/** No pole is narrower than 1/250 of the band: 32 Hz in 8 kHz. */
const LARGEST_RADIUS = Math.exp(-Math.PI / 500);
/** A step is halved three times at most. One that must be shorter would change nothing. */
const SHORTEST_STEP = 0.1;

export class LogAllPole {
  /** 1, −a1, …, −ap. */
  readonly polynomial: Float64Array;
  /** The mean square of the error at the harmonics, in nepers. */
  variance = 0;
  private cost = 0;
  private readonly a: Float64Array;
  private readonly previous: Float64Array;
  private readonly scratch: Float64Array;
  private readonly direction: Float64Array;
  private readonly impulse = new Float64Array(CEPSTRAL_TERMS + 1);
  /** The terms of the cost, before squaring: the cepstrum's, then the harmonics'. */
  private readonly errors: Float64Array;
  /** The errors' derivatives by each aᵢ, and then the errors. */
  private readonly columns: Float64Array;
  private readonly products: Float64Array;

  /** The caller fills `harmonics` and their `levels`, which models of several orders can share. */
  constructor(
    readonly order: number,
    private readonly harmonics: CirclePoints,
    private readonly levels: Float64Array,
  ) {
    this.polynomial = new Float64Array(order + 1).fill(1);
    this.a = new Float64Array(order);
    this.previous = new Float64Array(order);
    this.scratch = new Float64Array(order);
    this.direction = new Float64Array(order);
    this.errors = new Float64Array(CEPSTRAL_TERMS + levels.length + 1);
    this.columns = new Float64Array((order + 1) * this.errors.length);
    this.products = new Float64Array((order + 1) ** 2);
  }

  /** Starts from the linear predictor of an autocorrelation. */
  start(lags: Float64Array): void {
    levinson(lags, this.a, this.scratch);
    this.measureHarmonics();
    this.cost = Number.NaN;
  }

  /** Takes one step. Returns false, and is finished until the next `start`, if none helps. */
  improve(): boolean {
    const { a, previous, direction, order } = this;
    if (Number.isNaN(this.cost)) this.measureSlope();
    const { cost } = this;
    if (!this.findDirection()) return false;
    previous.set(a);
    for (let step = 1; step > SHORTEST_STEP; step /= 2) {
      for (let i = 0; i < order; i++) a[i] = previous[i] - step * direction[i];
      if (!this.isDamped()) continue;
      this.measureHarmonics();
      this.measureSlope();
      if (this.cost < cost) return true;
    }
    a.set(previous);
    this.measureHarmonics();
    return false;
  }

  /** Whether every pole lies within the largest radius. */
  isDamped(): boolean {
    return stepDownScaled(this.a, 1 / LARGEST_RADIUS, this.scratch);
  }

  private measureHarmonics(): void {
    const { a, polynomial, harmonics, levels, errors } = this;
    const { re, im, count } = harmonics;
    for (let i = 0; i < a.length; i++) polynomial[i + 1] = -a[i];
    circleValues(polynomial, harmonics);
    let mean = 0;
    for (let k = 0; k < count; k++) {
      const error = levels[k] + 0.5 * Math.log(re[k] * re[k] + im[k] * im[k]);
      errors[CEPSTRAL_TERMS + k] = error;
      mean += error / count;
    }
    let sum = 0;
    for (let n = CEPSTRAL_TERMS; n < CEPSTRAL_TERMS + count; n++) {
      errors[n] -= mean;
      sum += errors[n] * errors[n];
    }
    errors[CEPSTRAL_TERMS + count] = 0;
    this.variance = sum / count;
  }

  private measureSlope(): void {
    const { a, impulse, errors } = this;
    let cost = this.variance * this.harmonics.count;
    impulse[0] = 1;
    for (let n = 1; n <= CEPSTRAL_TERMS; n++) {
      let sample = 0;
      let slope = 0;
      for (let i = Math.min(n, a.length); i > 0; i--) {
        const term = a[i - 1] * impulse[n - i];
        sample += term;
        slope += i * term;
      }
      impulse[n] = sample;
      errors[n - 1] = STIFFNESS * slope;
      cost += errors[n - 1] * errors[n - 1];
    }
    this.cost = cost;
  }

  private findDirection(): boolean {
    const { order, columns, products, impulse, errors, direction } = this;
    const { re, im, count } = this.harmonics;
    const { re: x, im: y } = this.harmonics.z;
    const length = CEPSTRAL_TERMS + count + (count & 1);
    // re + j·im goes from A to −1 / A, and then gains a factor e^(−jω) for each column.
    for (let k = 0; k < count; k++) {
      const scale = 1 / (re[k] * re[k] + im[k] * im[k]);
      re[k] *= -scale;
      im[k] *= scale;
    }
    for (let i = 1; i <= order; i++) {
      const middle = (i - 1) * length + CEPSTRAL_TERMS;
      for (let n = 1, at = middle - CEPSTRAL_TERMS; n <= CEPSTRAL_TERMS; n++, at++) {
        columns[at] = n < i ? 0 : STIFFNESS * n * impulse[n - i];
      }
      let sum = 0;
      for (let k = 0; k < count; k++) {
        const real = re[k] * x[k] - im[k] * y[k];
        im[k] = re[k] * y[k] + im[k] * x[k];
        re[k] = real;
        sum += real;
      }
      const mean = sum / count;
      columns[i * length - 1] = 0;
      for (let k = 0; k < count; k++) columns[middle + k] = re[k] - mean;
    }
    for (let n = 0; n < length; n++) columns[order * length + n] = errors[n];
    gram(columns, order + 1, length, products);
    for (let i = 0; i < order; i++) direction[i] = products[order * (order + 1) + i];
    return solveCholesky(products, direction, order, order + 1);
  }
}
