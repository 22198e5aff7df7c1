// Two sounds side by side. Each block of the first comes with as much of the second, which is
// resampled to the first's rate and looped.
import type { Audio, AudioStream, Samples, SignalFormat } from '../src/audio.js';
import { LoopFeed } from './loop-feed.js';

/** A stream that can be read again from its start. */
export interface Loop extends SignalFormat {
  blocks(): AsyncIterable<Float64Array[]>;
}

/** No longer than a `Mixdown` takes. */
const PART = 8192;

export function* partsOf<Channel extends Samples>(block: readonly Channel[]): Generator<Channel[]> {
  for (let at = 0; at < block[0].length; at += PART) {
    yield block.map((samples) => samples.subarray(at, at + PART) as Channel);
  }
}

/** `name` is what a message calls the second. */
export function pairSounds(
  first: Audio,
  second: Audio,
  name: string,
): Generator<[Samples[], Float64Array[]]> {
  return pairBlocks(partsOf(first.channels), first.sampleRate, second, name);
}

/** The same for a first sound that comes in parts no longer than those of `partsOf`. */
export function* pairBlocks(
  parts: Iterable<Samples[]>,
  sampleRate: number,
  second: Audio,
  name: string,
): Generator<[Samples[], Float64Array[]]> {
  const feed = new LoopFeed({ ...second, channelCount: second.channels.length }, sampleRate, name);
  let at = 0;
  for (const part of parts) {
    while (feed.ready < part[0].length) {
      at += feed.push(second.channels, at);
      if (at < second.channels[0].length) continue;
      feed.repeat();
      at = 0;
    }
    yield [part, feed.take(part[0].length)];
  }
}

export async function* pairStreams(
  first: AudioStream,
  second: Loop,
  name: string,
): AsyncGenerator<[Float64Array[], Float64Array[]]> {
  const feed = new LoopFeed(second, first.sampleRate, name);
  async function* pushes(): AsyncGenerator<void> {
    for (;;) {
      for await (const block of second.blocks()) {
        for (let at = 0; at < block[0].length; yield) at += feed.push(block, at);
      }
      feed.repeat();
    }
  }
  const pump = pushes();
  try {
    for await (const block of first.blocks) {
      for (const part of partsOf(block)) {
        while (feed.ready < part[0].length) await pump.next();
        yield [part, feed.take(part[0].length)];
      }
    }
  } finally {
    await pump.return(undefined);
  }
}
