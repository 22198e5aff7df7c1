// The minimum-phase spectrum with a given amplitude: H = exp Σ cₙ·e^(−jωn), where c is the real
// cepstrum of that amplitude with its negative half folded onto its positive half.

import { complexExponential } from '../kernels/spectra/complex.js';
import { createSpectrum, forwardFft, inverseEvenFft } from '../kernels/spectra/fft.js';
import type { Spectrum } from '../kernels/spectra/spectrum.js';

export class MinimumPhase {
  readonly spectrum: Spectrum;
  private readonly cepstrum: Float64Array;

  constructor(size: number) {
    this.spectrum = createSpectrum(size);
    this.cepstrum = new Float64Array(size / 2 + 1);
  }

  /** From ln |H| at bins 0 to size / 2. The result is the caller's until the next call. */
  of(logAmplitudes: Float64Array): Spectrum {
    const { spectrum, cepstrum } = this;
    inverseEvenFft(logAmplitudes, cepstrum);
    for (let n = 1; n < cepstrum.length - 1; n++) cepstrum[n] *= 2;
    forwardFft(cepstrum, spectrum);
    complexExponential(spectrum);
    return spectrum;
  }
}
