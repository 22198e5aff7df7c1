// Carriers for the cross-synthesis bench, and what it looks for in a sound.
import FFT from 'fft.js';

/** One second of a sawtooth's first harmonics. */
export function tone(hz, harmonics, sampleRate) {
  const samples = new Float64Array(sampleRate);
  for (let k = 1; k <= harmonics && 2 * k * hz < sampleRate; k++) {
    for (let n = 0; n < sampleRate; n++)
      samples[n] += (0.2 * Math.sin((2 * Math.PI * k * hz * n) / sampleRate)) / k;
  }
  return { sampleRate, channels: [samples] };
}

/** A sound's steady first two seconds, through an eighth-order Butterworth low-pass, in 16 bits. */
export function darkened({ sampleRate, channels }, cornerHz) {
  const samples = Float64Array.from(channels[0].subarray(sampleRate / 10, 2 * sampleRate));
  const omega = (2 * Math.PI * cornerHz) / sampleRate;
  for (let section = 0; section < 4; section++) {
    const damping = Math.sin(omega) * Math.sin((Math.PI * (2 * section + 1)) / 16);
    let [x1, x2, y1, y2] = [0, 0, 0, 0];
    for (const [n, x] of samples.entries()) {
      const fed = Math.sin(omega / 2) ** 2 * (x + 2 * x1 + x2);
      samples[n] = (fed + 2 * Math.cos(omega) * y1 - (1 - damping) * y2) / (1 + damping);
      [x1, x2, y1, y2] = [x, x1, samples[n], y1];
    }
  }
  return { sampleRate, channels: [samples.map((x) => Math.round(x * 32768) / 32768)] };
}

/** For each frame of about 25 ms, the power below one frequency and above another. */
export function bandPowers({ sampleRate, channels: [samples] }, lowHz, highHz) {
  const size = 2 ** Math.round(Math.log2(sampleRate / 40));
  const fft = new FFT(size);
  const spectrum = fft.createComplexArray();
  const window = Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 2);
  const power = (from, to) =>
    spectrum
      .slice(2 * Math.ceil((from * size) / sampleRate), 2 * Math.ceil((to * size) / sampleRate))
      .reduce((sum, value) => sum + value * value, 0);
  const frames = [];
  for (let at = 0; at + size <= samples.length; at += size / 2) {
    fft.realTransform(
      spectrum,
      window.map((w, n) => w * samples[at + n]),
    );
    frames.push({ low: power(0, lowHz), high: power(highHz, sampleRate / 2) });
  }
  return frames;
}

/** Where a drum is struck: samples that are four times as high as any in the 20 ms before. */
export function hitsOf({ sampleRate, channels: [samples] }) {
  const [gap, span] = [0.001, 0.02].map((seconds) => Math.round(seconds * sampleRate));
  const peak = (from, to) => Math.max(...samples.subarray(from, to).map(Math.abs));
  const hits = [];
  for (let at = span; at < samples.length - span; at += gap) {
    const before = peak(at - span, at);
    if (peak(at, at + 2 * gap) < Math.max(0.05, 4 * before)) continue;
    while (Math.abs(samples[at]) < 2 * before) at++;
    hits.push(at);
    at += span;
  }
  return hits;
}
