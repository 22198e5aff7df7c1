// Measures of a steady tone, by plain sums.
import { db, magnitudeAt, rms } from './signals.js';

/** The middle half of a sound, clear of its edges. */
export const middle = (x) => x.subarray(x.length >> 2, x.length - (x.length >> 2));

/** The level in dB at each frequency, under a Blackman window. A full-scale sine gives 0. */
export function levelsAt(x, frequenciesHz, sampleRate) {
  const windowed = x.map((value, n) => {
    const angle = (2 * Math.PI * n) / x.length;
    return value * (0.42 - 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
  });
  return frequenciesHz.map((hz) =>
    db(magnitudeAt(windowed, (2 * Math.PI * hz) / sampleRate) / (0.21 * x.length)),
  );
}

/** The multiples of a pitch within a range. */
export function multiples(pitchHz, fromHz, toHz) {
  const all = Array.from({ length: Math.floor(toHz / pitchHz) }, (_, k) => (k + 1) * pitchHz);
  return all.filter((hz) => hz >= fromHz);
}

/** The share of a sound's power that lies at these frequencies. */
export function shareAt(x, frequenciesHz, sampleRate) {
  const levels = levelsAt(x, frequenciesHz, sampleRate);
  return levels.reduce((sum, level) => sum + 10 ** (level / 10) / 2, 0) / rms(x) ** 2;
}

/** In dB rms, after the best constant gain. */
export function shapeError(x, frequenciesHz, sampleRate, response) {
  const levels = levelsAt(x, frequenciesHz, sampleRate);
  const errors = levels.map((level, i) => level - db(response(frequenciesHz[i])));
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  return rms(errors.map((error) => error - mean));
}

/** The normalised correlation of a sound with itself, `lag` samples later. */
export function repetition(x, lag) {
  const [a, b] = [x.subarray(0, x.length - lag), x.subarray(lag)];
  return a.reduce((sum, value, n) => sum + value * b[n], 0) / (a.length * rms(a) * rms(b));
}
