// Morphs of whole sounds and of streams. The result has the first sound's length, rate and channels.
import {
  type Audio,
  type AudioStream,
  checkAudio,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import { driveBlocks, driveStream } from '../../src/dsp/streaming/driver.js';
import type { Warn } from '../../src/errors.js';
import { parseOptions } from '../../src/options.js';
import { type Loop, pairSounds, pairStreams } from '../pairing.js';
import { type MorphOptions, morphOptions } from './options.js';
import { MorphProcessor } from './processor.js';

const SECOND = 'the second sound';

/** Turns pairs of blocks into the processor's input, and notes what the user should hear of. */
class Joiner {
  readonly processor: MorphProcessor;
  private readonly mixdown: Mixdown;
  private readonly warn: Warn;
  private heard: boolean | undefined;
  /** The second sound's first sample. A sound that never leaves it is silent, whatever its offset. */
  private rest: number | undefined;

  constructor(
    first: SignalFormat,
    length: number | undefined,
    second: SignalFormat,
    options?: MorphOptions,
  ) {
    const settings = parseOptions(morphOptions, options);
    this.processor = new MorphProcessor(first, settings, length && length / first.sampleRate);
    this.mixdown = new Mixdown(second.channelCount, undefined);
    this.warn = settings.onWarning;
  }

  join([first, second]: [Samples[], Samples[]]): Samples[] {
    const mono = this.mixdown.mix(second, 0, first[0].length).subarray(0, first[0].length);
    this.rest ??= mono[0];
    this.heard ||= mono.some((sample) => sample !== this.rest);
    return [mono, ...first];
  }

  end(): void {
    const tell = (message: string): void => this.warn({ code: 'dropped', message });
    this.processor.mixdown.report(this.warn, 'the first sound');
    this.mixdown.report(this.warn, SECOND);
    if (this.heard === false) tell('the second sound is silent, so it has no envelope to morph to');
  }
}

/** The first sound's own excitation, under an envelope between its own and the second sound's. */
export function morph(first: Audio, second: Audio, options?: MorphOptions): Audio<Float64Array> {
  const format = checkAudio(first, 'the first sound');
  const { length } = first.channels[0];
  const joiner = new Joiner(format, length, checkAudio(second, SECOND), options);
  function* blocks(): Generator<Samples[]> {
    for (const pair of pairSounds(first, second, SECOND)) yield joiner.join(pair);
    joiner.end();
  }
  return driveBlocks(joiner.processor, blocks(), length, format);
}

export function morphStream(first: AudioStream, second: Loop, options?: MorphOptions): AudioStream {
  const { sampleRate, length } = first;
  const joiner = new Joiner(first, length, second, options);
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    for await (const pair of pairStreams(first, second, SECOND))
      yield joiner.join(pair) as Float64Array[];
    joiner.end();
  }
  const channelCount = joiner.processor.inputChannels;
  return driveStream(joiner.processor, { sampleRate, length, channelCount, blocks: blocks() });
}
