// A morph as a processor. Both sounds are analysed in step, and the first is delayed until each
// frame is known before its filter sets out towards it.
import { checkRegularization } from '../../analysis/estimators/discrete-cepstrum.js';
import { FrameAnalyzer } from '../../analysis/frames/frame-analyzer.js';
import { METHODS } from '../../analysis/methods.js';
import {
  allocateChannels,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { Fifo } from '../../src/dsp/streaming/fifo.js';
import { guarded } from '../../src/dsp/streaming/guard.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { planAmount } from '../../src/envelope/edit/morph/amount.js';
import { checkControls, parseOptions } from '../../src/options.js';
import { fft } from '../../synthesis/engines/fft.js';
import { Follower } from '../follower.js';
import { CHUNK } from '../stage.js';
import { OffsetSplit } from './offset.js';
import { type MorphOptions, type MorphSettings, morphControls, morphOptions } from './options.js';
import { MorphRatio } from './ratio.js';

/** In seconds. A filter that moves faster throws sidebands of strong partials into boosted bands. */
const AUTO_HOP = 0.01;

/** A running morph. Its input is the second sound, in mono, and then the first sound's channels. */
export interface Morph extends Processor {
  /** Fixes the amount from the next frame on, without a click. It outlasts `reset`. */
  set(controls: { amount?: number | undefined }): void;
}

export class MorphProcessor implements Morph {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly mixdown: Mixdown;
  private readonly guide: MorphRatio;
  private readonly follower: Follower;
  /** For each input channel. */
  private readonly splits: OffsetSplit[];
  /** Each channel on its way to the filter, and its offset on its way round it. */
  private readonly delays: Fifo[];
  private readonly offsets: Fifo[];
  private readonly block: Float64Array[];
  private readonly offset = new Float64Array(CHUNK);
  private readonly key = new Float64Array(CHUNK);
  private readonly secondKey = new Float64Array(CHUNK);
  private readonly tail: Tail;

  /** `seconds` is the first sound's length, where it is known. */
  constructor(
    { sampleRate, channelCount }: SignalFormat,
    settings: MorphSettings,
    seconds?: number,
  ) {
    const amount = planAmount(settings, seconds === undefined ? undefined : [0, seconds]);
    this.inputChannels = channelCount + 1;
    this.outputChannels = channelCount;
    this.mixdown = new Mixdown(channelCount, settings.channel);
    const { method = 'auto', frameSize } = settings;
    const usual = method === 'auto' && !frameSize ? Math.round(AUTO_HOP * sampleRate) : undefined;
    if (typeof method === 'string') checkRegularization(method, settings.regularization);
    // The offsets are gone before any frame is cut.
    const plain =
      typeof method === 'string' ? { ...METHODS[method], removesOffset: false } : method;
    const analysis = { ...settings, method: plain, hop: settings.hop ?? usual };
    const [first, second] = [0, 1].map(() => new FrameAnalyzer(sampleRate, analysis, 'reflection'));
    this.guide = new MorphRatio(first, second, channelCount, settings, amount);
    const { lag } = this.guide;
    this.splits = Array.from({ length: channelCount + 1 }, () => new OffsetSplit(sampleRate));
    this.block = allocateChannels(channelCount, CHUNK);
    this.delays = this.block.map(() => new Fifo(lag, CHUNK));
    this.follower = new Follower({
      analyzer: first,
      second,
      engine: fft,
      settings: { onWarning: settings.onWarning },
      channelCount,
      lag,
      guide: this.guide,
    });
    this.latency = lag + this.follower.latency;
    this.offsets = this.block.map(() => new Fifo(this.latency, CHUNK));
    this.tail = new Tail(this, this.latency, true);
  }

  set(controls: { amount?: number | undefined }): void {
    checkControls(morphControls, controls);
    if (controls.amount !== undefined) this.guide.amount = controls.amount;
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { block, delays, offsets, offset, splits, key, secondKey } = this;
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      splits[0].run(input[0], at, count, secondKey, offset);
      for (let c = 0; c < block.length; c++) {
        splits[c + 1].run(input[c + 1], at, count, block[c], offset);
        offsets[c].push(offset, 0, count);
      }
      copy(this.mixdown.mix(block, 0, count), 0, key, 0, count);
      this.guide.hear(block, count);
      for (let c = 0; c < block.length; c++) {
        delays[c].push(block[c], 0, count);
        delays[c].take(block[c], 0, count);
      }
      this.follower.run(key, block, count, secondKey);
      for (let c = 0; c < block.length; c++) {
        const { samples, start } = offsets[c];
        const from = block[c];
        const to = output[c];
        for (let n = 0; n < count; n++) to[at + n] = from[n] + samples[start + n];
        offsets[c].drop(count);
      }
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const part of [...this.delays, ...this.offsets, ...this.splits]) part.reset();
    for (const part of [this.mixdown, this.follower, this.tail]) part.reset();
  }
}

/** The streaming form of `morph`, for two sounds at one rate. `format` is the first sound's. */
export function createMorph(format: SignalFormat, options?: MorphOptions): Morph {
  checkSignalFormat(format);
  const processor = new MorphProcessor(format, parseOptions(morphOptions, options));
  return guarded(processor, format.sampleRate);
}
