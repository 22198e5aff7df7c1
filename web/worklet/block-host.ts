// Runs a processor on the blocks that Web Audio hands a worklet, whatever is in them. A missing
// input is silence, a bad sample is zero, and a failure costs one block and a reset.
import { allocateChannels } from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import type { Track } from '../../src/envelope/track.js';
import type { Warn, Warning } from '../../src/errors.js';
import { type Controlled, type NodeKind, parametersOf } from './kind.js';
import type { Order } from './protocol.js';

/** A longer block, from a context with another render size, is run in parts. */
const BLOCK = 128;
/** 120 dB over full scale. Anything louder is a fault, and could overflow the output. */
const LOUDEST = 1e6;

/** Web Audio's up-mixes that are not channel for channel: the source of each output, or −1. */
const UP_MIXES: Record<number, Record<number, number[]>> = {
  1: { 2: [0, 0], 4: [0, 0, -1, -1], 6: [-1, -1, 0, -1, -1, -1] },
  4: { 6: [0, 1, -1, -1, 2, 3] },
};

/** Web Audio's down-mixes to mono: the weight of each channel. Any other count gives its first. */
const DOWN_MIXES: Record<number, number[]> = {
  2: [0.5, 0.5],
  4: [0.25, 0.25, 0.25, 0.25],
  6: [Math.SQRT1_2, Math.SQRT1_2, 1, 0, 0.5, 0.5],
};

interface Parameter {
  name: string;
  min: number;
  max: number;
  /** As the AudioParam last held it, in 32 bits. */
  seen: number;
  /** The argument of `set`, kept so that none is made for each block. */
  change: Record<string, number>;
}

export class BlockHost {
  readonly processor: Controlled;
  private readonly parameters: Parameter[];
  private readonly input: Float64Array[];
  private readonly output: Float64Array[];
  private readonly side: Float64Array[];
  /** By the number of channels that the side input has. */
  private readonly mixdowns: Mixdown[] = [];
  /** The channels that the main input last had. */
  private mainCount: number;
  /** Samples until another fault may be reported: there is at most one warning a second. */
  private hushed = 0;

  constructor(
    private readonly kind: NodeKind,
    { channelCount, options, track }: Order,
    private readonly sampleRate: number,
    private readonly onWarning: Warn,
  ) {
    const format = { sampleRate, channelCount };
    this.processor = kind.create(format, { ...options, onWarning }, track as Track);
    this.parameters = parametersOf(kind).map(({ name, defaultValue, minValue, maxValue }) => {
      // A contour runs in the processor, until the parameter is moved.
      const given = Reflect.get(options, name);
      const value = typeof given === 'number' ? given : defaultValue;
      const change = { [name]: value };
      return { name, min: minValue, max: maxValue, seen: Math.fround(value), change };
    });
    this.input = allocateChannels(this.processor.inputChannels, BLOCK);
    this.output = allocateChannels(channelCount, BLOCK);
    this.side = allocateChannels(
      kind.sideInput === undefined ? 0 : Math.max(2, channelCount),
      BLOCK,
    );
    this.mainCount = channelCount;
  }

  process(
    inputs: Float32Array[][],
    outputs: Float32Array[],
    values: Record<string, Float32Array>,
  ): void {
    const { length } = outputs[0];
    this.hushed = Math.max(0, this.hushed - length);
    this.follow(values);
    for (let at = 0; at < length; at += BLOCK) {
      const count = Math.min(BLOCK, length - at);
      this.gather(inputs, at, count);
      let failure: unknown;
      try {
        this.processor.process(this.input, this.output, count);
        if (this.deliver(outputs, at, count)) continue;
      } catch (error) {
        failure = error;
      }
      for (const samples of outputs) samples.fill(0, at, at + count);
      this.processor.reset();
      const cause = failure instanceof Error ? failure.message : 'the result overflowed';
      this.report('dropped', `${cause}, so the node has started afresh`);
    }
  }

  private follow(values: Record<string, Float32Array>): void {
    for (let i = 0; i < this.parameters.length; i++) {
      const parameter = this.parameters[i];
      const value = values[parameter.name][0];
      if (value === parameter.seen || Number.isNaN(value)) continue;
      parameter.seen = value;
      // An end of the range, rounded to 32 bits, may lie just outside it.
      parameter.change[parameter.name] = Math.min(parameter.max, Math.max(parameter.min, value));
      try {
        this.processor.set?.(parameter.change);
      } catch (error) {
        this.report('dropped', (error as Error).message);
      }
    }
  }

  /**
   * Fewer channels than the processor's are repeated to fill them, and mixed up only afterwards.
   * Silent ones would count against the loudness of the rest.
   */
  private gather(inputs: Float32Array[][], at: number, count: number): void {
    const { input, side, kind } = this;
    if (kind.mainInput === undefined) return;
    const main = inputs[kind.mainInput];
    const first = kind.sideInput === undefined ? 0 : 1;
    // A mono node with a side input is given every channel, so that a stereo side cannot cancel.
    const folds = first === 1 && input.length === 2;
    this.mainCount = main.length || this.mainCount;
    for (let c = first; c < input.length; c++) {
      if (main.length === 0) input[c].fill(0);
      else if (folds) this.fold(main, at, count, input[c]);
      else this.clean(main[(c - first) % main.length], at, count, input[c]);
    }
    if (kind.sideInput === undefined) return;
    const channels = inputs[kind.sideInput];
    const heard = Math.min(channels.length, side.length);
    if (heard === 0) return void input[0].fill(0);
    if (folds && channels.length > 2) return this.fold(channels, at, count, input[0]);
    for (let c = 0; c < heard; c++) this.clean(channels[c], at, count, side[c]);
    this.mixdowns[heard] ??= new Mixdown(heard, undefined, BLOCK);
    input[0].set(this.mixdowns[heard].mix(side, 0, count));
  }

  private fold(channels: Float32Array[], at: number, count: number, target: Float64Array): void {
    const weights = DOWN_MIXES[channels.length];
    if (!weights) return this.clean(channels[0], at, count, target);
    const part = this.side[0];
    target.fill(0);
    for (let c = 0; c < weights.length; c++) {
      this.clean(channels[c], at, count, part);
      for (let n = 0; n < count; n++) target[n] += weights[c] * part[n];
    }
  }

  private clean(source: Float32Array, at: number, count: number, target: Float64Array): void {
    for (let n = 0; n < count; n++) {
      const sound = Math.abs(source[at + n]) <= LOUDEST;
      target[n] = sound ? source[at + n] : 0;
      if (!sound)
        this.report('assumed', 'an input has NaN, infinite or huge samples, which count as 0');
    }
  }

  private deliver(outputs: Float32Array[], at: number, count: number): boolean {
    const upMix = UP_MIXES[this.mainCount]?.[outputs.length];
    for (let c = 0; c < outputs.length; c++) {
      const from = upMix ? upMix[c] : c;
      if (from < 0 || from >= this.mainCount) {
        outputs[c].fill(0, at, at + count);
        continue;
      }
      const source = this.output[from];
      for (let n = 0; n < count; n++) {
        if (!(Math.abs(source[n]) <= LOUDEST * LOUDEST)) return false;
        outputs[c][at + n] = source[n];
      }
    }
    return true;
  }

  private report(code: Warning['code'], message: string): void {
    if (this.hushed > 0) return;
    this.hushed = Math.ceil(this.sampleRate);
    this.onWarning({ code, message });
  }
}
