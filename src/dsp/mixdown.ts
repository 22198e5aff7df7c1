// Many channels to the one that analysis looks at: their mean, or a chosen channel.
import type { Samples } from '../audio.js';
import { SpecenvError, type Warn } from '../errors.js';
import { MAX_CHANNELS } from '../limits.js';
import { integer } from '../options.js';

export const channelOptions = {
  channel: integer({
    about: 'the channel to analyse, counted from 1',
    min: 1,
    max: MAX_CHANNELS,
    otherwise: 'the mean of all',
  }),
};

export class Mixdown {
  private readonly mixed: Float64Array;
  private energyIn = 0;
  private energyOut = 0;

  /** Mixes the first `channelCount` channels of its input, at most `capacity` samples at a time. */
  constructor(
    private readonly channelCount: number,
    private readonly channel: number | undefined,
    readonly capacity = 8192,
  ) {
    if (channel !== undefined && channel > channelCount) {
      throw new SpecenvError(
        'bad-option',
        `\`channel\` is ${channel}, but the sound has only ${channelCount}`,
      );
    }
    this.mixed = new Float64Array(capacity);
  }

  /** An array that begins with the mix of `count` samples from `at`. */
  mix(input: readonly Samples[], at: number, count: number): Samples {
    const { mixed, channelCount } = this;
    if (channelCount === 1 || this.channel !== undefined) {
      const samples = input[(this.channel ?? 1) - 1];
      if (at === 0) return samples;
      for (let n = 0; n < count; n++) mixed[n] = samples[at + n];
      return mixed;
    }
    let energyIn = 0;
    let energyOut = 0;
    for (let n = 0; n < count; n++) {
      let sum = 0;
      for (let c = 0; c < channelCount; c++) {
        const sample = input[c][at + n];
        sum += sample;
        energyIn += sample * sample;
      }
      mixed[n] = sum / channelCount;
      energyOut += sum * sum;
    }
    this.energyIn += energyIn;
    this.energyOut += energyOut;
    return mixed;
  }

  /** Warns, once, if the channels so far have all but cancelled each other. */
  report(warn: Warn): void {
    if (this.energyOut < 0.01 * this.energyIn) {
      warn({
        code: 'dropped',
        message: 'the channels cancel when mixed for analysis: pick one with `channel`',
      });
    }
    this.reset();
  }

  reset(): void {
    this.energyIn = this.energyOut = 0;
  }
}
