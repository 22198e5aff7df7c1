// A sound's short-time spectrum, measured and weighted band by band. Frames are taken under a Hann
// window, and put together again under the window that makes a perfect overlap with it at any hop.
import type { Bands } from '../../src/dsp/bands.js';
import { Framer } from '../../src/dsp/framer.js';
import { meanOverBins } from '../../src/envelope/fit.js';
import {
  createSpectrum,
  fftSizeFor,
  forwardFft,
  inverseFft,
  type Spectrum,
} from '../../src/kernels/fft.js';
import { exponential, multiply } from '../../src/kernels/vector.js';
import { OverlapAdd } from '../../synthesis/overlap-add.js';

export interface BankPlan {
  frameSize: number;
  hop: number;
  bands: Bands;
  window: Float64Array;
  /** What Σ(w·x)² is for a signal of power 1. */
  windowEnergy: number;
  closingWindow: Float64Array;
}

export function planBank(frameSize: number, hop: number, bands: Bands): BankPlan {
  const window = Float64Array.from(
    { length: frameSize },
    (_, n) => Math.sin((Math.PI * (n + 0.5)) / frameSize) ** 2,
  );
  const overlap = new Float64Array(hop);
  for (let n = 0; n < frameSize; n++) overlap[n % hop] += window[n] ** 2;
  const closingWindow = window.map((w, n) => w / overlap[n % hop]);
  return {
    frameSize,
    hop,
    bands,
    window,
    closingWindow,
    windowEnergy: overlap.reduce((a, b) => a + b),
  };
}

export class BandWeigher {
  /** Frame m ends at sample (m + 1)·hop. */
  readonly channels: { framer: Framer; spectrum: Spectrum; sum: OverlapAdd }[];
  private readonly windowed: Float64Array;
  private readonly power: Float64Array;
  private readonly gains: Float64Array;

  /** The sums are read `lag` samples behind the frames' ends. */
  constructor(
    private readonly plan: BankPlan,
    channelCount: number,
    lag: number,
  ) {
    const { frameSize, hop } = plan;
    const size = fftSizeFor(frameSize);
    this.channels = Array.from({ length: channelCount }, () => ({
      framer: new Framer(frameSize, hop, hop),
      spectrum: createSpectrum(size),
      sum: new OverlapAdd(lag + frameSize, -lag),
    }));
    this.windowed = new Float64Array(frameSize);
    this.power = new Float64Array(size / 2 + 1);
    this.gains = new Float64Array(size / 2 + 1);
  }

  /** Moves on a frame. Returns its power, and writes each band's power relative to that. */
  measure(relative: Float64Array): number {
    const { channels, windowed, power, plan } = this;
    let energy = 0;
    power.fill(0);
    for (let c = 0; c < channels.length; c++) {
      const { framer, spectrum } = channels[c];
      const { re, im } = spectrum;
      energy += multiply(framer.frame, plan.window, windowed);
      framer.advance();
      forwardFft(windowed, spectrum);
      for (let k = 0; k < re.length; k++) power[k] += re[k] * re[k] + im[k] * im[k];
    }
    if (energy < 1e-250) return 0;
    plan.bands.average(power, relative);
    for (let i = 0; i < relative.length; i++) relative[i] /= energy;
    return energy / (plan.windowEnergy * channels.length);
  }

  /** Adds the frame last measured to the sums, with these ln power gains and scaled to this power. */
  weigh(bandGains: Float64Array, wantedPower: number): void {
    const { channels, windowed, power, gains, plan } = this;
    plan.bands.spread(bandGains, gains);
    exponential(gains, gains, 0.5);
    for (let k = 0; k < gains.length; k++) power[k] *= gains[k] * gains[k];
    const scale = Math.sqrt(
      (wantedPower * plan.windowEnergy * channels.length) / meanOverBins(power),
    );
    for (let c = 0; c < channels.length; c++) {
      const { framer, spectrum, sum } = channels[c];
      const { re, im } = spectrum;
      for (let k = 0; k < gains.length; k++) {
        re[k] *= gains[k];
        im[k] *= gains[k];
      }
      inverseFft(spectrum, windowed);
      multiply(windowed, plan.closingWindow, windowed);
      sum.add(windowed, framer.index * plan.hop - plan.frameSize, plan.frameSize, scale);
    }
  }

  reset(): void {
    for (const { framer, sum } of this.channels) {
      framer.reset();
      sum.reset();
    }
  }
}
