// Above about 180 Hz, the bands resolve a voice's harmonics, and would comb the carrier at the
// speaker's pitch. The cosine transform of the bands' powers is an autocorrelation, so it shows how
// periodic a noise with that spectrum would be. A mean over one harmonic's spacing has none of that
// period, and just enough of that mean is mixed in. Formants keep their shape in other frames.
import { NARROWEST_HZ } from './layout.js';

/** Harmonics are looked for below this frequency. Above it, bands are too wide to show most. */
const TOP_HZ = 2500;
/** In seconds: a quarter of a period at the top frequency. */
const LAG_STEP = 1e-4;
/** In steps: the periods of 1100 and 180 Hz. */
const SHORTEST_LAG = 9;
const LONGEST_LAG = 56;
/** From here on, a formant's ringing has mostly died away, and any pitch has a multiple of its period. */
const FIRST_SEARCHED = 22;
/**
 * Between these two strengths, a ripple goes from being formants to being harmonics. Lower ones blur
 * the formants of low voices, which costs clarity, and higher ones let a speaker's pitch through.
 */
const DOUBTFUL = 0.45;
const SURE = 0.6;
/** The autocorrelation that is left at the period: well under the 0.45 at which Praat hears a voice. */
const ALLOWED = 0.3;
/** A Hann window's own autocorrelation is close to exp(−(2π²/3)·x²), at a lag of x frames… */
const HANN_CURVATURE = (2 * Math.PI ** 2) / 3;
/** …up to here, beyond which undoing it would only raise noise. */
const LONGEST_UNDONE = 0.4;
/**
 * The search is on amplitudes. A Gaussian peak of power has twice the variance as an amplitude, so
 * its ripple fades twice as fast with the lag; less than that is undone, as peaks lean on each other.
 */
const AMPLITUDE_WIDENING = 1.4;

function edgesOf(centres: readonly number[]): Float64Array {
  return Float64Array.from([0, ...centres], (hz, i) => i && (hz + (centres[i] ?? hz)) / 2);
}

/** For each lag, a row with each low band's cosine times its width. */
export function lagCosines(centres: readonly number[]): number[][] {
  const edges = edgesOf(centres);
  const low = centres.filter((hz) => hz <= TOP_HZ);
  return Array.from({ length: LONGEST_LAG + 1 }, (_, lag) =>
    low.map((hz, i) => (edges[i + 1] - edges[i]) * Math.cos(2 * Math.PI * hz * lag * LAG_STEP)),
  );
}

/** Multiplies the rows of `lagCosines` by `weights`. A kernel can do that for the blur. */
export interface Correlator {
  weights: Float32Array;
  correlations: Float32Array;
  correlate(): void;
}

function plainCorrelator(centres: readonly number[]): Correlator {
  const cosines = lagCosines(centres);
  const weights = new Float32Array(cosines[0].length);
  const correlations = new Float32Array(cosines.length);
  function correlate(): void {
    for (let lag = 0; lag < cosines.length; lag++) {
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * cosines[lag][i];
      correlations[lag] = sum;
    }
  }
  return { weights, correlations, correlate };
}

export class HarmonicBlur {
  private readonly edges: Float64Array;
  /** Undoes what the window and the bands take from the ripple at each lag. */
  private readonly restore: Float64Array;
  private readonly source: Float32Array;
  /** The power below each edge. */
  private readonly areas: Float64Array;

  constructor(
    private readonly centres: readonly number[],
    frameSeconds: number,
    private readonly correlator = plainCorrelator(centres),
  ) {
    this.edges = edgesOf(centres);
    this.restore = Float64Array.from({ length: LONGEST_LAG + 1 }, (_, lag) => {
      const seconds = lag * LAG_STEP;
      const ofWindow = HANN_CURVATURE * Math.min(LONGEST_UNDONE, seconds / frameSeconds) ** 2;
      // A triangular band's transform is a sinc², which begins as exp(−x²/3).
      const ofBands = (Math.PI * NARROWEST_HZ * seconds) ** 2 / 3;
      return Math.exp(AMPLITUDE_WIDENING * (ofWindow + ofBands));
    });
    this.source = new Float32Array(centres.length);
    this.areas = new Float64Array(centres.length + 1);
  }

  /** Changes the bands' powers in place. */
  apply(powers: Float32Array): void {
    const { restore, correlator } = this;
    const { weights, correlations } = correlator;
    for (let i = 0; i < weights.length; i++) weights[i] = Math.sqrt(powers[i]);
    correlator.correlate();
    let multiple = 0;
    let highest = 0;
    for (let lag = FIRST_SEARCHED; lag <= LONGEST_LAG; lag++) {
      const restored = correlations[lag] * restore[lag];
      if (!(restored > highest)) continue;
      highest = restored;
      multiple = lag;
    }
    const strength = highest / correlations[0];
    if (!(strength > DOUBTFUL)) return;

    for (let i = 0; i < weights.length; i++) weights[i] = powers[i];
    correlator.correlate();
    let period = multiple;
    for (let parts = 1; multiple >= parts * SHORTEST_LAG; parts++) {
      const lag = Math.round(multiple / parts);
      // Any dark sound correlates well at short lags, but only a period follows a dip.
      if (correlations[lag] > Math.max(correlations[period], correlations[lag >> 1])) period = lag;
    }
    const ripple = correlations[period] / correlations[0];
    if (!(ripple > ALLOWED)) return;
    const certainty = Math.min(1, (strength - DOUBTFUL) / (SURE - DOUBTFUL));
    this.blur(powers, period, certainty * (1 - ALLOWED / ripple));
  }

  private blur(powers: Float32Array, period: number, amount: number): void {
    const { centres, edges, source, areas } = this;
    const spacing = 1 / (period * LAG_STEP);
    const top = edges[powers.length];
    source.set(powers);
    let first = 0;
    let last = 0;
    for (let i = 0; i < powers.length && edges[i + 1] - edges[i] < spacing; i++) {
      const low = Math.max(0, centres[i] - spacing / 2);
      const high = Math.min(top, centres[i] + spacing / 2);
      while (edges[first + 1] < low) first++;
      for (; edges[last + 1] < high; last++)
        areas[last + 1] = areas[last] + source[last] * (edges[last + 1] - edges[last]);
      const under = areas[first] + source[first] * (low - edges[first]);
      const sum = areas[last] + source[last] * (high - edges[last]) - under;
      powers[i] += amount * (sum / (high - low) - source[i]);
    }
  }
}
