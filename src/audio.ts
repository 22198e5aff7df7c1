// Sound as plain data, whole or as a stream of blocks. Full scale is ±1.
import { SpecenvError, shown } from './errors.js';
import { checkChannelCount, checkSampleRate } from './limits.js';

/** One channel's samples. */
export type Samples = Float32Array | Float64Array;

/** A whole sound: one array for each channel, all of one length. */
export interface Audio<Channel extends Samples = Samples> {
  sampleRate: number;
  channels: Channel[];
}

/** What a processor must know of a signal before it sees any of it. */
export interface SignalFormat {
  sampleRate: number;
  channelCount: number;
}

/** A sound of any length, read once from start to end. */
export interface AudioStream extends SignalFormat {
  /** Samples in each channel, where known. A damaged file may give fewer: never allocate by it. */
  length?: number | undefined;
  /** Finite samples, one array for each channel. A block is valid until the next is asked for. */
  blocks: AsyncIterable<Float64Array[]>;
}

export function isStream(audio: Audio | AudioStream): audio is AudioStream {
  return Object(audio).blocks !== undefined;
}

const spent = /* @__PURE__ */ new WeakSet<object>();

/** The same items. A generator that has ended would give none the next time, so it is refused. */
export function readOnce<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  name = 'the stream',
): AsyncIterable<Item> {
  return {
    async *[Symbol.asyncIterator]() {
      if (spent.has(items)) {
        const fault = `${name} has been read already: a stream can be read once, so open it again`;
        throw new SpecenvError('bad-audio', fault);
      }
      try {
        yield* items;
      } finally {
        if ('next' in items) spent.add(items);
      }
    },
  };
}

export function checkSignalFormat(format: SignalFormat): void {
  if (typeof format !== 'object' || format === null || 'then' in format) {
    const fault = `the format must be { sampleRate, channelCount }, not ${shown(format)}`;
    throw new SpecenvError('bad-audio', fault);
  }
  checkSampleRate(format.sampleRate);
  checkChannelCount(format.channelCount);
}

/** The index of the first NaN or infinity among the first `length` samples, or −1. */
export function findNonFinite(samples: ArrayLike<number>, length: number = samples.length): number {
  for (let n = 0; n < length; n++) if (!Number.isFinite(samples[n])) return n;
  return -1;
}

/** Short enough that a long scan is soon made of optimised calls. */
const SCAN_LENGTH = 4096;

function sumOf(samples: Samples, from: number, to: number): number {
  let even = (to - from) & 1 ? samples[to - 1] : 0;
  let odd = 0;
  for (let n = from + 1; n < to; n += 2) {
    even += samples[n - 1];
    odd += samples[n];
  }
  return even + odd;
}

/** `findNonFinite` for long runs of samples. Where their sum is finite, so is each of them. */
export function findBadSample(samples: Samples, length: number = samples.length): number {
  let sum = 0;
  for (let at = 0; at < length; at += SCAN_LENGTH)
    sum += sumOf(samples, at, Math.min(length, at + SCAN_LENGTH));
  return Number.isFinite(sum) ? -1 : findNonFinite(samples, length);
}

/** Refuses a NaN or infinite sample, in a block that begins `start` samples into its sound. */
export function checkFinite(
  block: readonly Samples[],
  sampleRate: number,
  start: number,
  name: string,
): void {
  block.forEach((samples, channel) => {
    const at = findBadSample(samples);
    if (at < 0) return;
    const seconds = ((start + at) / sampleRate).toFixed(4);
    throw new SpecenvError(
      'bad-audio',
      `${name}: channel ${channel + 1} has a sample that is ${samples[at]} at ${seconds} s`,
    );
  });
}

/** Checks a whole sound at the public boundary. `name` is what a message calls it. */
export function checkAudio(audio: Audio, name = 'the audio'): SignalFormat {
  if (!Array.isArray(audio?.channels)) {
    throw new SpecenvError(
      'bad-audio',
      `${name} must be { sampleRate, channels }, not ${shown(audio)}`,
    );
  }
  const { sampleRate, channels } = audio;
  const format = { sampleRate, channelCount: channels.length };
  checkSignalFormat(format);
  channels.forEach((samples, channel) => {
    // The tag, unlike instanceof, also knows arrays from a frame or a worker.
    if (!/^Float(32|64)Array$/.test(samples?.[Symbol.toStringTag])) {
      throw new SpecenvError(
        'bad-audio',
        `${name}: channel ${channel + 1} must be a Float32Array or a Float64Array`,
      );
    }
    if (samples.length !== channels[0].length) {
      throw new SpecenvError(
        'bad-audio',
        `${name}: channel ${channel + 1} has ${samples.length} samples, but channel 1 has ${channels[0].length}`,
      );
    }
  });
  checkFinite(channels, sampleRate, 0, name);
  return format;
}

/** Silent channels. */
export function allocateChannels(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** Joins blocks, which the caller no longer changes, into whole channels. */
export function joinBlocks(blocks: readonly Samples[][], channelCount: number): Float64Array[] {
  const length = blocks.reduce((sum, block) => sum + block[0].length, 0);
  const channels = allocateChannels(channelCount, length);
  let at = 0;
  for (const block of blocks) {
    for (let c = 0; c < channelCount; c++) channels[c].set(block[c], at);
    at += block[0].length;
  }
  return channels;
}

/** Reads a stream to its end. */
export async function collectAudio(stream: AudioStream): Promise<Audio<Float64Array>> {
  const blocks: Float64Array[][] = [];
  for await (const block of readOnce(stream.blocks))
    blocks.push(block.map((samples) => samples.slice()));
  return { sampleRate: stream.sampleRate, channels: joinBlocks(blocks, stream.channelCount) };
}
