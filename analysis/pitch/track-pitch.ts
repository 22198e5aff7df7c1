// Sound to pitch, for a whole sound or a stream.

import {
  type Audio,
  type AudioStream,
  checkAudio,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { channelOptions, Mixdown } from '../../src/dsp/mixdown.js';
import { type Given, parseOptions, warningOptions } from '../../src/options.js';
import { PitchTracker, pitchOptions } from './tracker.js';

export const trackPitchOptions = { ...pitchOptions, ...channelOptions, ...warningOptions };

export type PitchOptions = Given<typeof trackPitchOptions>;

/** Each method returns the frames that it completes. */
interface Follower {
  process(block: readonly Samples[]): PitchFrame[];
  flush(): PitchFrame[];
}

function follow({ sampleRate, channelCount }: SignalFormat, options?: PitchOptions): Follower {
  const settings = parseOptions(trackPitchOptions, options);
  const mixdown = new Mixdown(channelCount, settings.channel);
  const frames: PitchFrame[] = [];
  const tracker = new PitchTracker(sampleRate, settings, (frame) => frames.push({ ...frame }));
  return {
    process(block) {
      for (let at = 0; at < block[0].length; at += mixdown.capacity) {
        const count = Math.min(mixdown.capacity, block[0].length - at);
        tracker.push(mixdown.mix(block, at, count), 0, count);
      }
      return frames.splice(0);
    },
    flush() {
      tracker.end();
      mixdown.report(settings.onWarning);
      return frames.splice(0);
    },
  };
}

/** A sound's pitch and voicing. Frame m is centred on sample m·hop, as in `analyze`. */
export function trackPitch(audio: Audio, options?: PitchOptions): PitchFrame[] {
  const follower = follow(checkAudio(audio), options);
  return follower.process(audio.channels).concat(follower.flush());
}

export function trackPitchStream(
  stream: AudioStream,
  options?: PitchOptions,
): AsyncIterable<PitchFrame[]> {
  const follower = follow(stream, options);
  async function* batches(): AsyncGenerator<PitchFrame[]> {
    for await (const block of stream.blocks) yield follower.process(block);
    yield follower.flush();
  }
  return batches();
}
