// One way to read a frame: as a vocal tract of one length, whose formants lie `spacingHz` apart on
// average. A model with just one pole pair for each formant under that voice's ceiling (Makhoul's
// selective linear prediction, 1975) has none to spare, so it says which resonance is which. But
// its poles are bent by all that it leaves out, so each then moves to the detailed model's own.
import { levinson } from '../../src/envelope/kinds/all-pole.js';
import { LOWEST_FORMANT_HZ } from './options.js';
import { Poles } from './poles.js';

/** The spectrum is tilted up from here, so that no pole is spent on the slope of the source. */
const TILT_CORNER_HZ = 50;
/** A formant at the band's edge counts if this much of its share of the band is inside. */
const LEAST_SHARE = 0.7;
/** White noise 60 dB down outweighs the rounding of 32-bit sums. */
const NOISE_FLOOR = 1e-6;
/** A pole that is wider is only slope, for F1 to F5. A real voice's weak F3 is often over 1 kHz. */
const WIDEST_HZ = [3000, 3000, 3000, 1400, 800];
/** A low pole may be a lone harmonic, so a formant moves there only by this share of its width. */
const HARMONIC_HZ = 650;
const REACH = 0.45;
/** A formant moves only to a pole that is narrower than this. */
const NARROW_HZ = 550;
/** Two detailed poles this near and this narrow are a high voice's harmonics, with it between. */
const NEAR_HZ = 500;
const RIVAL_HZ = 800;

// What makes a reading unlikely, fitted to half of Hillenbrand's talkers. See bench/tracking.js.
/** For each e-fold of the bandwidths of F1 to F3: a pole that covers two formants is wide. */
const WIDTH_COSTS = [0.85, 0.25, 0.15];
const USUAL_BANDWIDTH_HZ = 100;
/** For each of F1 to F3 that is not there, and for F4. */
const MISSING = 2.6;
const MISSING_F4 = 0.55;
/** For each of F1 to F3 that the detailed model does not bear out. */
const UNCONFIRMED = 0.17;
/** For each sharp pole of the detailed model that they pass over. */
const PASSED_OVER = 0.38;
const SHARP_HZ = 250;
/** For the square of ln(F / where it usually lies, in spacings). */
const ODD_F3 = 1.5;
const ODD_F4 = 9;
const F3_PLACE = 2.6;
const F4_PLACE = 3.35;
/** For each spacing by which F1 is above its highest place, and each kHz by which F3 is. */
const HIGH_F1 = 3.8;
const HIGHEST_F1_PLACE = 0.9;
const HIGH_F3 = 1.2;
const HIGHEST_F3_HZ = 3600;

export class Reading {
  /** The formants, lowest first, and how unlikely they are. */
  count = 0;
  readonly frequenciesHz: Float64Array;
  readonly bandwidthsHz: Float64Array;
  cost = 0.5;
  /** The top of the fitted band. */
  private readonly bandHz: number;
  /** The highest that a formant from the detailed model may be. */
  private readonly topHz: number;
  private readonly lags: Float64Array;
  private readonly a: Float64Array;
  private readonly k: Float64Array;
  private readonly poles: Poles;

  /** It fits at most `most` formants, and nothing above `limitHz`. */
  constructor(
    private readonly spacingHz: number,
    limitHz: number,
    most: number,
  ) {
    const pairs = Math.max(1, Math.min(most, Math.floor(limitHz / spacingHz + 1 - LEAST_SHARE)));
    this.bandHz = Math.min(limitHz, pairs * spacingHz);
    this.topHz = Math.min(limitHz, this.bandHz + spacingHz / 2);
    this.lags = new Float64Array(2 * pairs + 1);
    this.a = new Float64Array(2 * pairs);
    this.k = new Float64Array(2 * pairs);
    this.poles = new Poles(2 * pairs, 2 * this.bandHz);
    this.frequenciesHz = new Float64Array(pairs);
    this.bandwidthsHz = new Float64Array(pairs);
  }

  /** The weights that turn a spectrum, at the middles of equal steps, into this band's lags. */
  weights(bins: number, stepHz: number): Float64Array[] {
    const columns = Array.from(this.lags, () => new Float64Array(bins));
    for (let k = 0; k < this.bandHz / stepHz && k < bins; k++) {
      const hz = (k + 0.5) * stepHz;
      const weight = Math.min(1, this.bandHz / stepHz - k) * (1 + (hz / TILT_CORNER_HZ) ** 2);
      for (let lag = 0; lag < columns.length; lag++) {
        columns[lag][k] = weight * Math.cos((Math.PI * lag * hz) / this.bandHz);
      }
    }
    return columns;
  }

