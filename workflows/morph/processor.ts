// A morph as a processor. Both sounds are analysed in step, and the first is delayed until each
// frame is known before its filter sets out towards it.
import { FrameAnalyzer } from '../../analysis/frame-analyzer.js';
import {
  allocateChannels,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { Fifo } from '../../src/dsp/streaming/fifo.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { type Amount, amountOptions, planAmount } from '../../src/envelope/edit/amount.js';
import { parseOptions, real } from '../../src/options.js';
import { fft } from '../../synthesis/engines/fft.js';
import { createUpdate, engineSetup } from '../../synthesis/engines/options.js';
import { MovingFilter } from '../../synthesis/moving/moving-filter.js';
import { leastLag } from '../follower.js';
import { type MorphOptions, type MorphSettings, morphOptions } from './options.js';
import { MorphRatio } from './ratio.js';

/** In seconds. A filter that moves faster throws sidebands of strong partials into boosted bands. */
const AUTO_HOP = 0.01;

const morphControls = { amount: real({ about: amountOptions.amount.about, min: 0, max: 1 }) };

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
  /** The first sound and the second, each with the samples that wait to be framed. */
  private readonly sides: { analyzer: FrameAnalyzer; waiting: Fifo }[];
  private readonly frames: MorphRatio;
  private readonly lag: number;
  private readonly delays: Fifo[];
  private readonly block: Float64Array[];
  private readonly filter: MovingFilter;
  private readonly tail: Tail;
  private amount: Amount;
  private started = false;

  /** `seconds` is the first sound's length, where it is known. */
  constructor(
    { sampleRate, channelCount }: SignalFormat,
    settings: MorphSettings,
    seconds?: number,
  ) {
    this.amount = planAmount(settings, seconds === undefined ? undefined : [0, seconds]);
    this.inputChannels = channelCount + 1;
    this.outputChannels = channelCount;
    this.mixdown = new Mixdown(channelCount, settings.channel);
    const { capacity } = this.mixdown;
    const { method = 'auto', frameSize } = settings;
    const usual = method === 'auto' && !frameSize ? Math.round(AUTO_HOP * sampleRate) : undefined;
    const analysis = { ...settings, method, hop: settings.hop ?? usual };
    const [first, second] = [0, 1].map(() => new FrameAnalyzer(sampleRate, analysis, 'reflection'));
    this.lag = leastLag(first);
    this.sides = [first, second].map((analyzer) => ({
      analyzer,
      waiting: new Fifo(0, this.lag + capacity),
    }));
    this.frames = new MorphRatio(first, second, settings);
    this.block = allocateChannels(channelCount, capacity);
    this.delays = this.block.map(() => new Fifo(this.lag, capacity));
    const setup = engineSetup(
      this.frames.layout,
      { onWarning: settings.onWarning },
      first.framer.hop,
    );
    this.filter = new MovingFilter(
      createUpdate(fft, setup, 'overlap-add', channelCount),
      { envelope: this.frames.envelope, next: () => this.next(), reset: () => this.frames.reset() },
      channelCount,
    );
    this.latency = this.lag + this.filter.latency;
    this.tail = new Tail(this, this.latency, true);
  }

  set(controls: { amount?: number | undefined }): void {
    const { amount } = parseOptions(morphControls, controls);
    if (amount !== undefined) this.amount = planAmount({ amount, amountTimes: undefined });
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { block, delays, mixdown, sides } = this;
    for (let at = 0; at < length; at += mixdown.capacity) {
      const count = Math.min(mixdown.capacity, length - at);
      for (let c = 0; c < block.length; c++) copy(input[c + 1], at, block[c], 0, count);
      sides[0].waiting.push(mixdown.mix(block, 0, count), 0, count);
      sides[1].waiting.push(input[0], at, count);
      for (let c = 0; c < block.length; c++) {
        delays[c].push(block[c], 0, count);
        delays[c].take(block[c], 0, count);
      }
      this.filter.process(block, block, count);
      for (let c = 0; c < block.length; c++) copy(block[c], 0, output[c], at, count);
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const { analyzer, waiting } of this.sides) {
      analyzer.reset();
      waiting.reset();
    }
    for (const part of [...this.delays, this.mixdown, this.filter, this.tail]) part.reset();
    this.started = false;
  }

  private next(): number {
    const { framer, slice } = this.sides[0].analyzer;
    const place = framer.index * framer.hop + this.lag;
    // The first call comes before any frame is whole, and covers only the delay's silence.
    if (!this.started) {
      this.started = true;
      return place - framer.hop;
    }
    for (let side = 0; side < 2; side++) {
      const { analyzer, waiting } = this.sides[side];
      waiting.drop(analyzer.framer.push(waiting.samples, waiting.start, waiting.length));
      analyzer.next();
    }
    this.frames.update(this.amount.at(slice.time));
    return place;
  }
}

/** The streaming form of `morph`, for two sounds at one rate. `format` is the first sound's. */
export function createMorph(format: SignalFormat, options?: MorphOptions): Morph {
  checkSignalFormat(format);
  return new MorphProcessor(format, parseOptions(morphOptions, options));
}
