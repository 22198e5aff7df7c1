// Pictures of a part of a sound, with one column for each pixel at any zoom.
import { levelColours } from '../../../plots/drawing/colours.js';
import { createScale } from '../../../plots/drawing/scale.js';
import { binsToRows } from '../../../plots/level-grid.js';
import type { Audio } from '../../../src/audio.js';
import { createWindow, energyOf } from '../../../src/dsp/short-time/window.js';
import { fftSizeFor, powerSpectrum } from '../../../src/kernels/spectra/fft.js';

/** Times are in the sound's own seconds, and frequencies lie on a logarithmic axis. */
export interface Frame {
  from: number;
  to: number;
  width: number;
  height: number;
  lowHz: number;
  highHz: number;
}

const RANGE_DB = 80;
/** Long enough to part the harmonics of a low voice. Zoomed far in, a shorter one shows its pulses. */
const WINDOW_SECONDS = 0.04;
const SHORTEST_WINDOW_SECONDS = 0.004;
const WINDOWS_IN_VIEW = 25;
/** For each column, so that the cost does not grow with the length. */
const MOST_WINDOWS = 3;

/** `peak` is the whole sound's, so that a colour means the same level in every part. */
export function spectrogramOf(
  { sampleRate, channels }: Audio,
  frame: Frame,
  peak: number,
): ImageData {
  const { from, to, width, height, lowHz, highHz } = frame;
  const seconds = Math.max(SHORTEST_WINDOW_SECONDS, (to - from) / WINDOWS_IN_VIEW);
  const window = createWindow('hann', Math.round(Math.min(WINDOW_SECONDS, seconds) * sampleRate));
  const padded = new Float64Array(fftSizeFor(WINDOW_SECONDS * sampleRate));
  const power = new Float64Array(padded.length / 2 + 1);
  const sum = new Float64Array(power.length);
  const rows = new Float64Array(height);
  const toRows = binsToRows(createScale('log', lowHz, highHz), height, sampleRate / padded.length);
  const step = ((to - from) * sampleRate) / width;
  const count = Math.min(MOST_WINDOWS, Math.ceil(step / window.length));
  // A sine at half of the peak is at the top of the range.
  const top = (count * channels.length * energyOf(window) * window.length * (peak || 1) ** 2) / 24;
  const colours = levelColours(256);
  const image = new ImageData(width, height);
  const { data } = image;
  for (let x = 0; x < width; x++) {
    sum.fill(0);
    for (let i = 0; i < count * channels.length; i++) {
      const samples = channels[i % channels.length];
      const middle =
        from * sampleRate + (x + (Math.floor(i / channels.length) + 0.5) / count) * step;
      const start = Math.round(middle - window.length / 2);
      const end = Math.min(window.length, samples.length - start);
      padded.fill(0);
      for (let n = Math.max(0, -start); n < end; n++) padded[n] = window[n] * samples[start + n];
      powerSpectrum(padded, power);
      for (let k = 0; k < sum.length; k++) sum[k] += power[k];
    }
    toRows(sum, rows);
    for (let r = 0; r < height; r++) {
      const level = 1 + (10 * Math.log10(Math.abs(rows[r]) / top + 1e-30)) / RANGE_DB;
      const shade = 3 * Math.round(255 * Math.min(1, Math.max(0, level)));
      const at = 4 * ((height - 1 - r) * width + x);
      for (let part = 0; part < 3; part++) data[at + part] = colours[shade + part];
      data[at + 3] = 255;
    }
  }
  return image;
}

/** The least and the greatest sample under each column, in pairs, over all channels. */
export function extremesOf(
  { sampleRate, channels }: Audio,
  { from, to, width }: Pick<Frame, 'from' | 'to' | 'width'>,
): Float32Array {
  const extremes = new Float32Array(2 * width);
  const last = channels[0].length - 1;
  const edge = (x: number): number =>
    Math.min(last, Math.floor((from + ((to - from) * x) / width) * sampleRate));
  for (let x = 0; x < width; x++) {
    let [least, most] = [Infinity, -Infinity];
    for (const samples of channels) {
      for (let n = edge(x), end = edge(x + 1); n <= end; n++) {
        if (samples[n] < least) least = samples[n];
        if (samples[n] > most) most = samples[n];
      }
    }
    extremes.set([least, most], 2 * x);
  }
  return extremes;
}
