// Runs a processor on the blocks that Web Audio hands a worklet, whatever is in them. A missing
// input is silence, a bad sample is zero, and a failure costs one block and a reset.
import { allocateChannels } from '../../src/audio.js';
import type { Track } from '../../src/envelope/track.js';
import type { Warn, Warning } from '../../src/errors.js';
import { type Controlled, type NodeKind, type Order, parametersOf } from './kind.js';

/** A longer block, from a context with another render size, is run in parts. */
const BLOCK = 128;
/** 120 dB over full scale. Anything louder is a fault, and could overflow the output. */
const LOUDEST = 1e6;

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
      const value: number = Reflect.get(options, name) ?? defaultValue;
      const change = { [name]: value };
      return { name, min: minValue, max: maxValue, seen: Math.fround(value), change };
    });
    this.input = allocateChannels(this.processor.inputChannels, BLOCK);
    this.output = allocateChannels(channelCount, BLOCK);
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
        this.processor.set(parameter.change);
      } catch (error) {
        this.report('dropped', (error as Error).message);
      }
    }
  }

  private gather(inputs: Float32Array[][], at: number, count: number): void {
    const { input } = this;
    const first = this.kind.inputCount - 1;
    const signal = inputs[first];
    for (let c = 0; c < input.length; c++) input[c].fill(0);
    if (first) for (let c = 0; c < inputs[0].length; c++) this.add(inputs[0], c, 0, at, count);
    if (first) for (let n = 0; n < count; n++) input[0][n] /= inputs[0].length || 1;
    if (signal.length === 0) return;
    for (let c = first; c < input.length; c++) {
      this.add(signal, (c - first) % signal.length, c, at, count);
    }
  }

  private add(channels: Float32Array[], from: number, to: number, at: number, count: number): void {
    const source = channels[from];
    const target = this.input[to];
    for (let n = 0; n < count; n++) {
      if (Math.abs(source[at + n]) <= LOUDEST) target[n] += source[at + n];
      else this.report('assumed', 'an input has NaN, infinite or huge samples, which count as 0');
    }
  }

  private deliver(outputs: Float32Array[], at: number, count: number): boolean {
    for (let c = 0; c < outputs.length; c++) {
      const source = this.output[c];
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
