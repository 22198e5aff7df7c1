// One pass of the filter bank: the carrier's short-time spectrum is weighted by the band gains,
// scaled to the modulator's power, and put together again under a second window.
import type { Samples } from '../../src/audio.js';
import { Fifo } from '../../src/dsp/fifo.js';
import { Framer } from '../../src/dsp/framer.js';
import { meanOverBins } from '../../src/envelope/fit.js';
import {
  createSpectrum,
  fftSizeFor,
  forwardFft,
  inverseFft,
  powerSpectrum,
  type Spectrum,
} from '../../src/kernels/fft.js';
import { multiply } from '../../src/kernels/vector.js';
import { OverlapAdd } from '../../synthesis/overlap-add.js';
import { type Aim, BandGains } from './band-gains.js';
import { CARRIER_SILENCE, type CrossSettings } from './options.js';
import { CHUNK, type Stage } from './stage.js';

/** A correction changes a frame's level by at most 12 dB. */
const MOST_CORRECTION = 4;

export interface PassPlan {
  frameSize: number;
  hop: number;
  /** `first` and `correction` share the work; `only` does it all. */
  role: 'only' | 'first' | 'correction';
  /** How far the carrier already lags the modulator. */
  lag: number;
  centres: number[];
  sampleRate: number;
  channelCount: number;
}

/** A sine window, and the one that makes up the rest of a perfect overlap at any hop. */
function windowPair(size: number, hop: number): [Float64Array, Float64Array] {
  const window = Float64Array.from({ length: size }, (_, n) =>
    Math.sin((Math.PI * (n + 0.5)) / size),
  );
  const overlap = new Float64Array(hop);
  for (let n = 0; n < size; n++) overlap[n % hop] += window[n] ** 2;
  return [window, window.map((w, n) => w / overlap[n % hop])];
}

export class BandPass implements Stage {
  readonly latency: number;
  private readonly delay: Fifo;
  private readonly modulator: Framer;
  private readonly channels: { framer: Framer; spectrum: Spectrum; sum: OverlapAdd }[];
  private readonly windows: [Float64Array, Float64Array];
  private readonly windowed: Float64Array;
  private readonly wanted: Float64Array;
  private readonly present: Float64Array;
  private readonly gains: BandGains;
  private readonly aim: Aim = { depth: 1, flatten: 1, shift: 1, floor: undefined };
  /** What a frame of power 1 measures. */
  private readonly unit: number;

  constructor(
    private readonly plan: PassPlan,
    private readonly settings: CrossSettings,
  ) {
    const { frameSize, hop } = plan;
    const size = fftSizeFor(frameSize);
    this.latency = frameSize;
    this.delay = new Fifo(plan.lag, CHUNK);
    this.modulator = new Framer(frameSize, hop, hop);
    this.channels = Array.from({ length: plan.channelCount }, () => ({
      framer: new Framer(frameSize, hop, hop),
      spectrum: createSpectrum(size),
      sum: new OverlapAdd(2 * frameSize, -frameSize),
    }));
    this.windows = windowPair(frameSize, hop);
    this.windowed = new Float64Array(frameSize);
    this.wanted = new Float64Array(size / 2 + 1);
    this.present = new Float64Array(size / 2 + 1);
    this.gains = new BandGains(plan.centres, plan.sampleRate, size);
    this.unit = multiply(this.windows[0], this.windowed.fill(1), this.windowed);
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { delay, channels } = this;
    delay.push(modulator, 0, count);
    for (let at = 0; at < count; ) {
      const part = this.modulator.push(delay.samples, delay.start, count - at);
      delay.drop(part);
      for (let c = 0; c < channels.length; c++) {
        channels[c].framer.push(carrier[c], at, part);
        channels[c].sum.take(carrier[c], at, part);
      }
      at += part;
      if (this.modulator.needed > 0) continue;
      this.render();
      this.modulator.advance();
      for (let c = 0; c < channels.length; c++) channels[c].framer.advance();
    }
  }

  reset(): void {
    this.delay.reset();
    this.modulator.reset();
    for (const { framer, sum } of this.channels) {
      framer.reset();
      sum.reset();
    }
  }

  private render(): void {
    const { channels, windowed, wanted, present, plan } = this;
    const target = multiply(this.modulator.frame, this.windows[0], windowed);
    if (target < 1e-250) return;
    powerSpectrum(windowed, wanted);
    let energy = 0;
    present.fill(0);
    for (let c = 0; c < channels.length; c++) {
      const { spectrum } = channels[c];
      const { re, im } = spectrum;
      energy += multiply(channels[c].framer.frame, this.windows[0], windowed);
      forwardFft(windowed, spectrum);
      for (let k = 0; k < re.length; k++) present[k] += re[k] * re[k] + im[k] * im[k];
    }
    if (energy < 1e-250) return;

    const silence = CARRIER_SILENCE * this.unit * channels.length;
    this.gains.find(wanted, target, present, energy, this.takeAim(energy, silence));
    const { gains } = this.gains;
    for (let k = 0; k < gains.length; k++) present[k] *= gains[k] * gains[k];
    let scale = Math.sqrt((target * channels.length) / meanOverBins(present));
    if (plan.role !== 'correction') scale *= 1 / (1 + (10 * silence) / energy);
    else scale *= Math.min(1, MOST_CORRECTION * Math.sqrt(energy / (target * channels.length)));

    const position = (this.modulator.index + 1) * plan.hop - plan.frameSize;
    for (let c = 0; c < channels.length; c++) {
      const { spectrum, sum } = channels[c];
      const { re, im } = spectrum;
      for (let k = 0; k < gains.length; k++) {
        re[k] *= gains[k];
        im[k] *= gains[k];
      }
      inverseFft(spectrum, windowed);
      multiply(windowed, this.windows[1], windowed);
      sum.add(windowed, position, plan.frameSize, scale);
    }
  }

  /** Two passes flatten by equal steps, and the second puts back what it takes of the modulator. */
  private takeAim(energy: number, silence: number): Aim {
    const { aim, settings } = this;
    const { role } = this.plan;
    aim.flatten = role === 'only' ? settings.flatten : 1 - Math.sqrt(1 - settings.flatten);
    aim.depth = settings.depth * (role === 'correction' ? aim.flatten : 1);
    aim.shift = 2 ** (settings.formant / 12);
    if (role !== 'correction') aim.floor = energy * 10 ** (settings.floorDb / 10) + silence;
    return aim;
  }
}
