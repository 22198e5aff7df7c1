// How far a result is from the reference. Spectra are of Hann frames near 25 ms that overlap by
// half. Frames more than 60 dB below the loudest are left out of the spectral measures, and within
// a frame both spectra stop 100 dB below the reference's peak, where nothing could be heard.
import {
  type Descriptors,
  loudnessChangeDb,
  mfccDistanceDb,
  spectrumDescriber,
} from '../../analysis/summary/descriptors.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { peakMagnitude } from '../../src/kernels/samples/pcm.js';
import { powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { logarithm, multiply } from '../../src/kernels/vector.js';
import { LIMIT_DB, type TrialDifferences } from './comparison.js';

const QUIETEST_FRAME = 1e-6;
const DEEPEST_BIN = 1e-10;
/** meyda is slow, so it sees no more than this many frames, evenly spread. */
const DESCRIBED_FRAMES = 24;

function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let n = 0; n < values.length; n++) total += values[n];
  return total;
}

const mean = (values: number[]): number => sum(values) / (values.length || 1);

export function peakOf(x: Float64Array): number {
  return peakMagnitude([x]);
}

export function frameSizeFor(sampleRate: number): number {
  return 2 ** Math.round(Math.log2(sampleRate / 40));
}

/** |X|² / Σw² of `scale`·x, for frames at every half frame. */
export function powerSpectra(x: Float64Array, size: number, scale = 1): Float64Array[] {
  const framer = new Framer(size, size / 2);
  const hann = createWindow('hann', size);
  const norm = Math.sqrt(energyOf(hann));
  const window = hann.map((weight) => (scale * weight) / norm);
  const windowed = new Float64Array(size);
  const spectra: Float64Array[] = [];
  for (let at = 0; framer.index * framer.hop <= x.length; framer.advance()) {
    at += framer.push(x, at, x.length - at);
    framer.push(undefined, 0, framer.needed);
    multiply(framer.frame, window, windowed);
    spectra.push(new Float64Array(size / 2 + 1));
    powerSpectrum(windowed, spectra[framer.index]);
  }
  return spectra;
}

export function errorOf(reference: Float64Array, result: Float64Array): Float64Array {
  const error = result.slice();
  for (let n = 0; n < error.length; n++) error[n] -= reference[n];
  return error;
}

export function snrDb(reference: Float64Array, result: Float64Array): number {
  const noise = energyOf(errorOf(reference, result));
  const ratio = noise ? 10 * Math.log10(energyOf(reference) / noise) : LIMIT_DB;
  return Math.max(-LIMIT_DB, Math.min(LIMIT_DB, ratio));
}

interface JudgedFrame {
  index: number;
  floor: number;
  /** ln power. */
  levels: Float64Array;
  descriptors: Descriptors | undefined;
}

/** Makes a function that measures results against one reference, which must not be silent. */
export function measurer(
  reference: Float64Array,
  sampleRate: number,
): (result: Float64Array) => TrialDifferences {
  const size = frameSizeFor(sampleRate);
  const describer = spectrumDescriber(sampleRate, size);
  // At full scale, since meyda takes a very quiet spectrum for silence.
  const scale = 1 / peakOf(reference);
  const describe = (power: Float64Array): Descriptors | undefined =>
    describer(power.map(Math.sqrt));
  const spectra = powerSpectra(reference, size, scale);
  const powers = Float64Array.from(spectra, sum);
  const least = QUIETEST_FRAME * peakOf(powers);
  const audible = Array.from(spectra.keys()).filter((index) => powers[index] > least);
  const stride = Math.ceil(audible.length / DESCRIBED_FRAMES);
  const frames = audible.map((index, i): JudgedFrame => {
    const levels = spectra[index];
    const descriptors = i % stride === 0 ? describe(levels) : undefined;
    const floor = DEEPEST_BIN * peakOf(levels);
    logarithm(levels, levels, floor);
    return { index, floor, levels, descriptors };
  });

  return (result) => {
    const theirs = powerSpectra(result, size, scale);
    const pairs: [Descriptors, Descriptors][] = [];
    const distances = frames.map(({ index, floor, levels, descriptors }) => {
      const power = theirs[index];
      const other = descriptors && describe(power);
      if (descriptors && other) pairs.push([descriptors, other]);
      logarithm(power, power, floor);
      return (10 / Math.LN10) * Math.sqrt(energyOf(errorOf(levels, power)) / power.length);
    });
    const [wanted, got] = [0, 1].map((side) => sum(pairs.map((pair) => pair[side].loudness)));
    return {
      snrDb: snrDb(reference, result),
      maxError: peakOf(errorOf(reference, result)),
      logSpectralDb: mean(distances),
      mfccDb: mean(pairs.map(([a, b]) => mfccDistanceDb(a, b))),
      centroidHz: mean(pairs.map(([a, b]) => Math.abs(a.centroidHz - b.centroidHz))),
      loudnessDb: got ? loudnessChangeDb(wanted, got) : -LIMIT_DB,
    };
  };
}
