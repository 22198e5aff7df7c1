// Overlapping triangular bands: each is 1 at its own centre and 0 at its neighbours', and the two
// outer bands stay at 1 beyond their centres.
import { resolveLambda, warp } from './warp.js';

/** The centres in Hz of a channel vocoder's bands, which share the Bark scale evenly. */
export function barkBandCentres(count: number, sampleRate: number): number[] {
  const lambda = resolveLambda('bark', sampleRate);
  return Array.from(
    { length: count },
    (_, i) => (warp((Math.PI * (i + 0.5)) / count, -lambda) * sampleRate) / (2 * Math.PI),
  );
}

export class Bands {
  /** The first bin at or above each centre. */
  private readonly starts: Int32Array;
  /** How far each bin is from the centre below it to the centre above. */
  private readonly shares: Float64Array;
  private readonly scales: Float64Array;

  constructor(centresHz: ArrayLike<number>, sampleRate: number, fftSize: number) {
    const bins = fftSize / 2 + 1;
    const centres = Float64Array.from(centresHz, (hz) => (hz * fftSize) / sampleRate);
    this.starts = Int32Array.from(centres, (centre) => Math.min(bins, Math.ceil(centre)));
    this.shares = new Float64Array(bins);
    for (let i = 0; i + 1 < centres.length; i++) {
      for (let k = this.starts[i]; k < this.starts[i + 1]; k++) {
        this.shares[k] = (k - centres[i]) / (centres[i + 1] - centres[i]);
      }
    }
    this.scales = new Float64Array(centres.length);
    this.sum(new Float64Array(bins).fill(1), this.scales);
    this.scales = this.scales.map((weight) => (weight > 0 ? 1 / weight : 0));
  }

  /** Each band's weighted mean of values at bins 0 to N/2. A band that holds no bin takes the next. */
  average(values: Float64Array, out: Float64Array): void {
    const { scales, starts } = this;
    this.sum(values, out);
    for (let i = 0; i < scales.length; i++) {
      out[i] = scales[i] ? out[i] * scales[i] : values[Math.min(starts[i], values.length - 1)];
    }
  }

  /** Values at the bins, on straight lines between values at the centres. */
  spread(values: Float64Array, out: Float64Array): void {
    const { starts, shares } = this;
    const last = starts.length - 1;
    out.fill(values[0], 0, starts[0]).fill(values[last], starts[last]);
    for (let i = 0; i < last; i++) {
      const low = values[i];
      const rise = values[i + 1] - low;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) out[k] = low + shares[k] * rise;
    }
  }

  private sum(values: Float64Array, out: Float64Array): void {
    const { starts, shares } = this;
    let carried = 0;
    for (let k = 0; k < starts[0]; k++) carried += values[k];
    for (let i = 0; i < starts.length; i++) {
      const end = i + 1 < starts.length ? starts[i + 1] : values.length;
      let whole = 0;
      let upper = 0;
      for (let k = starts[i]; k < end; k++) {
        whole += values[k];
        upper += values[k] * shares[k];
      }
      out[i] = carried + (whole - upper);
      carried = upper;
    }
  }
}
