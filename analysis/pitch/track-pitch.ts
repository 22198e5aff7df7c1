// Sound to pitch, for a whole sound or a stream.

import { type Audio, type AudioStream, checkAudio, type SignalFormat } from '../../src/audio.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { type Given, parseOptions, warningOptions } from '../../src/options.js';
import { Follower } from '../frames/follow.js';
import { PitchTracker, pitchOptions } from './tracker.js';

export const trackPitchOptions = { ...pitchOptions, ...channelOptions, ...warningOptions };

export type PitchOptions = Given<typeof trackPitchOptions>;

function follow(format: SignalFormat, options?: PitchOptions): Follower<PitchFrame> {
  const settings = parseOptions(trackPitchOptions, options);
  const frames: PitchFrame[] = [];
  const tracker = new PitchTracker(format.sampleRate, settings, (frame) => {
    frames.push({
      time: frame.time,
      frequencyHz: frame.frequencyHz,
      periodicity: frame.periodicity,
    });
  });
  return new Follower(Object.assign(tracker, { frames }), format, settings);
}

/** A sound's pitch and voicing. Frame m is centred on sample m·hop, as in `analyze`. */
export function trackPitch(audio: Audio, options?: PitchOptions): PitchFrame[] {
  return follow(checkAudio(audio), options).whole(audio);
}

/** `trackPitch` for a sound that is still being read. */
export function trackPitchStream(
  stream: AudioStream,
  options?: PitchOptions,
): AsyncIterable<PitchFrame[]> {
  return follow(stream, options).batches(stream);
}
