// A sound's power per Hz over its whole length, by Welch's method. The channels add in power, so
// that none can cancel another. Squared Hann windows a quarter apart sum to a constant, so every
// sample counts equally. An offset is left out: the steps at its two ends would pass for bass.
import type { Samples, SignalFormat } from '../../src/audio.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';

const WIDEST_BIN_HZ = 6;
const OVERLAP = 4;

export interface PowerDensity {
  sampleRate: number;
  /** At even steps from 0 to half the sample rate. Its integral is the variance of a channel. */
  perHz: Float64Array;
  /** The mean of each channel, which the spectrum leaves out. */
  offsets: number[];
}

export class LongTermSpectrum {
  private readonly framers: Framer[];
  private readonly window: Float64Array;
  private readonly windowed: Float64Array;
  private readonly power: Float64Array;
  private readonly sum: Float64Array;
  private readonly totals: number[];
  private length = 0;

  constructor(private readonly format: SignalFormat) {
    const size = fftSizeFor(format.sampleRate / WIDEST_BIN_HZ);
    const hop = size / OVERLAP;
    this.framers = Array.from({ length: format.channelCount }, () => new Framer(size, hop, hop));
    this.window = createWindow('hann', size);
    this.windowed = new Float64Array(size);
    this.power = new Float64Array(size / 2 + 1);
    this.sum = this.power.slice();
    this.totals = this.framers.map(() => 0);
  }

  add(block: readonly Samples[]): void {
    const { length } = block[0];
    this.length += length;
    this.framers.forEach((framer, c) => {
      let total = this.totals[c];
      for (let n = 0; n < length; n++) total += block[c][n];
      this.totals[c] = total;
      for (let at = 0; at < length; ) {
        at += framer.push(block[c], at, length - at);
        if (framer.needed === 0) this.take(framer);
      }
    });
  }

  /** Call it once, after the last block. */
  finish(): PowerDensity {
    const { sampleRate, channelCount } = this.format;
    for (const framer of this.framers) {
      for (let i = 0; i < OVERLAP; i++) {
        framer.push(undefined, 0, framer.needed);
        this.take(framer);
      }
    }
    const frames = (channelCount * Math.max(1, this.length)) / this.framers[0].hop;
    const scale = 2 / (frames * energyOf(this.window) * sampleRate);
    const offsets = this.totals.map((total) => total / Math.max(1, this.length));
    return { sampleRate, perHz: this.sum.map((power) => power * scale), offsets };
  }

  private take(framer: Framer): void {
    const { power, sum } = this;
    this.cut(framer);
    powerSpectrum(this.windowed, power);
    for (let k = 0; k < sum.length; k++) sum[k] += power[k];
    framer.advance();
  }

  /** Windows the part of the frame that lies within the sound, less its weighted mean. */
  private cut({ frame, index, hop }: Framer): void {
    const { window, windowed } = this;
    const start = (index + 1) * hop - frame.length;
    const from = Math.max(0, -start);
    const to = Math.min(frame.length, this.length - start);
    // Measured from one of its own samples, a constant leaves no rounding error.
    const base = frame[from];
    let sum = 0;
    let weight = 0;
    for (let n = from; n < to; n++) {
      sum += window[n] * (frame[n] - base);
      weight += window[n];
    }
    const mean = weight > 0 ? base + sum / weight : base;
    windowed.fill(0);
    for (let n = from; n < to; n++) windowed[n] = window[n] * (frame[n] - mean);
  }
}
