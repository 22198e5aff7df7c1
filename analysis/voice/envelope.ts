// The envelope of a frame whose period T is known, with no trace of the pitch left in it and in a
// few transforms, after Morise's CheapTrick (2015).
//
// A Hann window of 3T sees the same power wherever the pulses fall. Its spectrum is averaged over
// 2/3 of the pitch, so that no valley is deep, and the logarithm is liftered at quefrency τ by
//   sinc(τ / T)·(1 + 4q·sin²(πτ / T)).
// The sinc's zeros remove the ripple of the partials, and q restores the contrast between them.
//
// A high voice's formants can fall between its partials, where no smoothing finds them. There the
// shape comes from the resonance models of the `auto` method, which cost more.

import { PeriodWindow } from '../../src/dsp/short-time/period-window.js';
import { inverseEvenFft, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { logarithm } from '../../src/kernels/vector.js';
import { HarmonicEnvelope } from '../estimators/auto/harmonic-envelope.js';

export const WINDOW_PERIODS = 3;
const SMOOTHING_PITCHES = 2 / 3;
const CONTRAST = 0.1;
/** A voice is high from when it passes the first until it falls below the second. */
const HIGH_HZ = 220;
const NO_LONGER_HIGH_HZ = 190;
/** Relative to the frame's power: above the rounding of the running sum. */
const FLOOR = 1e-12;
/** Far below any sound, and far above the powers whose floor and inverse cannot be held. */
const SILENCE = 1e-100;

export class PitchAdaptiveEnvelope {
  /** ln |H| at bins 0 to size / 2. It means nothing when `power` is 0. */
  readonly logAmplitudes: Float64Array;
  /** The power at each bin, averaged over its neighbours. */
  readonly smoothed: Float64Array;
  /** Σ(w·x)² / Σw². */
  power = 0;
  private readonly window: PeriodWindow;
  private readonly spectrum: Float64Array;
  private readonly sums: Float64Array;
  private readonly harmonics: HarmonicEnvelope;
  private readonly pitch = { frequencyHz: 0, periodicity: 0, voicing: 1 };
  private high = false;

  /** Analyses the middle of `frame`, whatever it holds at the time, by transforms of `size`. */
  constructor(
    private readonly frame: Float64Array,
    private readonly sampleRate: number,
    private readonly size: number,
  ) {
    const bins = size / 2 + 1;
    this.logAmplitudes = new Float64Array(bins);
    this.smoothed = new Float64Array(bins);
    this.window = new PeriodWindow(size);
    this.spectrum = new Float64Array(bins);
    this.sums = new Float64Array(size + 4);
    this.harmonics = new HarmonicEnvelope(sampleRate, frame.length, bins);
  }

  /** `period` is in samples, and at least 2. Unless `voiced`, it only sets the resolution. */
  estimate(period: number, voiced: boolean): void {
    const { frame, window, spectrum, size, pitch } = this;
    window.resize(WINDOW_PERIODS * period);
    powerSpectrum(window.cut(frame, frame.length >> 1), spectrum);
    let sum = (spectrum[0] + spectrum[size / 2]) / 2;
    for (let k = 1; k < size / 2; k++) sum += spectrum[k];
    this.power = sum > SILENCE ? sum / (size / 2) : 0;
    if (this.power === 0) return;
    // Nothing is known below the first partial. Held level, it serves a pitch that is lowered.
    const first = Math.round(size / period);
    if (voiced) this.holdBelow(first);
    this.smooth((SMOOTHING_PITCHES * size) / period);
    pitch.frequencyHz = this.sampleRate / period;
    this.high = voiced && pitch.frequencyHz > (this.high ? NO_LONGER_HIGH_HZ : HIGH_HZ);
    if (this.high) this.fitResonances();
    else this.lifter(period);
  }

  reset(): void {
    this.high = false;
  }

  private fitResonances(): void {
    const { logAmplitudes } = this;
    this.harmonics.estimate(this.frame, this.pitch, logAmplitudes);
    const level = Math.log(this.power) / 2;
    for (let k = 0; k < logAmplitudes.length; k++) logAmplitudes[k] += level;
  }

  /** Mirrors the first partial's lower half onto 0 Hz, as if there were a partial there too. */
  private holdBelow(first: number): void {
    const { spectrum } = this;
    for (let k = 0; k <= first - k; k++) {
      spectrum[k] += spectrum[first - k];
      spectrum[first - k] = spectrum[k];
    }
  }

  /** A moving average `width` bins wide, over a spectrum that is even about both of its ends. */
  private smooth(width: number): void {
    const { spectrum, sums, smoothed } = this;
    const last = spectrum.length - 1;
    const whole = Math.floor(width / 2 + 0.5);
    const part = width / 2 + 0.5 - whole;
    const margin = whole + 1;
    // sums[i] covers bins from i − margin up. Summing downwards meets the faint bins first.
    let sum = 0;
    sums[last + 2 * margin + 1] = 0;
    for (let k = last + margin; k >= -margin; k--) {
      sum += spectrum[k > last ? 2 * last - k : Math.abs(k)];
      sums[k + margin] = sum;
    }
    const floor = FLOOR * this.power;
    const inner = (1 - part) / width;
    const outer = part / width;
    for (let k = 0, top = 2 * whole + 1; k <= last; k++, top++) {
      smoothed[k] =
        inner * (sums[k + 2] - sums[top]) + outer * (sums[k + 1] - sums[top + 1]) + floor;
    }
  }

  private lifter(period: number): void {
    const { spectrum: cepstrum, logAmplitudes, size } = this;
    logarithm(this.smoothed, logAmplitudes, 0, 0.5);
    inverseEvenFft(logAmplitudes, cepstrum);
    const angle = Math.PI / period;
    const step = 2 * Math.cos(angle);
    // An even sequence's transform is its inverse transform, times the size.
    const scale = size / angle;
    cepstrum[0] *= size;
    for (let n = 1, sine = Math.sin(angle), before = 0; n < cepstrum.length; n++) {
      cepstrum[n] *= (scale * sine * (1 + 4 * CONTRAST * sine * sine)) / n;
      const next = step * sine - before;
      before = sine;
      sine = next;
    }
    inverseEvenFft(cepstrum, logAmplitudes);
  }
}
