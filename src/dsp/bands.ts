// Overlapping triangular bands: each is 1 at its own centre and 0 at its neighbours', and the two
// outer bands stay at 1 beyond their centres.
import { type BandTable, bandSpread, bandSums } from '../kernels/spectra/bands.js';
import { resolveLambda, warp } from './warp.js';

/** The centres in Hz of a channel vocoder's bands, which share the Bark scale evenly. */
export function barkBandCentres(count: number, sampleRate: number): number[] {
  const lambda = resolveLambda('bark', sampleRate);
  return Array.from(
    { length: count },
    (_, i) => (warp((Math.PI * (i + 0.5)) / count, -lambda) * sampleRate) / (2 * Math.PI),
  );
}

/** Each band's share of the range from 0 to half the sample rate. */
export function bandWidths(centresHz: readonly number[], sampleRate: number): Float64Array {
  const last = centresHz.length - 1;
  return Float64Array.from(centresHz, (hz, i) => {
    const low = i === 0 ? 0 : (centresHz[i - 1] + hz) / 2;
    const high = i === last ? sampleRate / 2 : (hz + centresHz[i + 1]) / 2;
    return (2 * (high - low)) / sampleRate;
  });
}

export function bandTable(
  centresHz: ArrayLike<number>,
  sampleRate: number,
  fftSize: number,
): BandTable {
  const bins = fftSize / 2 + 1;
  const centres = Float64Array.from(centresHz, (hz) => (hz * fftSize) / sampleRate);
  const starts = Float64Array.from([...centres, bins], (centre) =>
    Math.min(bins, Math.ceil(centre)),
  );
  const shares = new Float64Array(bins);
  for (let i = 0; i + 1 < centres.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      shares[k] = (k - centres[i]) / (centres[i + 1] - centres[i]);
    }
  }
  return { starts, shares };
}

/** What `Bands.average` does, as each band's weights for the bins from `first` on. */
export function bandRows({ starts, shares }: BandTable): { first: number; weights: number[] }[] {
  return Array.from({ length: starts.length - 1 }, (_, i) => {
    const first = i === 0 ? 0 : starts[i - 1];
    const weights = [];
    let total = 0;
    for (let k = first; k < starts[i + 1]; k++) {
      const weight = i > 0 && k < starts[i] ? shares[k] : 1 - shares[k];
      weights.push(weight);
      total += weight;
    }
    if (total > 0) return { first, weights: weights.map((weight) => weight / total) };
    return { first: Math.min(starts[i], shares.length - 1), weights: [1] };
  });
}

export class Bands {
  private readonly table: BandTable;
  private readonly scales: Float64Array;

  constructor(centresHz: ArrayLike<number>, sampleRate: number, fftSize: number) {
    this.table = bandTable(centresHz, sampleRate, fftSize);
    const weights = new Float64Array(centresHz.length);
    bandSums(this.table, new Float64Array(fftSize / 2 + 1).fill(1), weights);
    this.scales = weights.map((weight) => (weight > 0 ? 1 / weight : 0));
  }

  /** Each band's weighted mean of values at bins 0 to N/2. A band that holds no bin takes the next. */
  average(values: Float64Array, out: Float64Array): void {
    const { scales, table } = this;
    bandSums(table, values, out);
    for (let i = 0; i < scales.length; i++) {
      out[i] = scales[i]
        ? out[i] * scales[i]
        : values[Math.min(table.starts[i], values.length - 1)];
    }
  }

  /** Values at the bins, on straight lines between values at the centres. */
  spread(values: Float64Array, out: Float64Array): void {
    bandSpread(this.table, values, out);
  }
}
