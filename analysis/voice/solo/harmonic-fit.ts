// How well one harmonic series explains a spectrum. The measure is the autocorrelation made from |X|,
// not |X|², so that weak partials count (Tolonen and Karjalainen, 2000), over that of the window
// (Boersma, 1993). It is 1 for a steady note, and about 0.2 for noise.
import { analyze, type Run } from '../../../src/kernels/shifter/spectra.js';
import { fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import { laySpectrum, layTransform } from '../../../src/kernels/spectra/transform32.js';
import { fillTwiddles } from '../../../src/kernels/spectra/twiddles.js';
import type { Allocator } from '../../../src/kernels/workspace.js';

/** Below this range, the series is more often a chord's than a voice's. */
const LOWEST_PITCH_HZ = 69;
const HIGHEST_PITCH_HZ = 1150;
/** Below this the spectrum counts for less, or one bass note or drum would fit a series by itself. */
const BASS_HZ = 300;
/** Of the strongest partial's amplitude. */
const LEAST_FUNDAMENTAL = 0.03;
/** A peak strays when it is this share of the pitch from any harmonic. Higher up, glides do so too. */
const STRAY_SHARE = 0.25;
const STRAY_TOP_HZ = 1200;
/** And at least this far, since the window barely parts a low voice's harmonics. */
const STRAY_HZ = 32;
/** A neighbour may lie this share of the pitch from its place. A bar's second partial is 0.24 off. */
const NEIGHBOUR_SHARE = 0.15;

export function layFit(allocate: Allocator, bins: number) {
  const lags = Math.max(32, fftSizeFor(6 * bins));
  return {
    taper: allocate.f32(bins),
    transform: layTransform(allocate, lags),
    correlation: laySpectrum(allocate, lags),
  };
}

export class HarmonicFit {
  /** The best series' correlation, and that of the best whose fundamental sounds. */
  periodicity = 0;
  harmonicity = 0;
  /** The highest peak outside the best series, as a share of the highest of all. */
  stray = 0;
  /** The higher of the harmonics next to the highest peak, as a share of that. A bell or a drum has neither. */
  neighbour = 0;
  private readonly windowCorrelation: Float32Array;

  /** `window` holds the amplitudes of the window's own spectrum. */
  constructor(
    private readonly run: Run,
    private readonly arrays: ReturnType<typeof layFit>,
    private readonly binHz: number,
    window: Float32Array,
  ) {
    const { taper, transform, correlation } = arrays;
    fillTwiddles(transform.table);
    analyze(run, transform, window, 0, taper.fill(1).fill(0.5, 0, 1), correlation);
    this.windowCorrelation = correlation.re.map((value) => value / correlation.re[0]);
    // The upper half of the band fades out, since glides blur it.
    for (let k = 0; k < taper.length; k++) {
      taper[k] = Math.min(1, (k * binHz) / BASS_HZ, 2 - (2 * k) / taper.length);
    }
  }

  /** `amplitudes` is an array of the same workspace, and its highest value is in bin `peak`. */
  measure(amplitudes: Float32Array, peak: number): void {
    const strongest = amplitudes[peak];
    const { transform, taper, correlation } = this.arrays;
    const { re } = correlation;
    analyze(this.run, transform, amplitudes, 0, taper, correlation);
    // Lag j is that of a pitch of size / j bins.
    const { size } = transform;
    const first = Math.max(2, Math.ceil((size * this.binHz) / HIGHEST_PITCH_HZ));
    const last = Math.min(size / 2 - 1, (size * this.binHz) / LOWEST_PITCH_HZ);
    let pitch = 0;
    let soundingPitch = 0;
    this.periodicity = this.harmonicity = 0;
    for (let j = first; j <= last; j++) {
      if (!(re[j] > re[j - 1] && re[j] >= re[j + 1])) continue;
      const shift = peakShift(re, j);
      const top = re[j] + (shift * (re[j + 1] - re[j - 1])) / 4;
      const value = top / (re[0] * this.windowCorrelation[j]);
      if (value > this.periodicity) {
        this.periodicity = value;
        pitch = size / (j + shift);
      }
      const sounds = amplitudes[Math.round(size / j)] > LEAST_FUNDAMENTAL * strongest;
      if (sounds && value > this.harmonicity) {
        this.harmonicity = value;
        soundingPitch = size / (j + shift);
      }
    }
    this.stray = pitch > 0 ? this.highestStray(amplitudes, pitch) / strongest : 0;
    this.neighbour =
      Math.max(peakBeside(amplitudes, peak, pitch), peakBeside(amplitudes, peak, soundingPitch)) /
      strongest;
  }

  private highestStray(amplitudes: Float32Array, pitch: number): number {
    const end = Math.min(amplitudes.length - 1, STRAY_TOP_HZ / this.binHz);
    const share = Math.max(STRAY_SHARE, STRAY_HZ / (pitch * this.binHz));
    let highest = 0;
    for (let k = 1; k < end; k++) {
      const value = amplitudes[k];
      if (value <= highest || value <= amplitudes[k - 1] || value < amplitudes[k + 1]) continue;
      const harmonic = (k + peakShift(amplitudes, k)) / pitch;
      if (Math.abs(harmonic - Math.max(1, Math.round(harmonic))) > share) highest = value;
    }
    return highest;
  }
}

/** The highest local maximum that lies about `gap` bins from bin `from`, on either side. */
function peakBeside(values: Float32Array, from: number, gap: number): number {
  const reach = Math.max(1, NEIGHBOUR_SHARE * gap);
  let highest = 0;
  for (let centre = from - gap; centre < from + 2 * gap; centre += 2 * gap) {
    const last = Math.min(values.length - 2, centre + reach);
    for (let k = Math.max(1, Math.ceil(centre - reach)); k <= last; k++) {
      if (values[k] > values[k - 1] && values[k] >= values[k + 1])
        highest = Math.max(highest, values[k]);
    }
  }
  return highest;
}

/** From a local maximum to the top of the parabola through it and its neighbours. */
function peakShift(values: Float32Array, at: number): number {
  const bend = 2 * values[at] - values[at - 1] - values[at + 1];
  return (values[at + 1] - values[at - 1]) / (2 * bend);
}
