// A sound's short-time spectrum, measured and weighted band by band.
import type { Samples } from '../../../src/audio.js';
import { Framer } from '../../../src/dsp/short-time/framer.js';
import { OverlapAdd } from '../../../src/dsp/short-time/overlap-add.js';
import { SpecenvError } from '../../../src/errors.js';
import type { BankPlan, ChannelArrays } from './plan.js';

/** Outside these, a frame's energy or its bands' powers would not fit in 32 bits. */
const LEAST_ENERGY = 1e-26;
const MOST_ENERGY = 1e30;

export class BandWeigher {
  readonly framers: Framer<Float32Array>[];
  private readonly sums: OverlapAdd[];
  /** Where the frame last measured begins. */
  private start = 0;

  /** Frame m ends at sample m·hop + ahead. The sums are read `lag` samples behind the input. */
  constructor(
    private readonly plan: BankPlan,
    private readonly channels: ChannelArrays[],
    ahead: number,
    lag = 0,
  ) {
    this.framers = channels.map(({ frame }) => new Framer<Float32Array>(frame, plan.hop, ahead));
    this.sums = channels.map(({ ring }) => new OverlapAdd(ring, -lag));
  }

  /** Moves on a frame. Returns its power, and writes each band's power relative to that. */
  measure(relative: Float32Array): number {
    const { channels, framers, plan } = this;
    const { kernels, bins } = plan;
    let energy = 0;
    this.start = framers[0].index * plan.hop + framers[0].ahead - plan.frameSize;
    for (let c = 0; c < channels.length; c++) {
      energy += kernels.measure(channels[c].frame, plan.window, channels[c].spectrum, bins, c > 0);
      framers[c].advance();
    }
    if (!(energy < MOST_ENERGY)) this.refuse();
    if (energy < LEAST_ENERGY) return 0;
    kernels.weightedSums(plan.means, bins, 1 / energy, relative);
    return energy / (plan.windowEnergy * channels.length);
  }

  /** Adds the frame last measured to the sums, with these log₂ power gains and scaled to this power. */
  weigh(bandGains: Float32Array, wantedPower: number): void {
    const { channels, plan } = this;
    const { kernels, bins, synthesisWindow } = plan;
    kernels.spreadGains(plan.table, bandGains, bins);
    let energy = 0;
    for (let c = 0; c < channels.length; c++) energy += kernels.weigh(channels[c].spectrum, bins);
    if (!(energy < Infinity)) this.refuse();
    if (energy < LEAST_ENERGY) return;
    const scale = Math.sqrt((wantedPower * plan.windowEnergy * channels.length) / energy);
    for (let c = 0; c < channels.length; c++) {
      const { spectrum, ring } = channels[c];
      kernels.synthesize(spectrum, synthesisWindow, ring, this.start, scale);
    }
  }

  take(channel: number, output: Samples, to: number, count: number): void {
    this.sums[channel].take(output, to, count);
  }

  reset(): void {
    for (const part of [...this.framers, ...this.sums]) part.reset();
  }

  private refuse(): never {
    const seconds = Math.max(0, this.start + this.plan.frameSize) / this.plan.sampleRate;
    throw new SpecenvError(
      'bad-audio',
      `the samples near ${seconds.toFixed(2)} s are too large to analyse, or are not numbers`,
    );
  }
}
