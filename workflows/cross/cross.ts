// Cross-synthesis of whole sounds and of streams. The result has the modulator's length, rate and
// loudness, and the carrier's channels.
import {
  type Audio,
  type AudioStream,
  checkAudio,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { driveBlocks, driveStream } from '../../src/dsp/driver.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import type { Processor } from '../../src/dsp/processor.js';
import { CarrierFeed } from './carrier-feed.js';
import {
  CARRIER_SILENCE,
  type CrossOptions,
  type CrossSettings,
  crossSettings,
} from './options.js';
import { createCrossSynthesizer } from './synthesizer.js';

/** A stream that can be read again from its start. */
export interface Loop extends SignalFormat {
  blocks(): AsyncIterable<Float64Array[]>;
}

/** Joins the modulator and the carrier into the processor's input. */
class Pairing {
  readonly feed: CarrierFeed;
  readonly processor: Processor;
  readonly mixdown: Mixdown;
  private readonly settings: CrossSettings;
  private heard = false;
  private empty = true;

  constructor(modulator: SignalFormat, carrier: SignalFormat, options: CrossOptions | undefined) {
    const { sampleRate } = modulator;
    this.settings = crossSettings(options);
    this.mixdown = new Mixdown(modulator.channelCount, this.settings.channel);
    this.processor = createCrossSynthesizer(
      { sampleRate, channelCount: carrier.channelCount },
      options,
    );
    this.feed = new CarrierFeed(carrier, sampleRate);
  }

  /** The modulator in mono, in parts short enough to pair. */
  *parts(block: readonly Samples[]): Generator<Samples> {
    const { mixdown } = this;
    for (let at = 0; at < block[0].length; at += mixdown.capacity) {
      const part = block.map((samples) => samples.subarray(at, at + mixdown.capacity));
      yield mixdown.mix(part, 0, part[0].length).subarray(0, part[0].length);
    }
  }

  pair(mono: Samples): Samples[] {
    const carrier = this.feed.take(mono.length);
    this.empty = false;
    this.heard ||= carrier.some((samples) => samples.some((x) => x * x > 10 * CARRIER_SILENCE));
    return [mono, ...carrier];
  }

  end(): void {
    const { onWarning } = this.settings;
    this.mixdown.report(onWarning);
    if (this.heard || this.empty) return;
    onWarning({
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
  const pairing = new Pairing(
    checkAudio(modulator, 'the modulator'),
    checkAudio(carrier, 'the carrier'),
    options,
  );
  const { feed } = pairing;
  function* blocks(): Generator<Samples[]> {
    let at = 0;
    for (const mono of pairing.parts(modulator.channels)) {
      while (feed.ready < mono.length) {
        at += feed.push(carrier.channels, at);
        if (at < carrier.channels[0].length) continue;
        feed.repeat();
        at = 0;
      }
      yield pairing.pair(mono);
    }
    pairing.end();
  }
  return driveBlocks(pairing.processor, blocks(), modulator.channels[0].length, {
    sampleRate: modulator.sampleRate,
  });
}

export function crossStream(
  modulator: AudioStream,
  carrier: Loop,
  options?: CrossOptions,
): AudioStream {
  const pairing = new Pairing(modulator, carrier, options);
  const { feed } = pairing;
  async function* pushes(): AsyncGenerator<void> {
    for (;;) {
      for await (const block of carrier.blocks()) {
        for (let at = 0; at < block[0].length; yield) at += feed.push(block, at);
      }
      feed.repeat();
    }
  }
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const pump = pushes();
    try {
      for await (const block of modulator.blocks) {
        for (const mono of pairing.parts(block)) {
          while (feed.ready < mono.length) await pump.next();
          yield pairing.pair(mono) as Float64Array[];
        }
      }
      pairing.end();
    } finally {
      await pump.return(undefined);
    }
  }
  const { sampleRate, length } = modulator;
  return driveStream(pairing.processor, {
    sampleRate,
    length,
    channelCount: carrier.channelCount + 1,
    blocks: blocks(),
  });
}
