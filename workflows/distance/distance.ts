// The distance between two tracks or sounds. Both are brought to one band and one mel axis, and a
// sound becomes the track of its mel-cepstra, as plan.ts says.
import { analyze, analyzeStream } from '../../analysis/analyze.js';
import { type Audio, type AudioStream, checkAudio } from '../../src/audio.js';
import { Resampler } from '../../src/dsp/resampler.js';
import { drive, driveStream } from '../../src/dsp/streaming/driver.js';
import type { Frame, TrackSource } from '../../src/envelope/track.js';
import type { DistanceOptions } from './options.js';
import { isTrack, NAMES, planDistance, type SoundPlan } from './plan.js';
import { type DistanceResult, trackDistance } from './track-distance.js';

function trackOfSound(sound: Audio, { sampleRate, resamples, analysis }: SoundPlan): TrackSource {
  if (!resamples) return analyze(sound, analysis);
  const resampler = new Resampler(checkAudio(sound), sampleRate);
  return analyze(drive(resampler, sound, { sampleRate }), analysis);
}

/**
 * The mel-cepstral, log-spectral and Itakura-Saito distances from the first, the reference, to the
 * second: for each frame, and in the mean. Each may be a track of any kind, or a sound.
 */
export function distance(
  first: TrackSource | Audio,
  second: TrackSource | Audio,
  options?: DistanceOptions,
): DistanceResult {
  const inputs = [first, second];
  for (const [side, input] of inputs.entries()) if (!isTrack(input)) checkAudio(input, NAMES[side]);
  const { settings, mel, sounds } = planDistance(inputs, options);
  const tracks = inputs.map((input) => (isTrack(input) ? input : trackOfSound(input, sounds)));
  return trackDistance(tracks, mel, settings);
}

async function analyzed(sound: AudioStream, plan: SoundPlan): Promise<TrackSource> {
  const { sampleRate, resamples, analysis } = plan;
  const stream = resamples
    ? driveStream(new Resampler(sound, sampleRate), sound, { sampleRate })
    : sound;
  const { batches, ...header } = analyzeStream(stream, analysis);
  const frames: Frame[] = [];
  for await (const batch of batches) for (const frame of batch) frames.push(frame);
  return { ...header, frames };
}

/** As `distance`, for sounds that arrive in blocks. Only their mel-cepstra are kept. */
export async function streamDistance(
  inputs: (TrackSource | AudioStream)[],
  options?: DistanceOptions,
): Promise<DistanceResult> {
  const plan = planDistance(inputs, options);
  const tracks: TrackSource[] = [];
  for (const input of inputs)
    tracks.push(isTrack(input) ? input : await analyzed(input, plan.sounds));
  return trackDistance(tracks, plan.mel, plan.settings);
}
