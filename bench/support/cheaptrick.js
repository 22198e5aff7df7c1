// A yardstick: CheapTrick (Morise, 2015), the envelope estimator of the WORLD vocoder, written from
// its description. It windows three periods, folds the power below the pitch, smooths over two
// thirds of the pitch, and lifters the log spectrum.
import FFT from 'fft.js';

const RECOVERY = -0.15;

function transform(fft, values) {
  const spectrum = fft.createComplexArray();
  fft.transform(spectrum, fft.toComplexArray(values));
  return spectrum;
}

/** Reads a table between its entries. */
function lookUp(table, at) {
  const below = Math.floor(at);
  return table[below] + (at - below) * (table[below + 1] - table[below]);
}

/** The level in dB, as a function of Hz, at one time whose pitch is known. */
export function cheapTrick({ sampleRate, channels: [samples] }, time, pitchHz) {
  const size = 2 ** Math.ceil(Math.log2((3 * sampleRate) / 71 + 1));
  const fft = new FFT(size);
  const half = Math.round((1.5 * sampleRate) / pitchHz);
  const window = Array.from(
    { length: 2 * half + 1 },
    (_, n) => 0.5 + 0.5 * Math.cos((Math.PI * (n - half) * pitchHz) / (1.5 * sampleRate)),
  );
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const piece = window.map((w, n) => w * (samples[Math.round(time * sampleRate) + n - half] ?? 0));
  const offset = total(piece) / total(window);
  const frame = new Float64Array(size);
  frame.set(piece.map((value, n) => value - offset * window[n]));

  const spectrum = transform(fft, frame);
  const pitch = (pitchHz * size) / sampleRate;
  const raw = frame.map((_, k) => spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
  const power = raw.map((value, k) => (k < pitch ? value + lookUp(raw, pitch - k) : value));
  const logPower = power.map((_, bin) => {
    const centre = Math.min(bin, size - bin) + 0.5;
    const [from, to] = [centre - pitch / 3, centre + pitch / 3];
    let sum = 1e-300;
    for (let k = Math.floor(from); k < to; k++) {
      sum += power[Math.abs(k)] * (Math.min(k + 1, to) - Math.max(k, from));
    }
    return Math.log(sum);
  });

  const cepstrum = transform(fft, logPower);
  const liftered = power.map((_, n) => {
    const angle = (Math.PI * pitchHz * Math.min(n, size - n)) / sampleRate;
    const smoothing = n === 0 ? 1 : Math.sin(angle) / angle;
    const recovery = 1 - 2 * RECOVERY + 2 * RECOVERY * Math.cos(2 * angle);
    return (cepstrum[2 * n] * smoothing * recovery) / size;
  });
  const levels = transform(fft, liftered).filter((_, i) => i % 2 === 0);
  return (hz) => (10 / Math.LN10) * lookUp(levels, (hz * size) / sampleRate);
}
