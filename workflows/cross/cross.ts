// Cross-synthesis of whole sounds and of streams. The result has the modulator's length, rate and
// loudness, and the carrier's channels.
import {
  type Audio,
  type AudioStream,
  checkAudio,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import { driveBlocks, driveStream } from '../../src/dsp/streaming/driver.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { Warn } from '../../src/errors.js';
import { type Loop, pairSounds, pairStreams } from '../pairing.js';
import { CARRIER_SILENCE, type CrossOptions, crossSettings } from './options.js';
import { createCrossSynthesizer } from './synthesizer.js';

/** The processor for two sounds, and their blocks as its input. */
class Job {
  readonly processor: Processor;
  private readonly mixdown: Mixdown;
  private readonly warn: Warn;
  private silent: boolean | undefined;

  constructor(
    modulator: SignalFormat,
    { channelCount }: SignalFormat,
    options: CrossOptions | undefined,
  ) {
    const { channel, onWarning } = crossSettings(options);
    this.warn = onWarning;
    this.mixdown = new Mixdown(modulator.channelCount, channel);
    this.processor = createCrossSynthesizer(
      { sampleRate: modulator.sampleRate, channelCount },
      options,
    );
  }

  input([modulator, carrier]: [Samples[], Float64Array[]]): Samples[] {
    const { length } = modulator[0];
    if (this.silent !== false) {
      this.silent = carrier.every((samples) => samples.every((x) => x * x < 10 * CARRIER_SILENCE));
    }
    return [this.mixdown.mix(modulator, 0, length).subarray(0, length), ...carrier];
  }

  end(): void {
    this.mixdown.report(this.warn);
    if (!this.silent) return;
    this.warn({
      code: 'assumed',
      message: 'the carrier stays below -80 dBFS, which counts as silence',
    });
  }
}

/** Makes the carrier talk: takes out its own envelope and applies the modulator's. */
export function crossSynthesize(
  modulator: Audio,
  carrier: Audio,
  options?: CrossOptions,
): Audio<Float64Array> {
  const job = new Job(
    checkAudio(modulator, 'the modulator'),
    checkAudio(carrier, 'the carrier'),
    options,
  );
  function* blocks(): Generator<Samples[]> {
    for (const pair of pairSounds(modulator, carrier, 'the carrier')) yield job.input(pair);
    job.end();
  }
  const { sampleRate, channels } = modulator;
  return driveBlocks(job.processor, blocks(), channels[0].length, { sampleRate });
}

export function crossStream(
  modulator: AudioStream,
  carrier: Loop,
  options?: CrossOptions,
): AudioStream {
  const job = new Job(modulator, carrier, options);
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    for await (const pair of pairStreams(modulator, carrier, 'the carrier'))
      yield job.input(pair) as Float64Array[];
    job.end();
  }
  const { sampleRate, length } = modulator;
  return driveStream(job.processor, {
    sampleRate,
    length,
    channelCount: job.processor.inputChannels,
    blocks: blocks(),
  });
}
