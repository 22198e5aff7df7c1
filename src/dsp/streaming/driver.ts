// The one offline driver. It runs a processor over a sound, removes its latency, and either keeps
// the input's length or lets the tail ring out. Whole sounds and streams both go through it.
import {
  type Audio,
  type AudioStream,
  allocateChannels,
  findBadSample,
  joinBlocks,
  readOnce,
  type Samples,
} from '../../audio.js';
import { SpecenvError } from '../../errors.js';
import { offline } from './copy.js';
import type { Processor } from './processor.js';

const BLOCK = 8192;

export interface DriveOptions {
  /** Keep what rings on after the input ends. */
  tail?: boolean;
  /** The output's rate, where the processor changes it. */
  sampleRate?: number;
}

class Driver {
  private readonly output: Float64Array[];
  private readonly step: number;
  private taken = 0;
  /** Samples given so far; negative while the latency is passing. */
  private given: number;

  constructor(
    private readonly processor: Processor,
    private readonly sampleRate: number,
    private readonly tail = false,
  ) {
    const ratio = processor.ratio ?? 1;
    this.step = Math.ceil(BLOCK / Math.max(1, ratio));
    this.output = allocateChannels(processor.outputChannels, Math.ceil(this.step * ratio) + 1);
    this.given = -processor.latency;
  }

  *push(block: readonly Samples[]): Generator<Float64Array[]> {
    for (let at = 0; at < block[0].length; at += this.step) {
      const part = block.map((samples) => samples.subarray(at, at + this.step));
      this.taken += part[0].length;
      yield* this.give(offline(() => this.processor.process(part, this.output)));
    }
  }

  *end(): Generator<Float64Array[]> {
    const wanted = outputLength(this.processor, this.taken);
    while (this.tail || this.given < wanted) {
      const count = this.processor.flush(this.output);
      if (count === 0) break;
      yield* this.give(this.tail ? count : Math.min(count, wanted - this.given));
    }
    if (this.given < wanted && wanted > 0) {
      throw new SpecenvError(
        'bad-audio',
        `the processor ended ${wanted - this.given} samples early`,
      );
    }
  }

  private *give(count: number): Generator<Float64Array[]> {
    const skipped = Math.max(0, -this.given);
    for (const samples of this.output) {
      const at = findBadSample(samples, count);
      if (at < 0) continue;
      const seconds = (Math.max(0, this.given + at) / this.sampleRate).toFixed(4);
      throw new SpecenvError(
        'unstable',
        `the result overflows at ${seconds} s: the filter is unstable or too loud`,
      );
    }
    this.given += count;
    if (count > skipped) yield this.output.map((samples) => samples.subarray(skipped, count));
  }
}

function outputLength(processor: Processor, inputLength: number): number {
  return processor.outputLength?.(inputLength) ?? Math.round(inputLength * (processor.ratio ?? 1));
}

/** Runs a processor over a whole sound that has been checked. */
export function drive(
  processor: Processor,
  { sampleRate, channels }: Audio,
  options: DriveOptions = {},
): Audio<Float64Array> {
  const settled = { ...options, sampleRate: options.sampleRate ?? sampleRate };
  return driveBlocks(processor, [channels], channels[0].length, settled);
}

/** The same for a sound of known length that is made a block at a time. */
export function driveBlocks(
  processor: Processor,
  input: Iterable<Samples[]>,
  inputLength: number,
  { sampleRate, tail }: DriveOptions & { sampleRate: number },
): Audio<Float64Array> {
  const driver = new Driver(processor, sampleRate, tail);
  function* results(): Generator<Float64Array[]> {
    for (const block of input) yield* driver.push(block);
    yield* driver.end();
  }
  const length = outputLength(processor, inputLength);
  const channels = allocateChannels(processor.outputChannels, length);
  const beyond: Float64Array[][] = [];
  let at = 0;
  for (const block of results()) {
    const fits = Math.min(block[0].length, length - at);
    for (let c = 0; c < block.length; c++) channels[c].set(block[c].subarray(0, fits), at);
    at += fits;
    if (fits < block[0].length) beyond.push(block.map((samples) => samples.slice(fits)));
  }
  return {
    sampleRate,
    channels: beyond.length ? joinBlocks([channels, ...beyond], channels.length) : channels,
  };
}

/** Runs a processor over a stream, as the result's blocks are asked for. */
export function driveStream(
  processor: Processor,
  stream: AudioStream,
  options: DriveOptions = {},
): AudioStream {
  const sampleRate = options.sampleRate ?? stream.sampleRate;
  const driver = new Driver(processor, sampleRate, options.tail);
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    for await (const block of readOnce(stream.blocks)) yield* driver.push(block);
    yield* driver.end();
  }
  const length =
    options.tail || stream.length === undefined
      ? undefined
      : outputLength(processor, stream.length);
  return { sampleRate, channelCount: processor.outputChannels, length, blocks: readOnce(blocks()) };
}
