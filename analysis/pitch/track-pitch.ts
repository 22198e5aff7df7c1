import { type Audio, checkAudio } from '../../src/audio.js';
import { type Given, parseOptions } from '../../src/options.js';
import { type PitchFrame, PitchTracker, pitchOptions } from './tracker.js';

export type PitchOptions = Given<typeof pitchOptions>;

/** The pitch and voicing of a sound, mixed to mono. Frame m is centred on sample m·hop. */
export function trackPitch(audio: Audio, options?: PitchOptions): PitchFrame[] {
  const { sampleRate } = checkAudio(audio);
  const frames: PitchFrame[] = [];
  const tracker = new PitchTracker(sampleRate, parseOptions(pitchOptions, options), (frame) => {
    frames.push({ ...frame });
  });
  const mono = new Float64Array(audio.channels[0].length);
  for (const samples of audio.channels) for (let n = 0; n < mono.length; n++) mono[n] += samples[n];
  tracker.push(mono);
  tracker.end();
  return frames;
}
