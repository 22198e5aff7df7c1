// Perceptual descriptors of one amplitude spectrum |X|, by meyda.
//
//   centroid   Σ f·|X| / Σ |X|
//   flatness   the geometric mean of |X| over its arithmetic mean
//   loudness   Σ (∫ |X| df)^0.23 over 24 Bark bands
//   MFCCs      the cosine transform of the log power in 26 mel bands
//
// meyda's extractors are called directly. Its main entry is a singleton with stale caches, which
// also sets `window.Meyda`, and its own FFT and windows are not the ones used everywhere else here.
// It takes ln(1 + power) in each mel band, so a spectrum is first raised to one high level. The
// MFCCs then describe shape alone.
/// <reference path="./meyda.d.ts" />
import extractors from 'meyda/dist/node/featureExtractors.js';
import utilities from 'meyda/dist/node/utilities.js';

const MEL_BANDS = 26;
const LOUDNESS_POWER = 0.23;
/** The peak that each spectrum is raised to, which puts meyda's floor of 1 at −120 dB. */
const PEAK = 1e6;
/** A spectrum that stays below this is silence, or the flat −200 dB envelope that stands for it. */
const SILENCE = 2e-10;
/** From meyda's unscaled transform of ln power to coefficients whose root sum square is in dB. */
const TO_DB = 10 / Math.LN10 / (Math.SQRT2 * MEL_BANDS);

/** How a spectrum sounds. Only `loudness` depends on its level. */
export interface Descriptors {
  centroidHz: number;
  /** From 0 for a tone to 1 for a flat spectrum. */
  flatness: number;
  /** Relative, not in sones. It goes with the amplitude to the power of 0.23. */
  loudness: number;
  /** Coefficients 1 to 12, in dB. */
  mfcc: number[];
}

/**
 * Makes a function that describes the `fftSize / 2 + 1` amplitudes from 0 Hz to half the sample
 * rate, and gives nothing for silence.
 */
export function spectrumDescriber(
  sampleRate: number,
  fftSize: number,
): (amplitudes: ArrayLike<number>) => Descriptors | undefined {
  const binHz = sampleRate / fftSize;
  const ampSpectrum = new Float64Array(fftSize / 2);
  const spectrum = {
    ampSpectrum,
    bufferSize: fftSize,
    barkScale: utilities.createBarkScale(fftSize / 2, sampleRate, fftSize),
    melFilterBank: utilities.createMelFilterBank(MEL_BANDS, sampleRate, fftSize),
  };
  return (amplitudes) => {
    let peak = 0;
    for (let k = 0; k < ampSpectrum.length; k++) peak = Math.max(peak, amplitudes[k]);
    if (peak < SILENCE) return undefined;
    for (let k = 0; k < ampSpectrum.length; k++) ampSpectrum[k] = (amplitudes[k] / peak) * PEAK;
    return {
      centroidHz: extractors.spectralCentroid(spectrum) * binHz,
      flatness: extractors.spectralFlatness(spectrum),
      loudness: extractors.loudness(spectrum).total * ((peak * binHz) / PEAK) ** LOUDNESS_POWER,
      mfcc: extractors
        .mfcc(spectrum)
        .slice(1)
        .map((value) => value * TO_DB),
    };
  };
}

/** The RMS difference in dB between two mel spectra, smoothed and with their levels matched. */
export function mfccDistanceDb(a: Descriptors, b: Descriptors): number {
  return Math.hypot(...a.mfcc.map((value, i) => value - b.mfcc[i]));
}

/** The change of gain, in dB, that would make the same change of loudness as from `a` to `b`. */
export function loudnessChangeDb(a: number, b: number): number {
  return (20 * Math.log10(b / a)) / LOUDNESS_POWER;
}
