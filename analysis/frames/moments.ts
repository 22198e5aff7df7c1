// mₖ = the mean over the warped axis ω̃ of f(ω)·cos kω̃, for f given at plain FFT bins. Of a power
// spectrum these are the warped autocorrelation, tilt corrected; of a log spectrum, the cepstrum.
import { warp, warpSlope } from '../../src/dsp/warp.js';
import { SpecenvError } from '../../src/errors.js';
import { fftSizeFor, inverseEvenFft } from '../../src/kernels/spectra/fft.js';
import { cosineMoments } from '../../src/kernels/spectra/series.js';
import { multiply } from '../../src/kernels/vector.js';
import { MAX_FFT_SIZE } from '../../src/limits.js';

/** An FFT size with room for a frame and for its echo through `order` allpasses. */
export function warpedFftSize(frameSize: number, order: number, lambda: number): number {
  const delay = (1 + Math.abs(lambda)) / (1 - Math.abs(lambda));
  const reach = (order + 2 * Math.sqrt(order) + 4) * delay;
  if (reach > MAX_FFT_SIZE) {
    const fault = `\`lambda\` ${lambda} is too strong for this \`order\`: its echo would outlast an FFT of ${MAX_FFT_SIZE} points`;
    throw new SpecenvError('limit', fault);
  }
  return Math.min(MAX_FFT_SIZE, fftSizeFor(Math.max(frameSize, reach) + reach));
}

export class Moments {
  private readonly cosines: Float64Array;
  private readonly weights: Float64Array;
  private readonly weighted: Float64Array;

  constructor(
    fftSize: number,
    private readonly lambda: number,
  ) {
    const last = fftSize / 2;
    this.cosines = new Float64Array(lambda ? last + 1 : 0);
    this.weights = this.cosines.slice();
    this.weighted = this.cosines.slice();
    for (let k = 0; k < this.cosines.length; k++) {
      const omega = (Math.PI * k) / last;
      this.cosines[k] = Math.cos(warp(omega, lambda));
      this.weights[k] = (warpSlope(omega, lambda) * (k % last ? 2 : 1)) / fftSize;
    }
  }

  of(values: Float64Array, out: Float64Array): void {
    if (this.lambda === 0) return inverseEvenFft(values, out);
    multiply(values, this.weights, this.weighted);
    cosineMoments(this.weighted, this.cosines, out);
  }
}
