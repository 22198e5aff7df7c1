// Generated sounds whose right shift is known, and measures of a shifter's result. A sound here is
// one channel's samples. It shares no code with the product.
import FFT from 'fft.js';

export const rms = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / x.length);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const correlation = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

/** Seeded Gaussian noise. */
export function noise(length, seed) {
  let state = seed;
  const next = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return Float64Array.from(
    { length },
    () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next()),
  );
}

/** The powers of Hann frames of `length` samples, up to `topHz`, and the bins' spacing. */
function spectra(x, sampleRate, length, hop, topHz) {
  const size = 2 ** Math.ceil(Math.log2(2 * length));
  const fft = new FFT(size);
  const [frame, out] = [new Float64Array(size), fft.createComplexArray()];
  const bins = Math.floor((topHz * size) / sampleRate);
  const frames = [];
  for (let centre = 0; centre < x.length; centre += hop) {
    for (let n = 0; n < length; n++) {
      frame[n] = (x[centre + n - (length >> 1)] ?? 0) * Math.sin((Math.PI * n) / length) ** 2;
    }
    fft.realTransform(out, frame);
    frames.push(
      Float64Array.from({ length: bins }, (_, k) => out[2 * k] ** 2 + out[2 * k + 1] ** 2),
    );
  }
  return { frames, binHz: sampleRate / size };
}

/** Two seconds at 16 kHz of a vowel with these formants, sung a major third apart. */
export function duet(formantsHz, lowHz) {
  const amplitudeAt = (hz) =>
    formantsHz.reduce((gain, formant, i) => {
      const width = 80 + 40 * i;
      return (gain * formant ** 2) / Math.hypot(formant ** 2 - hz ** 2, width * hz);
    }, 0.002);
  const x = new Float64Array(32_000);
  for (const pitchHz of [lowHz, lowHz * 2 ** (4 / 12)]) {
    for (let hz = pitchHz; hz < 7500; hz += pitchHz) {
      const [amplitude, omega] = [amplitudeAt(hz), (2 * Math.PI * hz) / 16_000];
      for (let n = 0; n < x.length; n++) x[n] += amplitude * Math.sin(omega * n + hz * hz);
    }
  }
  return x;
}

/** Between two duets' mean spectra, compressed as loudness is and of unit length: 0 to √2. */
export function spectralDistance(a, b) {
  const [first, second] = [a, b].map((x) => {
    const { frames } = spectra(x.subarray(4000, -4000), 16_000, 800, 400, 5000);
    const whole = frames.slice(1, -1);
    return whole[0].map((_, k) => whole.reduce((sum, frame) => sum + frame[k], 0) ** 0.25);
  });
  return Math.sqrt(2 - 2 * correlation(first, second));
}

/** The strength of each pitch class from 100 to 2500 Hz, every 16 ms, less its frame's mean. */
function chroma(x, sampleRate) {
  const [length, hop] = [0.128, 0.016].map((seconds) => Math.round(seconds * sampleRate));
  const { frames, binHz } = spectra(x, sampleRate, length, hop, 2500);
  return frames.map((powers) => {
    const classes = new Float64Array(12);
    for (let k = Math.ceil(100 / binHz); k < powers.length; k++) {
      classes[Math.round(12 * Math.log2((k * binHz) / 27.5)) % 12] += powers[k];
    }
    const levels = classes.map(Math.sqrt);
    const weight = levels.reduce((sum, level) => sum + level);
    return { weight, shape: levels.map((level) => level - weight / 12) };
  });
}

/** How well the result's pitch classes are the input's, moved by whole semitones: −1 to 1. */
export function rightNotes(input, result, sampleRate, semitones) {
  const [wanted, found] = [input, result].map((x) => chroma(x, sampleRate));
  let [sum, total] = [0, 0];
  for (const [m, { weight, shape }] of wanted.entries()) {
    const other = found[Math.min(found.length - 1, Math.round((m * result.length) / input.length))];
    const moved = shape.map((_, c) => shape[(c - semitones + 36) % 12]);
    sum += weight * (correlation(moved, other.shape) || 0);
    total += weight;
  }
  return sum / total;
}

/** At 44.1 kHz, noise bursts that start at these samples, and hold 80% of their energy in 3.7 ms. */
export function hits(starts) {
  const x = new Float64Array(starts.at(-1) + 13_000);
  for (const start of starts) {
    x.set(
      noise(4000, start).map((value, n) => 0.15 * value * Math.exp(-n / 150)),
      start,
    );
  }
  return x;
}

/** The time in ms that holds the middle 80% of the energy within 100 ms of a sample. */
export function hitLengthMs(x, around) {
  let energy = 0;
  const sums = x.subarray(around - 4410, around + 4410).map((value) => {
    energy += value * value;
    return energy;
  });
  const [first, last] = [0.1, 0.9].map((share) => sums.findIndex((sum) => sum > share * energy));
  return (last - first) / 44.1;
}

/** The voice, and an echo of the same power that is noise dying by 60 dB in 0.6 s. */
export function inRoom(voice, sampleRate) {
  const length = Math.round(0.6 * sampleRate);
  const response = noise(length, 7).map((value, n) => value * 10 ** ((-3 * n) / length));
  const scale = 1 / (rms(response) * Math.sqrt(length));
  const size = 2 ** Math.ceil(Math.log2(voice.length + length));
  const fft = new FFT(size);
  const [a, b] = [voice, response].map((x) => {
    const [padded, out] = [new Float64Array(size), fft.createComplexArray()];
    padded.set(x);
    fft.realTransform(out, padded);
    fft.completeSpectrum(out);
    return out;
  });
  const product = a.map((_, i) =>
    i % 2 ? a[i - 1] * b[i] + a[i] * b[i - 1] : a[i] * b[i] - a[i + 1] * b[i + 1],
  );
  fft.inverseTransform(a, product);
  return Float64Array.from(voice, (value, n) => (value + scale * a[2 * n]) / 2);
}
