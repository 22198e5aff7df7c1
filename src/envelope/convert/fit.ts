// Fits a cepstrum or an all-pole model to ln |H|, sampled at FFT bins along the model's own axis.
// The cepstrum is the least-squares fit. The all-pole model minimises the Itakura-Saito distance,
// ln(prediction error / geometric mean of the power), which is half the mean square of a small
// error in ln power. So both say what each order would cost without being evaluated.
import { inverseEvenFft } from '../../kernels/spectra/fft.js';
import { exponential, logarithm } from '../../kernels/vector.js';
import { DB_PER_NEPER, type Envelope, type Layout } from '../envelope.js';
import { levinson } from '../kinds/all-pole.js';
import { Predictor } from '../kinds/predictor.js';

/** Levinson's recursion cannot see further than this below the mean power: 130 dB. */
const FLOOR = 1e-13;

export interface Fit {
  /** Values needed, as a layout's `size`. */
  size: number;
  errorDb: number;
}

/** The mean over all frequencies of values at bins 0 to N/2. */
export function meanOverBins(values: Float64Array): number {
  const last = values.length - 1;
  let sum = (values[0] + values[last]) / 2;
  for (let k = 1; k < last; k++) sum += values[k];
  return sum / last;
}

export class Fitter {
  private readonly power: Float64Array;
  private readonly lags: Float64Array;
  private readonly a: Float64Array;
  private readonly k: Float64Array;
  private readonly predictor: Predictor;

  constructor(
    private readonly layout: Layout,
    fftSize: number,
  ) {
    this.power = new Float64Array(fftSize / 2 + 1);
    this.lags = new Float64Array(layout.size + 1);
    this.a = new Float64Array(layout.size);
    this.k = new Float64Array(layout.size);
    this.predictor = new Predictor(layout);
  }

  fit(logMagnitudes: Float64Array, envelope: Envelope): void {
    const { values } = envelope;
    if (this.layout.kind === 'cepstrum') {
      inverseEvenFft(logMagnitudes, values);
      for (let i = 1; i < values.length; i++) values[i] *= 2;
      envelope.gain = 1;
      return;
    }
    const { power, lags } = this;
    let peak = -Infinity;
    for (let n = 0; n < power.length; n++) if (logMagnitudes[n] > peak) peak = logMagnitudes[n];
    for (let n = 0; n < power.length; n++) power[n] = logMagnitudes[n] - peak;
    exponential(power, power, 2);
    inverseEvenFft(power, lags);
    lags[0] *= 1 + FLOOR;
    envelope.gain = Math.exp(peak) * Math.sqrt(levinson(lags, this.a, this.k));
    this.predictor.write(this.k, values);
  }

  /** The fewest values, up to the layout's, whose error is within `toleranceDb` rms. */
  smallestFit(logMagnitudes: Float64Array, envelope: Envelope, toleranceDb: number): Fit {
    this.fit(logMagnitudes, envelope);
    const { power, k, lags } = this;
    const cepstral = this.layout.kind === 'cepstrum';
    let square: number;
    if (cepstral) {
      square = meanOverBins(logMagnitudes.map((level) => (level - envelope.values[0]) ** 2));
    } else {
      logarithm(power, power, FLOOR * lags[0]);
      square = (Math.log(lags[0]) - meanOverBins(power)) / 2;
    }
    const errorDb = (): number => DB_PER_NEPER * Math.sqrt(Math.max(0, square));
    let size = cepstral ? 1 : 0;
    for (; size < this.layout.size && errorDb() > toleranceDb; size++) {
      square += (cepstral ? -(envelope.values[size] ** 2) : Math.log(1 - k[size] ** 2)) / 2;
    }
    return { size: Math.max(1, size), errorDb: errorDb() };
  }
}