  /** Reads the frame whose lags start at `from`, and returns where they end. */
  read(sums: Float32Array, from: number, detail: Poles): number {
    const { lags, poles } = this;
    for (let i = 0; i < lags.length; i++) lags[i] = sums[from + i];
    lags[0] *= 1 + NOISE_FLOOR;
    levinson(lags, this.a, this.k);
    poles.find(this.a);
    this.takePoles(detail);
    this.completeFrom(detail);
    this.judgePlaces(detail);
    return from + lags.length;
  }

  private takePoles(detail: Poles): void {
    const { poles, frequenciesHz, bandwidthsHz } = this;
    let count = 0;
    let cost = 0;
    for (let i = 0; i < poles.count; i++) {
      const own = this.matchIn(detail, i);
      const hz = own < 0 ? poles.frequenciesHz[i] : detail.frequenciesHz[own];
      const bandwidthHz = own < 0 ? poles.bandwidthsHz[i] : detail.bandwidthsHz[own];
      if (hz < LOWEST_FORMANT_HZ || bandwidthHz > WIDEST_HZ[Math.min(count, 4)]) continue;
      // A fifth that crowds the fourth is a second pole on the same peak.
      if (count > 3 && own < 0 && hz < frequenciesHz[count - 1] + this.spacingHz / 3) continue;
      if (count < WIDTH_COSTS.length) {
        cost += WIDTH_COSTS[count] * Math.log(1 + poles.bandwidthsHz[i] / USUAL_BANDWIDTH_HZ);
        // `judgePlaces` charges for every sharp pole, so those that are used are paid back here.
        if (own < 0) cost += UNCONFIRMED;
        else if (bandwidthHz < SHARP_HZ) cost -= PASSED_OVER;
      }
      frequenciesHz[count] = hz;
      bandwidthsHz[count++] = bandwidthHz;
    }
    this.count = count;
    this.cost = cost;
  }

  /** The last formant of the band is often too weak for this model, but not for the detailed one. */
  private completeFrom(detail: Poles): void {
    const { frequenciesHz, bandwidthsHz } = this;
    for (let j = 0; j < detail.count && this.count > 1 && this.count < frequenciesHz.length; j++) {
      const hz = detail.frequenciesHz[j];
      const beyond = hz > frequenciesHz[this.count - 1] + this.spacingHz / 3 && hz < this.topHz;
      if (!beyond || detail.bandwidthsHz[j] > NARROW_HZ) continue;
      frequenciesHz[this.count] = hz;
      bandwidthsHz[this.count++] = detail.bandwidthsHz[j];
    }
  }

  private judgePlaces(detail: Poles): void {
    const { frequenciesHz: f, count, spacingHz } = this;
    const thirdHz = count > 2 ? f[2] : this.bandHz;
    let cost = MISSING * Math.max(0, 3 - count);
    for (let j = 0; j < detail.count && detail.frequenciesHz[j] <= thirdHz; j++) {
      if (detail.bandwidthsHz[j] < SHARP_HZ) cost += PASSED_OVER;
    }
    if (count > 0) cost += HIGH_F1 * Math.max(0, f[0] / spacingHz - HIGHEST_F1_PLACE);
    if (count > 2) {
      const oddity = Math.log(f[2] / (F3_PLACE * spacingHz));
      cost += ODD_F3 * oddity * oddity + (HIGH_F3 * Math.max(0, f[2] - HIGHEST_F3_HZ)) / 1000;
    }
    if (count > 3) {
      const oddity = Math.log(f[3] / (F4_PLACE * spacingHz));
      cost += ODD_F4 * oddity * oddity;
    } else if (f.length > 3) cost += MISSING_F4;
    this.cost += cost;
  }

  /** Which pole of the detailed model is plainly the same as pole `i`, or −1. */
  private matchIn(detail: Poles, i: number): number {
    const { frequenciesHz, bandwidthsHz, count } = this.poles;
    const hz = frequenciesHz[i];
    const from = Math.max(hz - NEAR_HZ, i > 0 ? (hz + frequenciesHz[i - 1]) / 2 : 0);
    const to = Math.min(hz + NEAR_HZ, i + 1 < count ? (hz + frequenciesHz[i + 1]) / 2 : Infinity);
    let found = -1;
    for (let j = 0; j < detail.count && detail.frequenciesHz[j] < to; j++) {
      if (detail.frequenciesHz[j] <= from || detail.bandwidthsHz[j] > RIVAL_HZ) continue;
      if (found >= 0) return -1;
      found = j;
    }
    if (found < 0 || detail.bandwidthsHz[found] > NARROW_HZ) return -1;
    const target = detail.frequenciesHz[found];
    return target > HARMONIC_HZ || Math.abs(target - hz) < REACH * bandwidthsHz[i] ? found : -1;
  }
}
