// Many channels to the one that analysis or a reverb takes: a chosen channel, or else their mean,
// with any channel that would cancel the others turned over. With s the sum so far and x the next
// channel, the agreement r = 2·Σs·x / (Σs² + Σx²) runs from −1, where they cancel, to 1. The sums
// fade, and take no sample from the future, so the mix adds no latency and knows nothing of blocks.
import type { Samples } from '../audio.js';
import { SpecenvError, type Warn } from '../errors.js';
import { MAX_CHANNELS } from '../limits.js';
import { integer } from '../options.js';

export const channelOptions = {
  channel: integer({
    about: 'the channel to analyse, counted from 1',
    min: 1,
    max: MAX_CHANNELS,
    otherwise: 'the mean of all, with any that would cancel the others inverted',
  }),
};

/** The sums last about 0.4 s: many periods of a bass note, whose phase may differ by chance. */
const FADE = 1 - 2 ** -14;
/** An offset is no evidence of polarity, so the sums see only what lies above about 30 Hz. */
const OFFSET_RATE = 2 ** -8;
/** Keeps the fading sums away from subnormal numbers, which are slow. */
const TRICKLE = 1e-120;
/** A channel is inverted once the sum has half the power that unrelated channels would give… */
const CANCELS = -0.5;
/** …and put back here. The gap stops it from turning to and fro. */
const AGREES = -0.25;
/** A sample with more than this share of the sums is an onset, which hides a sudden turn… */
const ONSET_SHARE = 1 / 64;
/** …but is little evidence, so it must cancel nearly whole. */
const CANCELS_AT_ONSET = -0.97;
/** Elsewhere a channel turns over in 512 samples, which makes no click. */
const TURN_STEP = 2 / 512;

/** The polarity with which one channel joins the sum of those before it. */
class Polarity {
  /** The energy so far, and how much of it came while the channel was inverted. */
  heard = 0;
  heardInverted = 0;
  private sumOffset = 0;
  private ownOffset = 0;
  /** The offsets begin as plain means, so that one which is there from the start is no step. */
  private rate = 1;
  private product = 0;
  private energy = 0;
  private target = 1;
  private weight = 1;

  add(samples: Samples, at: number, sum: Float64Array, count: number): void {
    let { sumOffset, ownOffset, rate, product, energy, target, weight, heard, heardInverted } =
      this;
    for (let n = 0; n < count; n++) {
      const s = sum[n] - sumOffset;
      const x = samples[at + n] - ownOffset;
      const newest = s * s + x * x;
      sumOffset += rate * s + TRICKLE;
      ownOffset += rate * x + TRICKLE;
      if (rate > OFFSET_RATE) rate /= 1 + rate;
      product = FADE * product + 2 * s * x;
      energy = FADE * energy + newest;
      heard += newest;
      if (weight < 1 || product < CANCELS * energy) {
        const onset = newest > ONSET_SHARE * energy;
        if (product < (onset ? CANCELS_AT_ONSET : CANCELS) * energy) target = -1;
        else if (product > AGREES * energy) target = 1;
        weight = onset ? target : Math.max(-1, Math.min(1, weight + target * TURN_STEP));
        if (target < 0) heardInverted += newest;
      }
      sum[n] += weight * samples[at + n];
    }
    this.sumOffset = sumOffset;
    this.ownOffset = ownOffset;
    this.rate = rate;
    this.product = product;
    this.energy = energy;
    this.target = target;
    this.weight = weight;
    this.heard = heard;
    this.heardInverted = heardInverted;
  }

  reset(): void {
    this.sumOffset = this.ownOffset = this.product = this.energy = 0;
    this.heard = this.heardInverted = 0;
    this.rate = this.target = this.weight = 1;
  }
}

/** One channel from many. It has memory: give it each sample once, in order, and `reset` it. */
export class Mixdown {
  private readonly mixed: Float64Array;
  /** For each channel after the first. */
  private readonly polarities: Polarity[];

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
    this.polarities = Array.from({ length: channelCount - 1 }, () => new Polarity());
  }

  /** An array that begins with the mix of `count` samples from `at`. */
  mix(input: readonly Samples[], at: number, count: number): Samples {
    const { mixed, channelCount, polarities } = this;
    const single = channelCount === 1 || this.channel !== undefined;
    const first = input[(this.channel ?? 1) - 1];
    if (single && at === 0) return first;
    for (let n = 0; n < count; n++) mixed[n] = first[at + n];
    if (single) return mixed;
    for (let c = 1; c < channelCount; c++) polarities[c - 1].add(input[c], at, mixed, count);
    const scale = 1 / channelCount;
    for (let n = 0; n < count; n++) mixed[n] *= scale;
    return mixed;
  }

  /** Warns, once, if a channel has been inverted for most of the sound so far. Then resets. */
  report(warn: Warn, sound = 'the sound'): void {
    const index = this.polarities.findIndex(
      ({ heard, heardInverted }) => heardInverted > heard / 2,
    );
    if (index >= 0) {
      warn({
        code: 'assumed',
        message: `channel ${index + 2} of ${sound} would cancel the rest, as if wired backwards, so it is inverted where they are mixed`,
      });
    }
    this.reset();
  }

  reset(): void {
    for (let c = 0; c < this.polarities.length; c++) this.polarities[c].reset();
  }
}
