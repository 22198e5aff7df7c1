// How much of a voiced frame is noise, band by band. With A and B the spectra of two short windows
// one period apart, each bin weighted by the inverse of the envelope's power, a band's coherence is
//   r = |Σ A·B*| / √(Σ |A|²·Σ |B|²).
// It is 1 for a wave that repeats, whatever its change of level and small error of period, and
// about r₀ for noise, by chance. The amplitude of the noise is taken to be (1 − r) / (1 − r₀).

import type { PeriodArrays } from '../../src/kernels/voice/periods.js';
import type { PitchAdaptiveEnvelope } from './envelope.js';
import { pairReach, takePair } from './period-pair.js';

/** Below the first edge a voiced frame counts as periodic: noise there sounds hoarse. */
const EDGES_HZ = [1000, 2000, 3000, 4500, 6500, 9000, 13_000, 20_000];
const TOP_HZ = 24_000;
/** The noise fades in from the first of these, or from above a few partials of a high voice. */
const FADE_HZ = [500, 625, 750, 1000];
const CLEAN_PARTIALS = 2.5;
const CHANCE_COHERENCE = 0.3;
/** A high voice gets a longer window, or a band would hold too few bins for chance to be low. */
const SHORTEST_WINDOW_SECONDS = 0.012;
/** A curve runs straight in dB, so a share of 0 would drag down its neighbours. WORLD's least, too. */
const LEAST_SHARE = 0.001;

/** The samples that a measurement reads on either side of its centre. */
export function aperiodicityReach(period: number, sampleRate: number): number {
  return pairReach(period, SHORTEST_WINDOW_SECONDS * sampleRate);
}

/** Over bins `from` to `to` of the pair's spectra. `powers` may be finer. */
function coherenceOf(pair: PeriodArrays, powers: Float32Array, from: number, to: number): number {
  const { re: aRe, im: aIm } = pair.spectrum;
  const { re: bRe, im: bIm } = pair.other;
  const stride = (2 * (powers.length - 1)) / pair.size;
  let re = 0;
  let im = 0;
  let a = 0;
  let b = 0;
  for (let k = from; k < to; k++) {
    const weight = 1 / powers[k * stride];
    re += weight * (aRe[k] * bRe[k] + aIm[k] * bIm[k]);
    im += weight * (aIm[k] * bRe[k] - aRe[k] * bIm[k]);
    a += weight * (aRe[k] * aRe[k] + aIm[k] * aIm[k]);
    b += weight * (bRe[k] * bRe[k] + bIm[k] * bIm[k]);
  }
  return a * b > 0 ? Math.sqrt((re * re + im * im) / (a * b)) : 0;
}

export class Aperiodicity {
  /** Those of the fade, then the middle of each band. */
  readonly frequencies: number[];
  private readonly edges: number[];

  constructor(
    private readonly sets: PeriodArrays[],
    private readonly sampleRate: number,
  ) {
    // The last band is stretched to the top, sooner than leave a narrow one.
    const edges = [
      ...EDGES_HZ.filter((hz) => hz < 0.42 * sampleRate),
      Math.min(TOP_HZ, sampleRate / 2),
    ];
    const middles = edges.slice(1).map((hz, i) => (hz + edges[i]) / 2);
    this.frequencies = middles.length > 0 ? [...FADE_HZ, ...middles] : [0];
    this.edges = edges.map((hz) => hz / sampleRate);
  }

  /** Sets `shares`, at each frequency, to the noise's amplitude as a share of the whole. */
  measure(
    signal: Float64Array,
    centre: number,
    { period, arrays: { powers } }: PitchAdaptiveEnvelope,
    shares: number[],
  ): void {
    const { edges, frequencies, sampleRate } = this;
    shares.fill(LEAST_SHARE);
    if (edges.length < 2) return;
    const shortest = SHORTEST_WINDOW_SECONDS * sampleRate;
    const pair = takePair(this.sets, signal, centre, period, shortest);
    const first = FADE_HZ.length;
    for (let band = 0; band + 1 < edges.length; band++) {
      const from = Math.ceil(edges[band] * pair.size);
      const coherence = coherenceOf(pair, powers, from, Math.ceil(edges[band + 1] * pair.size));
      const share = (1 - coherence) / (1 - CHANCE_COHERENCE);
      shares[first + band] = Math.max(LEAST_SHARE, Math.min(1, share));
    }
    const partialsHz = (CLEAN_PARTIALS * sampleRate) / period;
    const cleanHz = Math.min(EDGES_HZ[0], Math.max(FADE_HZ[0], partialsHz));
    for (let i = 0; i < first; i++) {
      const risen = (frequencies[i] - cleanHz) / (frequencies[first] - cleanHz);
      shares[i] = Math.max(LEAST_SHARE, risen * shares[first]);
    }
  }
}
