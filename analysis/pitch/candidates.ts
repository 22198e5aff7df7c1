// The pitches that one frame might have: the peaks of its autocorrelation ρ (see correlator.ts),
// each with a strength that prefers the shortest period which explains the frame.
import { CLEANED, HEARD, OFFSET } from '../../src/kernels/tracking/periodicity.js';
import { type Correlator, MARGIN } from './correlator.js';

export const MOST_CANDIDATES = 6;
const WEAKEST_PEAK = 0.2;
/** Strength for each octave above this pitch: of equal peaks, the first wins. */
const OCTAVE_BONUS = 0.015;
const MIDDLE_OCTAVE = 8;
const SUBHARMONIC_COST = 0.2;
/** Noise through a formant also repeats, but has stopped by this lag, where a pitch goes on. */
const RINGING_SECONDS = 0.008;
const ALLOWED_FADE = 0.2;
/** What a constant leaves behind is rounding error, which can look periodic. */
const ROUNDING = 1e-11;
/** Under this mean square, 32-bit products lose their digits. */
const LEAST_POWER = 1e-30;
/** The period at the frame's centre may differ this much from that of the whole. */
const LOCAL_DRIFT = 0.03;
/** How much of a strength comes from the centre. More finds the ends of vowels, and more noise. */
const LOCAL_WEIGHT = 0.95;

/** A frame at the sound's own rate that holds three periods of `minHz`. It is even. */
export function pitchFrameSize(sampleRate: number, minHz: number): number {
  return 2 * Math.round((3 * sampleRate) / minHz / 2);
}

export class Candidates {
  /** How many `find` found. They are in no order. */
  count = 0;
  readonly frequenciesHz = new Float64Array(MOST_CANDIDATES);
  /** log₂ of each. */
  readonly octaves = new Float64Array(MOST_CANDIDATES);
  /** ρ at each, at most 1. */
  readonly periodicities = new Float64Array(MOST_CANDIDATES);
  /** ρ with the preferences that settle the octave. */
  readonly strengths = new Float64Array(MOST_CANDIDATES);
  private readonly rho: Float32Array;
  /** Lags of ρ in a second. */
  private readonly lagRate: number;
  private readonly shortest: number;
  private readonly longest: number;
  /** The peak under consideration. They are fields since a fraction as an argument is garbage. */
  private hz = 0.5;
  private periodicity = 0.5;

  constructor(
    private readonly correlator: Correlator,
    private readonly minHz: number,
    private readonly maxHz: number,
  ) {
    this.rho = correlator.arrays.rho;
    this.lagRate = 2 * correlator.rate;
    this.shortest = Math.max(1, Math.floor(this.lagRate / (MARGIN * maxHz)));
    this.longest = Math.ceil((MARGIN * this.lagRate) / minHz);
  }

  /** Those of the correlator's frame. */
  find(): void {
    const { correlator, rho, longest } = this;
    const { levels } = correlator.arrays;
    correlator.correlate();
    this.count = 0;
    const power = levels[CLEANED] * correlator.powerScale;
    if (!(power > ROUNDING * levels[OFFSET] + LEAST_POWER && levels[HEARD] < Infinity)) return;
    for (let lag = this.shortest; lag <= longest; lag++) {
      const here = rho[lag];
      if (here > WEAKEST_PEAK && here >= rho[lag + 1] && here > rho[lag - 1]) this.consider(lag);
    }
  }

  /** Moves each strength towards how well the frame's centre repeats at that pitch. */
  judgeLocally(): void {
    const { correlator, frequenciesHz, periodicities, strengths } = this;
    const { local } = correlator.arrays;
    correlator.match();
    for (let i = 0; i < this.count; i++) {
      const period = correlator.rate / frequenciesHz[i];
      const last = Math.min(local.length - 2, (period * (1 + LOCAL_DRIFT) + 0.5) | 0);
      let best = (period * (1 - LOCAL_DRIFT) + 0.5) | 0;
      for (let lag = best + 1; lag <= last; lag++) if (local[lag] > local[best]) best = lag;
      const before = local[best - 1];
      const after = local[best + 1];
      let height = local[best];
      if (height > WEAKEST_PEAK && height > before && height > after) {
        const cosine = Math.max(-0.7, (before + after) / (2 * height));
        height = Math.sqrt(height * height + (after - before) ** 2 / 4 / (1 - cosine * cosine));
      }
      // Whole lags miss some of a bright note, but a frame that repeats wholly does so at its centre.
      height = Math.max(height, 1 - 10 * (1 - periodicities[i]));
      strengths[i] += LOCAL_WEIGHT * (Math.min(1, height) - periodicities[i]);
    }
  }

  /** The index of the strongest candidate, of which there must be one. */
  strongest(): number {
    let best = 0;
    for (let i = 1; i < this.count; i++) if (this.strengths[i] > this.strengths[best]) best = i;
    return best;
  }

  private consider(lag: number): void {
    const { rho, strengths } = this;
    const slope = (rho[lag + 1] - rho[lag - 1]) / 2;
    // A cosine through three lags, where a parabola would undercut a strong high harmonic's peak.
    const cosine = Math.max(0, (rho[lag - 1] + rho[lag + 1]) / (2 * rho[lag]));
    const tangent = slope / (rho[lag] * Math.sqrt(1 - cosine * cosine));
    const height = rho[lag] * Math.sqrt(1 + tangent * tangent);
    const hz = this.lagRate / (lag + Math.atan(tangent) / Math.acos(cosine));
    if (!(hz <= MARGIN * this.maxHz && MARGIN * hz >= this.minHz)) return;
    // Only a changing amplitude lifts a peak above 1.
    const periodicity = Math.min(height, 1 / height);
    const octave = Math.log2(hz);
    this.hz = hz;
    this.periodicity = periodicity;
    let strength = periodicity + OCTAVE_BONUS * (octave - MIDDLE_OCTAVE);
    if (this.repeatsAShorterPeriod()) strength -= SUBHARMONIC_COST;
    const periods = (hz * Math.min(RINGING_SECONDS, this.longest / this.lagRate)) | 0;
    if (periods > 1) {
      const later = ((periods * this.lagRate) / hz + 0.5) | 0;
      const lasting = Math.max(rho[later - 1], rho[later], rho[later + 1]);
      strength -= Math.max(0, periodicity - lasting - ALLOWED_FADE);
    }
    let slot = this.count;
    if (slot < MOST_CANDIDATES) this.count++;
    else {
      slot = 0;
      for (let i = 1; i < MOST_CANDIDATES; i++) if (strengths[i] < strengths[slot]) slot = i;
      if (strength <= strengths[slot]) return;
    }
    this.frequenciesHz[slot] = hz;
    this.octaves[slot] = octave;
    this.periodicities[slot] = periodicity;
    strengths[slot] = strength;
  }

  /** Whether a multiple of this pitch leaves hardly more of the frame unexplained. */
  private repeatsAShorterPeriod(): boolean {
    const unexplained = 1.25 * (1 - this.periodicity) + 0.015;
    for (let i = 0; i < this.count; i++) {
      if (1 - this.periodicities[i] >= unexplained) continue;
      const ratio = this.frequenciesHz[i] / this.hz;
      if (ratio > 1.5 && Math.abs(ratio - Math.round(ratio)) < 0.02 * ratio) return true;
    }
    return false;
  }
}
