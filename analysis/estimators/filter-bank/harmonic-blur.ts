// Above about 180 Hz, the bands resolve a voice's harmonics, and would comb the carrier at the
// speaker's pitch. The cosine transform of the bands' powers is an autocorrelation, so it shows how
// periodic a noise with that spectrum would be. A mean over one harmonic's spacing has none of that
// period, and just enough of that mean is mixed in. Formants keep their shape in other frames.
import { NARROWEST_HZ } from '../../../workflows/cross/bank/band-gains.js';

/** Harmonics are looked for below this frequency. */
const TOP_HZ = 2500;
const LAG_STEP = 1e-4;
/** In steps: the periods of 1100 and 180 Hz. */
const SHORTEST_LAG = 9;
const LONGEST_LAG = 56;
/** From here on, a formant's ringing has mostly died away, and any pitch has a multiple of its period. */
const FIRST_SEARCHED = 22;
/** Between these two strengths, a ripple goes from being formants to being harmonics. */
const DOUBTFUL = 0.45;
const SURE = 0.6;
/** The autocorrelation that is left at the period: too little to have a pitch. */
const ALLOWED = 0.3;

export class HarmonicBlur {
  private readonly edges: Float64Array;
  /** For each lag, a row with each low band's cosine. */
  private readonly cosines: Float64Array;
  /** Undoes what the window and the bands take from the ripple at each lag. */
  private readonly restore: Float64Array;
  private readonly weights: Float64Array;
  private readonly correlations = new Float64Array(LONGEST_LAG + 1);
  private readonly source: Float64Array;

  constructor(
    private readonly centres: readonly number[],
    frameSeconds: number,
  ) {
    const count = centres.filter((hz) => hz <= TOP_HZ).length;
    this.edges = Float64Array.from([0, ...centres], (hz, i) => i && (hz + (centres[i] ?? hz)) / 2);
    this.cosines = Float64Array.from({ length: count * (LONGEST_LAG + 1) }, (_, at) =>
      Math.cos(2 * Math.PI * centres[at % count] * Math.floor(at / count) * LAG_STEP),
    );
    this.restore = this.correlations.map((_, lag) => {
      const ofWindow = 6.6 * Math.min(0.4, (lag * LAG_STEP) / frameSeconds) ** 2;
      const ofBands = (Math.PI * NARROWEST_HZ * lag * LAG_STEP) ** 2 / 3;
      // The search is on amplitudes, whose peaks are wider than those of powers.
      return Math.exp(1.4 * (ofWindow + ofBands));
    });
    this.weights = new Float64Array(count);
    this.source = new Float64Array(centres.length);
  }

  /** Changes the bands' powers in place. */
  apply(powers: Float64Array): void {
    const { correlations, restore } = this;
    this.weigh(powers, true);
    let multiple = 0;
    let strength = DOUBTFUL;
    for (let lag = FIRST_SEARCHED; lag <= LONGEST_LAG; lag++) {
      this.correlate(lag);
      if (!(correlations[lag] * restore[lag] > strength)) continue;
      strength = correlations[lag] * restore[lag];
      multiple = lag;
    }
    if (multiple === 0) return;

    this.weigh(powers, false);
    let period = multiple;
    for (let parts = 1; multiple >= parts * SHORTEST_LAG; parts++) {
      const lag = Math.round(multiple / parts);
      this.correlate(lag);
      this.correlate(lag >> 1);
      // Any dark sound correlates well at short lags, but only a period follows a dip.
      if (correlations[lag] > Math.max(correlations[period], correlations[lag >> 1])) period = lag;
    }
    if (!(correlations[period] > ALLOWED)) return;
    const certainty = Math.min(1, (strength - DOUBTFUL) / (SURE - DOUBTFUL));
    this.blur(powers, period, certainty * (1 - ALLOWED / correlations[period]));
  }

  /** Each low band's share of the sum of amplitudes, or of powers. */
  private weigh(powers: Float64Array, amplitudes: boolean): void {
    const { weights, edges } = this;
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      weights[i] = (amplitudes ? Math.sqrt(powers[i]) : powers[i]) * (edges[i + 1] - edges[i]);
      total += weights[i];
    }
    for (let i = 0; i < weights.length && total > 0; i++) weights[i] /= total;
  }

  private correlate(lag: number): void {
    const { weights, cosines } = this;
    const row = lag * weights.length;
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * cosines[row + i];
    this.correlations[lag] = sum;
  }

  private blur(powers: Float64Array, period: number, amount: number): void {
    const { centres, edges, source } = this;
    const spacing = 1 / (period * LAG_STEP);
    source.set(powers);
    for (let i = 0, first = 0; i < powers.length && edges[i + 1] - edges[i] < spacing; i++) {
      const low = Math.max(0, centres[i] - spacing / 2);
      const high = Math.min(edges[powers.length], centres[i] + spacing / 2);
      while (edges[first + 1] < low) first++;
      let sum = 0;
      for (let j = first; edges[j] < high; j++)
        sum += source[j] * (Math.min(high, edges[j + 1]) - Math.max(low, edges[j]));
      powers[i] += amount * (sum / (high - low) - source[i]);
    }
  }
}
