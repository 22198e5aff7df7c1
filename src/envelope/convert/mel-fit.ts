// The unbiased estimate of a warped cepstrum (Fukada, Tokuda, Kobayashi and Imai, 1992): the one with
// the least Itakura-Saito distance, over plain frequency, from a power spectrum P. It minimises
//
//   E = r₀ + 2·Σ cₖ·(−λ)ᵏ,     rₖ = the mean of cos kω̃ · P / |H|²,
//
// which is convex, by Newton's steps: Σⱼ (rᵢ₋ⱼ + rᵢ₊ⱼ)·Δcⱼ = rᵢ − (−λ)ⁱ.
import { solveCholesky } from '../../dsp/numerics/cholesky.js';
import { warp, warpSlope } from '../../dsp/warp.js';
import { SpecenvError } from '../../errors.js';
import { cosineSeries } from '../../kernels/prediction/cosine-series.js';
import { fftSizeFor, inverseEvenFft } from '../../kernels/spectra/fft.js';
import { cosineMoments } from '../../kernels/spectra/series.js';
import { exponential, logarithm, multiply } from '../../kernels/vector.js';
import type { Layout } from '../envelope.js';
import { usualCepstralOrder } from '../kinds/cepstrum.js';
import { Sampler } from '../sampler.js';
import type { Converter } from './converter.js';

/** An empty band counts as this far below the mean: 120 dB. */
const FLOOR = 1e-12;
/** It stops after a step that promised to lower E by less. That step leaves about 0.001 dB rms. */
const SETTLED = 1e-4;
/** Speech takes 2 or 3 tries. This bounds the work on spectra with a range of over 100 dB. */
const MOST_TRIES = 60;
/** In nepers, at any frequency. Where P is far below |H|², E is nearly flat and a full step is wild. */
const LONGEST_STEP = 8;
/** The work grows as the cube of the order. */
const MAX_ORDER = 256;
const MOST_BINS = 2 ** 16;

/** The finest detail that the default order holds, which is too coarse for harmonics below 275 Hz. */
const DETAIL_SECONDS = 0.0036;

/** At the mel warping, this is the customary 24 at 16 kHz, and 40 at 44.1 kHz. */
export function usualMelOrder(sampleRate: number, lambda: number): number {
  const terms = Math.round((DETAIL_SECONDS * sampleRate) / warpSlope(0, Math.abs(lambda)));
  return Math.max(1, Math.min(terms, usualCepstralOrder(sampleRate, lambda)));
}

/** An FFT size whose bins can follow the fastest cosine in the equations, where it is fastest. */
export function melFitSize({ size, lambda }: Layout): number {
  const terms = 2 * size + 2 * Math.sqrt(2 * size);
  const needed = (2 * terms * (1 + Math.abs(lambda))) / (1 - Math.abs(lambda));
  if (size - 1 <= MAX_ORDER && needed <= MOST_BINS) return fftSizeFor(needed);
  const fault =
    size - 1 > MAX_ORDER
      ? `a mel-cepstrum's \`order\` is at most ${MAX_ORDER}, not ${size - 1}`
      : `\`lambda\` ${lambda} is too strong for a mel-cepstrum of \`order\` ${size - 1}`;
  throw new SpecenvError('limit', fault);
}

export class MelFit {
  private readonly cosines: Float64Array;
  /** Each bin's share of a mean; then that times P, with a mean of 1; then that over |H|². */
  private readonly shares: Float64Array;
  private readonly power: Float64Array;
  private readonly ratios: Float64Array;
  /** Each bin's place among the bands, which are evenly spaced on the warped axis. */
  private readonly places: Float64Array;
  private readonly bands: Float64Array;
  private readonly widths: Float64Array;
  private readonly target: Float64Array;
  private readonly r: Float64Array;
  private readonly matrix: Float64Array;
  private readonly step: Float64Array;

  /** `fftSize` is at least `melFitSize`. */
  constructor({ size, lambda }: Layout, fftSize: number) {
    const last = fftSize / 2;
    const perBin = (at: (k: number) => number): Float64Array =>
      Float64Array.from({ length: last + 1 }, (_, k) => at(k));
    const angles = perBin((k) => warp((Math.PI * k) / last, lambda));
    const steps = fftSizeFor(2 * size) / 2;
    this.cosines = angles.map(Math.cos);
    this.shares = perBin((k) => (k % last ? 2 : 1) / fftSize);
    this.places = angles.map((angle) => Math.min(1 - 1e-9, angle / Math.PI) * steps);
    [this.power, this.ratios] = [angles.slice(), angles.slice()];
    this.bands = new Float64Array(steps + 1);
    this.widths = this.gather(this.shares, this.bands.slice());
    // These are (−λ)ᵏ, as the bins have it. Then E has a least value, however coarse they are.
    this.target = new Float64Array(size);
    cosineMoments(this.shares, this.cosines, this.target);
    this.r = new Float64Array(2 * size - 1);
    this.matrix = new Float64Array(size * size);
    this.step = new Float64Array(size);
  }

