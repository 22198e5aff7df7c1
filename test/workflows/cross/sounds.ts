// What the tests of cross-synthesis cross, and how they measure the result.
import { crossSynthesize } from 'specenv';
import { powerSpectrum } from '../../../src/kernels/spectra/fft.js';
import { lfilter, mono, noise, rms } from '../../support/signals.js';

export const RATE = 16000;
export const white = noise(RATE, 9, 0.1);

/** The samples of a mono result. `warnings` gathers the messages. */
export function cross(modulator, carrier, options = {}, warnings = []) {
  const asValue = (input) => (ArrayBuffer.isView(input) ? mono(input, RATE) : input);
  const onWarning = ({ message }) => warnings.push(message);
  return crossSynthesize(asValue(modulator), asValue(carrier), { onWarning, ...options })
    .channels[0];
}

export const resonant = (hz, seed, length = RATE) =>
  lfilter([0.01], [1, -1.9 * Math.cos((2 * Math.PI * hz) / RATE), 0.9025], noise(length, seed));

/** Harmonics of equal level between two frequencies, in phases that make no spike. */
export function buzz(hz, lowHz, highHz, length = RATE) {
  const period = new Float64Array(RATE / hz);
  for (let k = Math.ceil(lowHz / hz); k * hz <= highHz; k++) {
    for (let n = 0; n < period.length; n++) {
      period[n] += 0.02 * Math.sin((2 * Math.PI * k * n) / period.length + 0.3 * k * k);
    }
  }
  return Float64Array.from({ length }, (_, n) => period[n % period.length]);
}

/** The power between two frequencies, in dB. */
export function bandDb(samples, lowHz, highHz, sampleRate = RATE) {
  const size = 2 ** Math.ceil(Math.log2(samples.length));
  const power = new Float64Array(size / 2 + 1);
  powerSpectrum(
    samples.map((x, n) => x * Math.sin((Math.PI * n) / samples.length) ** 2),
    power,
  );
  const within = power.subarray((size * lowHz) / sampleRate, (size * highHz) / sampleRate);
  return 10 * Math.log10((16 * within.reduce((a, b) => a + b)) / (3 * size * samples.length));
}

/** The share of a sound's energy between two frequencies, in dB. */
export const shareDb = (samples, lowHz, highHz) =>
  bandDb(samples, lowHz, highHz) - bandDb(samples, 0, RATE / 2);

export const during = (samples, from, to) => samples.subarray(from * RATE, to * RATE);
export const levelDb = (samples, from = 0, to = Infinity) =>
  20 * Math.log10(rms(during(samples, from, to)));

/** The filter bank, its live form, and estimated envelopes. */
export const METHODS = [{}, { live: true }, { method: 'lpc' }];
