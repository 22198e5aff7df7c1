// A Hann window of any length L, whole or not, so that it can span a set number of pitch periods:
// w[n] = cos²(πn / L) for |n| < L / 2, scaled so that Σ w² = 1.

export class PeriodWindow {
  /** The windowed samples, followed by zeros. */
  readonly samples: Float64Array;
  /** The index of the window's centre among them. */
  reach = 0;
  /** w[0], w[1], …: the window is even. */
  private readonly weights: Float64Array;
  private length = 0;
  private sum = 0;

  constructor(size: number) {
    this.samples = new Float64Array(size);
    this.weights = new Float64Array(size / 2);
  }

  get peak(): number {
    return this.weights[0];
  }

  /** A length that does not fit is cut down to the size. */
  resize(wanted: number): void {
    const { weights } = this;
    const length = Math.min(wanted, this.samples.length);
    if (length === this.length) return;
    const reach = Math.ceil(length / 2) - 1;
    const step = Math.cos((2 * Math.PI) / length);
    const scale = Math.sqrt(2 / (3 * length));
    let sum = 0;
    for (let n = 0, cosine = 1, before = step; n <= reach; n++) {
      weights[n] = scale * (1 + cosine);
      sum += weights[n];
      const next = 2 * step * cosine - before;
      before = cosine;
      cosine = next;
    }
    this.samples.fill(0, 2 * reach + 1);
    this.length = length;
    this.reach = reach;
    this.sum = 2 * sum - weights[0];
  }

  /** Windows the signal around `centre`, less its weighted mean, which would pass for a low tone. */
  cut(signal: Float64Array, centre: number): Float64Array {
    const { samples, weights, reach } = this;
    let mean = weights[0] * signal[centre];
    for (let n = 1; n <= reach; n++) mean += weights[n] * (signal[centre - n] + signal[centre + n]);
    mean /= this.sum;
    for (let n = 0; n <= reach; n++) {
      samples[reach - n] = weights[n] * (signal[centre - n] - mean);
      samples[reach + n] = weights[n] * (signal[centre + n] - mean);
    }
    return samples;
  }
}