  /** Fills `c` from P at the FFT's bins, which is not all zero. */
  fit(spectrum: Float64Array, c: Float64Array): void {
    const { shares, power, step } = this;
    let mean = 0;
    for (let k = 0; k < power.length; k++) mean += shares[k] * spectrum[k];
    for (let k = 0, scale = 1 / mean; k < power.length; k++) {
      power[k] = shares[k] * (scale * spectrum[k] + FLOOR);
    }
    this.start(c);
    for (let tries = 1, least = Infinity; tries <= MOST_TRIES; tries++) {
      const distance = this.measure(c);
      if (distance < least) {
        least = distance;
        const promise = this.findStep();
        if (!(promise > 0)) break;
        for (let i = 0; i < c.length; i++) c[i] += step[i];
        if (promise < SETTLED) break;
      } else {
        for (let i = 0; i < c.length; i++) c[i] -= step[i] /= 2;
      }
      // A step that there is no time left to try is taken back.
      if (tries === MOST_TRIES) for (let i = 0; i < c.length; i++) c[i] -= step[i];
    }
    c[0] += Math.log(mean) / 2;
  }

  /** Sums in overlapping triangular bands. */
  private gather(values: Float64Array, bands: Float64Array): Float64Array {
    const { places } = this;
    for (let band = 0, k = 0, carried = 0; band < bands.length; band++) {
      let sum = 0;
      let upper = 0;
      for (; k < places.length && places[k] < band + 1; k++) {
        sum += values[k];
        upper += (places[k] - band) * values[k];
      }
      bands[band] = carried + sum - upper;
      carried = upper;
    }
    return bands;
  }

  /** The log of the smoothed power is far nearer the answer than the smoothed log, and saves steps. */
  private start(c: Float64Array): void {
    const { bands, widths } = this;
    this.gather(this.power, bands);
    for (let i = 0; i < bands.length; i++) bands[i] /= widths[i];
    logarithm(bands, bands, FLOOR);
    inverseEvenFft(bands, c);
    c[0] /= 2;
  }

  /** Fills r, and returns E as it would be with the best c0, which makes r₀ 1. */
  private measure(c: Float64Array): number {
    const { ratios, r, target } = this;
    cosineSeries(c, this.cosines, ratios);
    exponential(ratios, ratios, -2);
    multiply(ratios, this.power, ratios);
    cosineMoments(ratios, this.cosines, r);
    let distance = 1 + Math.log(r[0]);
    for (let i = 0; i < c.length; i++) distance += 2 * c[i] * target[i];
    return distance;
  }

  /** Fills `step` and returns what it should take from E, or 0 if rounding hides the way. */
  private findStep(): number {
    const { r, target, matrix, step } = this;
    const size = step.length;
    const level = Math.log(r[0]) / 2;
    for (let k = r.length - 1; k >= 0; k--) r[k] /= r[0];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) matrix[i * size + j] = r[i - j] + r[i + j];
      matrix[i * size + i] += FLOOR;
      step[i] = r[i] - target[i];
    }
    if (!solveCholesky(matrix, step, size)) return 0;
    let promise = Number.MIN_VALUE;
    for (let i = 0; i < size; i++) promise += step[i] * (r[i] - target[i]);
    let length = 0;
    for (let i = 0; i < size; i++) length += Math.abs(step[i]);
    for (let i = 0; i < size && length > LONGEST_STEP; i++) step[i] *= LONGEST_STEP / length;
    step[0] += level;
    return promise;
  }
}

/** Fits envelopes of any layout, which it samples at the bins of an FFT of at least `gridSize` points. */
export function melConverter(from: Layout, to: Layout, gridSize = 4096): Converter {
  const size = Math.max(gridSize, melFitSize(to));
  const sampler = Sampler.atBins(from, size, { sampleRate: to.sampleRate, lambda: 0 });
  const fitter = new MelFit(to, size);
  const levels = new Float64Array(size / 2 + 1);
  return (source, target) => {
    sampler.logMagnitudes(source, levels);
    let peak = -Infinity;
    for (let k = 0; k < levels.length; k++) if (levels[k] > peak) peak = levels[k];
    for (let k = 0; k < levels.length; k++) levels[k] -= peak;
    exponential(levels, levels, 2);
    fitter.fit(levels, target.values);
    target.values[0] += peak;
    target.gain = 1;
  };
}
