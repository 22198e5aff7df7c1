// How much of a voiced frame is noise, band by band. With A and B the spectra of two short windows
// one period apart, each bin weighted by the inverse of the envelope's power, a band's coherence is
//   r = |Σ A·B*| / √(Σ |A|²·Σ |B|²).
// It is 1 for a wave that repeats, whatever its change of level and small error of period, and
// about r₀ for noise, by chance. The amplitude of the noise is taken to be (1 − r) / (1 − r₀).

import { type PairSpectra, PeriodPair, pairReach } from './period-pair.js';

/** Below the first edge a voiced frame counts as periodic: noise there sounds hoarse. */
const EDGES_HZ = [1000, 2000, 3000, 4500, 6500, 9000, 13_000, 20_000];
/** The noise fades in from half of that, or from above this many partials of a high voice. */
const CLEAN_PARTIALS = 2.5;
const CHANCE_COHERENCE = 0.3;
/** A high voice gets a longer window, or a band would hold too few bins for chance to be low. */
const SHORTEST_WINDOW_SECONDS = 0.012;

/** The samples that a measurement reads on either side of its centre. */
export function aperiodicityReach(period: number, sampleRate: number): number {
  return pairReach(period, SHORTEST_WINDOW_SECONDS * sampleRate);
}

/** Over bins `from` to `to` of `powers`, which may be finer than those of the spectra. */
function coherenceOf(spectra: PairSpectra, powers: Float64Array, from: number, to: number): number {
  const { re: aRe, im: aIm } = spectra.earlier;
  const { re: bRe, im: bIm } = spectra.later;
  const stride = (2 * (powers.length - 1)) / spectra.size;
  let re = 0;
  let im = 0;
  let a = 0;
  let b = 0;
  for (let k = Math.ceil(from / stride); k * stride < to; k++) {
    const weight = 1 / powers[k * stride];
    re += weight * (aRe[k] * bRe[k] + aIm[k] * bIm[k]);
    im += weight * (aIm[k] * bRe[k] - aRe[k] * bIm[k]);
    a += weight * (aRe[k] * aRe[k] + aIm[k] * aIm[k]);
    b += weight * (bRe[k] * bRe[k] + bIm[k] * bIm[k]);
  }
  return a * b > 0 ? Math.sqrt((re * re + im * im) / (a * b)) : 0;
}

export class Aperiodicity {
  private readonly pair: PeriodPair;
  private readonly edges: number[];

  constructor(size: number, sampleRate: number) {
    this.pair = new PeriodPair(size, SHORTEST_WINDOW_SECONDS * sampleRate);
    const binOf = (hz: number): number => Math.round((size * hz) / sampleRate);
    // The last band is stretched to the top, sooner than leave a narrow one.
    this.edges = EDGES_HZ.filter((hz) => hz < 0.42 * sampleRate).map(binOf);
    this.edges.push(Math.min(size / 2, binOf(24_000)));
  }

  /** Sets `noise`, for each bin, to the noise's amplitude as a share of the whole. */
  measure(
    signal: Float64Array,
    centre: number,
    period: number,
    powers: Float64Array,
    noise: Float64Array,
  ): void {
    const { edges } = this;
    const spectra = this.pair.take(signal, centre, period);
    const strongest = Math.round((CLEAN_PARTIALS * 2 * (noise.length - 1)) / period);
    let bin = Math.min(edges[0], Math.max(edges[0] >> 1, strongest));
    let level = 0;
    noise.fill(0, 0, bin);
    for (let band = 1; band < edges.length; band++) {
      const coherence = coherenceOf(spectra, powers, edges[band - 1], edges[band]);
      const next = Math.max(0, Math.min(1, (1 - coherence) / (1 - CHANCE_COHERENCE)));
      const middle = (edges[band - 1] + edges[band]) >> 1;
      const slope = (next - level) / (middle - bin);
      for (let step = 0; bin < middle; bin++, step++) noise[bin] = level + slope * step;
      level = next;
    }
    noise.fill(level, bin);
  }
}
