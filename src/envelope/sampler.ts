// Evaluates envelopes of one layout at one list of frequencies. Past half the sample rate, and
// past a curve's ends, the last level holds.
import { warp } from '../dsp/warp.js';
import { forwardFft } from '../kernels/spectra/fft.js';
import { powerSeries } from '../kernels/spectra/series.js';
import type { Spectrum } from '../kernels/spectra/spectrum.js';
import { logarithm } from '../kernels/vector.js';
import { audible, type Envelope, type Layout, SILENCE } from './envelope.js';
import { Predictor } from './kinds/predictor.js';

const pair = (length: number): Spectrum => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

/** `count` frequencies from 0 to half the sample rate, evenly spaced once warped by λ. */
export function evenFrequencies(count: number, sampleRate: number, lambda = 0): Float64Array {
  const frequencies = new Float64Array(count);
  for (let k = 1; k < count; k++) {
    const fraction = k / (count - 1);
    const plain = lambda && k < count - 1 ? warp(Math.PI * fraction, -lambda) / Math.PI : fraction;
    frequencies[k] = (plain * sampleRate) / 2;
  }
  return frequencies;
}

export class Sampler {
  /** Each point's D(z); for a curve, the index of the point below it and the way to the next. */
  private readonly points: Spectrum;
  private readonly result: Spectrum;
  private readonly terms: Float64Array;
  private readonly predictor: Predictor;
  /** The points are the bins of an FFT on the layout's own axis, so an FFT sums the series. */
  private onBins = false;

  constructor(
    private readonly layout: Layout,
    frequenciesHz: ArrayLike<number>,
  ) {
    this.points = pair(frequenciesHz.length);
    this.result = pair(frequenciesHz.length);
    this.terms = new Float64Array(layout.size + 1);
    this.predictor = new Predictor(layout);
    this.tune(frequenciesHz);
  }

  /** A sampler at bins 0 to size/2 of an FFT along an axis, which may be warped. */
  static atBins(
    layout: Layout,
    size: number,
    { sampleRate, lambda }: Pick<Layout, 'sampleRate' | 'lambda'> = { ...layout, lambda: 0 },
  ): Sampler {
    const sampler = new Sampler(layout, evenFrequencies(size / 2 + 1, sampleRate, lambda));
    sampler.onBins =
      sampleRate === layout.sampleRate && lambda === layout.lambda && size > layout.size;
    return sampler;
  }

  /** Moves to as many other frequencies, each multiplied by `scale`. */
  tune(frequenciesHz: ArrayLike<number>, scale = 1): void {
    const { sampleRate, lambda, frequencies: knots } = this.layout;
    const { re, im } = this.points;
    this.onBins = false;
    for (let n = 0, i = 0; n < re.length; n++) {
      const hz = Math.abs(frequenciesHz[n] * scale);
      if (knots) {
        while (i > 0 && knots[i] > hz) i--;
        while (i + 1 < knots.length && knots[i + 1] <= hz) i++;
        re[n] = i;
        im[n] = i + 1 < knots.length ? Math.max(0, hz - knots[i]) / (knots[i + 1] - knots[i]) : 0;
      } else {
        const omega = warp(Math.PI * Math.min(1, (2 * hz) / sampleRate), lambda);
        re[n] = Math.cos(omega);
        im[n] = -Math.sin(omega);
      }
    }
  }

  /** The complex values of A for an all-pole envelope, or of ln H for a cepstrum. */
  series({ values }: Envelope, out: Spectrum): void {
    let terms = values;
    if (this.layout.kind !== 'cepstrum') {
      const a = this.predictor.coefficients(values);
      terms = this.terms;
      terms[0] = 1;
      for (let i = 0; i < a.length; i++) terms[i + 1] = -a[i];
    }
    if (this.onBins) forwardFft(terms, out);
    else powerSeries(terms, this.points, out);
  }

  /** ln |H| at each point. */
  logMagnitudes(envelope: Envelope, out: Float64Array): void {
    if (this.layout.kind === 'curve') {
      const { terms } = this;
      for (let i = 0; i < envelope.values.length; i++) terms[i] = audible(envelope.values[i]);
      logarithm(terms, terms);
      return this.interpolate(terms, out);
    }
    const { re, im } = this.result;
    this.series(envelope, this.result);
    if (this.layout.kind === 'cepstrum') return out.set(re);
    for (let n = 0; n < re.length; n++) re[n] = re[n] * re[n] + im[n] * im[n];
    logarithm(re, re, 0, -0.5);
    const level = Math.log(envelope.gain || SILENCE);
    for (let n = 0; n < re.length; n++) out[n] = re[n] + level;
  }

  /** Straight lines between a curve's levels, at each point. `out` is another array. */
  interpolate(levels: Float32Array | Float64Array, out: Float32Array | Float64Array): void {
    const { re: below, im: part } = this.points;
    const last = this.layout.size - 1;
    for (let n = 0; n < below.length; n++) {
      const i = below[n] | 0;
      out[n] = levels[i] + part[n] * (levels[i < last ? i + 1 : i] - levels[i]);
    }
  }
}
