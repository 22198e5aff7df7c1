// A sound's short-time spectrum, measured and weighted band by band. Frames are taken under a Hann
// window, and put together again under the window that makes a perfect overlap with it at any hop.
import type { Bands } from '../../../src/dsp/bands.js';
import { Framer } from '../../../src/dsp/short-time/framer.js';
import { OverlapAdd } from '../../../src/dsp/short-time/overlap-add.js';
import { createSpectrum, fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import { analyzeFrame, synthesizeFrame } from '../../../src/kernels/spectra/short-time.js';
import type { Spectrum } from '../../../src/kernels/spectra/spectrum.js';
import { exponential } from '../../../src/kernels/vector.js';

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
  readonly channels: {
    framer: Framer;
    spectrum: Spectrum;
    result: Float64Array;
    sum: OverlapAdd;
  }[];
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
      result: new Float64Array(frameSize),
      sum: new OverlapAdd(Math.max(lag, frameSize) + hop, -lag),
    }));
    this.power = new Float64Array(size / 2 + 1);
    this.gains = new Float64Array(size / 2 + 1);
  }

  /** Moves on a frame. Returns its power, and writes each band's power relative to that. */
  measure(relative: Float64Array): number {
    const { channels, power, plan } = this;
    let energy = 0;
    power.fill(0);
    for (let c = 0; c < channels.length; c++) {
      const { framer, spectrum, result } = channels[c];
      energy += analyzeFrame(framer.frame, plan.window, result, spectrum, power);
      framer.advance();
    }
    if (energy < 1e-250) return 0;
    plan.bands.average(power, relative);
    for (let i = 0; i < relative.length; i++) relative[i] /= energy;
    return energy / (plan.windowEnergy * channels.length);
  }

  /** Adds the frame last measured to the sums, with these ln power gains and scaled to this power. */
  weigh(bandGains: Float64Array, wantedPower: number): void {
    const { channels, gains, plan } = this;
    plan.bands.spread(bandGains, gains);
    exponential(gains, gains, 0.5);
    let energy = 0;
    for (let c = 0; c < channels.length; c++) {
      energy += synthesizeFrame(
        channels[c].spectrum,
        gains,
        plan.closingWindow,
        channels[c].result,
      );
    }
    const scale = Math.sqrt((wantedPower * plan.windowEnergy * channels.length) / energy);
    for (let c = 0; c < channels.length; c++) {
      const { framer, result, sum } = channels[c];
      sum.add(result, framer.index * plan.hop - plan.frameSize, plan.frameSize, scale);
    }
  }

  reset(): void {
    for (const { framer, sum } of this.channels) {
      framer.reset();
      sum.reset();
    }
  }
}
