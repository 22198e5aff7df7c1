// The pitches that one frame might have: the peaks of its normalised autocorrelation,
//
//   ρ(τ) = r(τ) / r(0) ÷ (r_w(τ) / r_w(0)),
//
// where r_w is the window's own (Boersma, 1993). ρ is 1 at every multiple of a steady period. It is
// the inverse transform of the power spectrum's low band, so its cost and its precision hardly
// depend on the sample rate.
import { createWindow } from '../../src/dsp/short-time/window.js';
import { fftSizeFor, inverseEvenFft, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { multiply } from '../../src/kernels/vector.js';

export const MOST_CANDIDATES = 8;
/** With fewer periods under the window, ρ depends on where the pulses fall. */
const PERIODS = 3;
/** A pitch a little outside the range is reported as it is, and not an octave away. */
const MARGIN = 1.03;
const WEAKEST_PEAK = 0.2;
const VOICING_THRESHOLD = 0.47;
/** Strength for each octave above the middle of the range: of equal peaks, the first wins. */
const OCTAVE_BONUS = 0.015;
const SUBHARMONIC_COST = 0.2;
/** Noise through a formant also repeats, but has stopped by this lag, where a pitch goes on. */
const RINGING_SECONDS = 0.008;
const ALLOWED_FADE = 0.2;
/** Frames this far under the recent peak, in amplitude, lean more and more to being unvoiced. */
const QUIET = 0.04;
const PEAK_DECAY_DB_PER_SECOND = 6;

/** The frame that pitches down to `minHz` need. It is even. */
export function pitchFrameSize(sampleRate: number, minHz: number): number {
  return 2 * Math.round((PERIODS * sampleRate) / minHz / 2);
}

/** The lowest pitch that a frame shows. */
export function lowestPitchHz(sampleRate: number, frameSize: number): number {
  return (PERIODS * sampleRate) / frameSize;
}

export class Candidates {
  /** How many `find` found. They are in no order. */
  count = 0;
  readonly frequenciesHz = new Float64Array(MOST_CANDIDATES);
  /** ρ at each, at most 1. */
  readonly periodicities = new Float64Array(MOST_CANDIDATES);
  /** ρ with the preferences that settle the octave. */
  readonly strengths = new Float64Array(MOST_CANDIDATES);
  /** What a strength must exceed for the frame to be voiced. */
  unvoicedStrength = VOICING_THRESHOLD;
  private readonly window: Float64Array;
  private readonly windowed: Float64Array;
  private readonly power: Float64Array;
  private readonly weights: Float64Array;
  private readonly band: Float64Array;
  private readonly rho: Float64Array;
  private readonly windowCorrection: Float64Array;
  /** Lags in a second. */
  private readonly lagRate: number;
  private readonly decay: number;
  private peakLevel = 0;

  /** With `hop` 0, frames are taken to be unrelated, and none counts as quiet. */
  constructor(
    sampleRate: number,
    frameSize: number,
    private readonly minHz: number,
    private readonly maxHz: number,
    hop = 0,
  ) {
    const size = fftSizeFor(frameSize + (MARGIN * sampleRate) / minHz + 2);
    const cornerHz = Math.max(2500, 2 * maxHz);
    const lagSize = fftSizeFor((size * 8 * cornerHz) / sampleRate);
    this.lagRate = (sampleRate * lagSize) / size;
    this.window = createWindow('hann', frameSize);
    this.windowed = new Float64Array(frameSize);
    this.power = new Float64Array(size / 2 + 1);
    this.band = new Float64Array(lagSize / 2 + 1);
    this.weights = new Float64Array(Math.min(size, lagSize) / 2).fill(1);
    this.rho = new Float64Array(Math.ceil((MARGIN * this.lagRate) / minHz) + 2);
    this.correlate(this.window);
    this.windowCorrection = this.rho.map((r) => this.rho[0] / r);
    // Rumble below the range and hiss above it say nothing of the pitch.
    this.weights = this.weights.map((_, k) => {
      const hz = (k * sampleRate) / size;
      return 1 / (1 + (hz / cornerHz) ** 6) / (1 + (minHz / 3 / hz) ** 4);
    });
    this.decay = hop > 0 ? 10 ** ((-PEAK_DECAY_DB_PER_SECOND * hop) / sampleRate / 20) : 0;
  }

  reset(): void {
    this.peakLevel = 0;
  }

  find(frame: Float64Array): void {
    const { window, windowed, rho } = this;
    const energy = multiply(frame, window, windowed);
    let sum = 0;
    for (let n = 0; n < windowed.length; n++) sum += windowed[n];
    const offset = (2 * sum) / windowed.length;
    for (let n = 0; n < windowed.length; n++) windowed[n] -= offset * window[n];
    this.correlate(windowed);
    this.count = 0;
    this.unvoicedStrength = VOICING_THRESHOLD + 2;
    this.peakLevel *= this.decay;
    // What a constant leaves behind is rounding error, which can look periodic.
    if (!(rho[0] > 1e-20 * energy && rho[0] < Infinity)) return;
    const level = Math.sqrt(rho[0]);
    this.peakLevel = Math.max(this.peakLevel, level);
    this.unvoicedStrength -= 2 * Math.min(1, level / (QUIET * this.peakLevel));
    for (let lag = rho.length - 1; lag >= 0; lag--) rho[lag] *= this.windowCorrection[lag] / rho[0];
    const shortest = Math.max(1, Math.floor(this.lagRate / (MARGIN * this.maxHz)));
    for (let lag = shortest; lag < rho.length - 1; lag++) {
      if (rho[lag] > WEAKEST_PEAK && rho[lag] > rho[lag - 1] && rho[lag] >= rho[lag + 1]) {
        this.consider(lag);
      }
    }
  }

  /** The index of the strongest candidate, of which there must be one. */
  strongest(): number {
    let best = 0;
    for (let i = 1; i < this.count; i++) if (this.strengths[i] > this.strengths[best]) best = i;
    return best;
  }

  private correlate(windowed: Float64Array): void {
    const { power, band, weights } = this;
    powerSpectrum(windowed, power);
    for (let k = 0; k < weights.length; k++) band[k] = power[k] * weights[k];
    inverseEvenFft(band, this.rho);
  }

  private consider(lag: number): void {
    const { rho, frequenciesHz, periodicities, strengths } = this;
    const slope = (rho[lag + 1] - rho[lag - 1]) / 2;
    // A cosine through three lags, where a parabola would undercut a strong high harmonic's peak.
    const cosine = Math.max(0, (rho[lag - 1] + rho[lag + 1]) / (2 * rho[lag]));
    const tangent = slope / (rho[lag] * Math.sqrt(1 - cosine * cosine));
    const hz = this.lagRate / (lag + Math.atan(tangent) / Math.acos(cosine));
    if (!(hz <= MARGIN * this.maxHz && MARGIN * hz >= this.minHz)) return;
    const height = rho[lag] * Math.sqrt(1 + tangent * tangent);
    // Only a changing amplitude lifts a peak above 1.
    const periodicity = Math.min(height, 1 / height);
    let strength = periodicity + OCTAVE_BONUS * Math.log2(hz / Math.sqrt(this.minHz * this.maxHz));
    if (this.repeatsAShorterPeriod(hz, periodicity)) strength -= SUBHARMONIC_COST;
    strength -= Math.max(0, periodicity - this.lastingPeriodicity(hz) - ALLOWED_FADE);
    let slot = this.count;
    if (slot < MOST_CANDIDATES) this.count++;
    else {
      slot = 0;
      for (let i = 1; i < MOST_CANDIDATES; i++) if (strengths[i] < strengths[slot]) slot = i;
      if (strength <= strengths[slot]) return;
    }
    frequenciesHz[slot] = hz;
    periodicities[slot] = periodicity;
    strengths[slot] = strength;
  }

  /** ρ after as many periods as a formant rings for, or 1 if that is no more than one. */
  private lastingPeriodicity(hz: number): number {
    const { rho, lagRate } = this;
    const periods = Math.floor(hz * Math.min(RINGING_SECONDS, (rho.length - 2) / lagRate));
    if (periods < 2) return 1;
    const lag = Math.round((periods * lagRate) / hz);
    return Math.max(rho[lag - 1], rho[lag], rho[lag + 1]);
  }

  /** Whether a multiple of this pitch leaves hardly more of the frame unexplained. */
  private repeatsAShorterPeriod(hz: number, periodicity: number): boolean {
    for (let i = 0; i < this.count; i++) {
      const ratio = this.frequenciesHz[i] / hz;
      const isMultiple = ratio > 1.5 && Math.abs(ratio - Math.round(ratio)) < 0.02 * ratio;
      if (isMultiple && 1 - this.periodicities[i] < 1.25 * (1 - periodicity) + 0.015) return true;
    }
    return false;
  }
}
