// An envelope's frequency response at the bins of one FFT size, and its inverse transform h.
import { MinimumPhase } from '../../../src/dsp/minimum-phase.js';
import { energyOf } from '../../../src/dsp/short-time/window.js';
import { type Envelope, SILENCE } from '../../../src/envelope/envelope.js';
import { Sampler } from '../../../src/envelope/sampler.js';
import { complexExponential, complexReciprocal } from '../../../src/kernels/spectra/complex.js';
import { createSpectrum, forwardFft, inverseFft } from '../../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../../src/kernels/spectra/spectrum.js';
import { exponential } from '../../../src/kernels/vector.js';
import type { EngineSetup } from '../engine.js';

/** The response at one size. With zero phase, the second half of `h` comes before time zero. */
export class SizedResponse {
  readonly spectrum: Spectrum;
  readonly h: Float64Array;
  /** Room for the caller's work. */
  readonly scratch: Float64Array;
  private readonly sampler: Sampler;
  private readonly minimumPhase: MinimumPhase | undefined;

  constructor(
    private readonly setup: EngineSetup,
    readonly size: number,
  ) {
    const folds = setup.layout.kind === 'curve' && setup.phase === 'minimum';
    this.minimumPhase = folds ? new MinimumPhase(size) : undefined;
    this.spectrum = this.minimumPhase?.spectrum ?? createSpectrum(size);
    this.h = new Float64Array(size);
    this.scratch = new Float64Array(size);
    this.sampler = Sampler.atBins(setup.layout, size);
  }

  load(envelope: Envelope): void {
    const { layout, inverse, phase } = this.setup;
    const { spectrum } = this;
    const { re, im } = spectrum;
    if (phase === 'zero' || this.minimumPhase) {
      this.sampler.logMagnitudes(envelope, re);
      if (inverse) scale(re, -1);
      if (this.minimumPhase) this.minimumPhase.of(re);
      else exponential(re, re);
    } else {
      this.sampler.series(envelope, spectrum);
      const cepstral = layout.kind === 'cepstrum';
      if (inverse) {
        const factor = cepstral ? -1 : 1 / (envelope.gain || SILENCE);
        scale(re, factor);
        scale(im, factor);
      }
      if (cepstral) complexExponential(spectrum);
      else if (!inverse) complexReciprocal(spectrum, envelope.gain);
    }
    inverseFft(spectrum, this.h);
  }

  /** Fades `h` out over the last quarter of `length` taps, and makes the spectrum that of the rest. */
  cut(length: number): void {
    const { h } = this;
    for (let left = 1, span = length >> 2; left <= span; left++) h[length - left] *= left / span;
    forwardFft(h.fill(0, length), this.spectrum);
  }

  /** The share of the energy that lies `length` or more taps from time zero. */
  shareBeyond(length: number): number {
    const end = this.setup.phase === 'zero' ? this.size - length + 1 : this.size;
    return energyOf(this.h, length, end) / energyOf(this.h);
  }

  /** The fewest taps from time zero on that leave out at most `share` of the energy. */
  length(share: number): number {
    const { h } = this;
    const zero = this.setup.phase === 'zero';
    let allowed = (share * energyOf(h)) / (zero ? 2 : 1);
    let length = zero ? this.size / 2 : this.size;
    for (; length > 1 && allowed >= h[length - 1] ** 2; length--) allowed -= h[length - 1] ** 2;
    return length;
  }
}

function scale(values: Float64Array, factor: number): void {
  for (let k = 0; k < values.length; k++) values[k] *= factor;
}
