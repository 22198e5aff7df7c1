// Drives a tracker with the mix of a sound's channels, for a whole sound or a stream.
import type { Audio, AudioStream, Samples, SignalFormat } from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import type { Warn } from '../../src/errors.js';

/** What finds frames in one channel, and adds them to `frames` as it decides them. */
export interface Tracker<Frame> {
  frames: Frame[];
  push(samples: Samples, from: number, count: number): void;
  end(): void;
}

export class Follower<Frame> {
  private readonly mixdown: Mixdown;

  constructor(
    private readonly tracker: Tracker<Frame>,
    { channelCount }: SignalFormat,
    private readonly settings: { channel: number | undefined; onWarning: Warn },
  ) {
    this.mixdown = new Mixdown(channelCount, settings.channel);
  }

  /** The frames that a block completes. */
  process(block: readonly Samples[]): Frame[] {
    const { tracker, mixdown } = this;
    for (let at = 0; at < block[0].length; at += mixdown.capacity) {
      const count = Math.min(mixdown.capacity, block[0].length - at);
      tracker.push(mixdown.mix(block, at, count), 0, count);
    }
    return tracker.frames.splice(0);
  }

  /** The frames that are left. */
  flush(): Frame[] {
    this.tracker.end();
    this.mixdown.report(this.settings.onWarning);
    return this.tracker.frames.splice(0);
  }

  whole(audio: Audio): Frame[] {
    return this.process(audio.channels).concat(this.flush());
  }

  async *batches(stream: AudioStream): AsyncGenerator<Frame[]> {
    for await (const block of stream.blocks) yield this.process(block);
    yield this.flush();
  }
}
