// The first N samples of an all-pole response, however long it rings. H is sampled on a circle
// outside the unit one, which gives the transform of h[n]·γⁿ. That has died away before it wraps
// round, and dividing by γⁿ gives h back. This is the exponential window method.
import type { Envelope, Layout } from '../../../src/envelope/envelope.js';
import { Predictor } from '../../../src/envelope/kinds/predictor.js';
import { complexReciprocal } from '../../../src/kernels/spectra/complex.js';
import { createSpectrum, forwardFft, inverseFft } from '../../../src/kernels/spectra/fft.js';
import { powerSeries } from '../../../src/kernels/spectra/series.js';
import type { Spectrum } from '../../../src/kernels/spectra/spectrum.js';
import type { SizedResponse } from './sized-response.js';

/** γᴺ. What wraps round is this much weaker, and the rounding at the end this much stronger. */
const DECAY = 1e-7;

/** D(z) at z⁻¹ = γ·e^(−jω), for each bin. */
function warpedPoints(size: number, gamma: number, lambda: number): Spectrum {
  const points = createSpectrum(size);
  for (let k = 0; k < points.re.length; k++) {
    const x = gamma * Math.cos((2 * Math.PI * k) / size);
    const y = -gamma * Math.sin((2 * Math.PI * k) / size);
    const below = (1 - lambda * x) ** 2 + (lambda * y) ** 2;
    points.re[k] = ((x - lambda) * (1 - lambda * x) - lambda * y * y) / below;
    points.im[k] = ((1 - lambda * lambda) * y) / below;
  }
  return points;
}

export class Unwrapped {
  private readonly gamma: number;
  private readonly points: Spectrum | undefined;
  private readonly terms: Float64Array;
  private readonly predictor: Predictor;

  constructor(layout: Layout, size: number) {
    this.gamma = DECAY ** (1 / size);
    this.points = layout.lambda ? warpedPoints(size, this.gamma, layout.lambda) : undefined;
    this.terms = new Float64Array(layout.size + 1).fill(1);
    this.predictor = new Predictor(layout);
  }

  /** Fills `h`, and spoils the spectrum. */
  fill({ gain, values }: Envelope, { h, spectrum }: SizedResponse): void {
    const { gamma, points, terms } = this;
    const a = this.predictor.coefficients(values);
    for (let i = 1; i < terms.length; i++) terms[i] = -a[i - 1] * (points ? 1 : gamma ** i);
    if (points) powerSeries(terms, points, spectrum);
    else forwardFft(terms, spectrum);
    complexReciprocal(spectrum, gain);
    inverseFft(spectrum, h);
    for (let n = 0, scale = 1, growth = 1 / gamma; n < h.length; n++, scale *= growth)
      h[n] *= scale;
  }
}
