// The distance between two tracks or sounds. Both are brought to one band and one mel axis, and a
// sound becomes the track of its mel-cepstra.
import { type AnalyzeOptions, analyze, analyzeStream } from '../../analysis/analyze.js';
import { type Audio, type AudioStream, checkAudio } from '../../src/audio.js';
import { Resampler, resample } from '../../src/dsp/resampler.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import { resolveLambda } from '../../src/dsp/warp.js';
import { checkTrack } from '../../src/envelope/check.js';
import type { Layout } from '../../src/envelope/envelope.js';
import type { Frame, TrackSource } from '../../src/envelope/track.js';
import { inFile, SpecenvError } from '../../src/errors.js';
import { parseOptions } from '../../src/options.js';
import { type DistanceOptions, type DistanceSettings, distanceOptions } from './options.js';
import { type DistanceResult, trackDistance } from './track-distance.js';

/** The order and the step, in seconds, that most published figures use. */
const USUAL_ORDER = 24;
const USUAL_HOP = 0.005;
const NAMES = ['the first', 'the second'];

type Input = TrackSource | Audio | AudioStream;

const isTrack = (input: Input): input is TrackSource =>
  !('channels' in Object(input) || 'blocks' in Object(input));

interface Plan {
  settings: DistanceSettings;
  mel: Layout;
  analysis: AnalyzeOptions;
}

function sizeOf(input: Input, side: number): number {
  try {
    return isTrack(input) ? checkTrack(input).size : 0;
  } catch (error) {
    throw inFile(NAMES[side], error);
  }
}

function sharedRate(inputs: Input[], { sampleRate, onWarning }: DistanceSettings): number {
  const [a, b] = inputs.map((input) => input.sampleRate);
  const lower = Math.min(a, b);
  if (sampleRate !== undefined && sampleRate > lower) {
    const message = `a rate of ${sampleRate} Hz is more than the ${lower} Hz that both have`;
    throw new SpecenvError('bad-option', message);
  }
  if (sampleRate === undefined && a !== b) {
    const message = `the sample rates are ${a} and ${b} Hz, so only what lies below ${lower / 2} Hz is compared`;
    onWarning({ code: 'dropped', message });
  }
  return sampleRate ?? lower;
}

function planDistance(inputs: Input[], options?: DistanceOptions): Plan {
  const settings = parseOptions(distanceOptions, options);
  const sizes = inputs.map(sizeOf);
  const stray = (['frameSize', 'hop', 'channel'] as const).find((name) => settings[name]);
  if (stray && inputs.every(isTrack)) {
    throw new SpecenvError('bad-option', `\`${stray}\` is for a sound, but both are tracks`);
  }
  const sampleRate = sharedRate(inputs, settings);
  const own = inputs.flatMap((input, side) =>
    isTrack(input) && input.kind === 'cepstrum' && input.lambda && input.sampleRate === sampleRate
      ? { lambda: input.lambda, order: Math.max(1, sizes[side] - 1) }
      : [],
  );
  const lambda = resolveLambda(settings.lambda ?? own[0]?.lambda ?? 'mel', sampleRate);
  const order =
    settings.order ?? (own.length > 0 ? Math.min(...own.map((one) => one.order)) : USUAL_ORDER);
  const { frameSize, hop = Math.round(USUAL_HOP * sampleRate), channel, onWarning } = settings;
  return {
    settings,
    mel: { kind: 'cepstrum', sampleRate, lambda, size: order + 1 },
    analysis: { method: 'mel-cepstrum', order, lambda, frameSize, hop, channel, onWarning },
  };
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
  const { settings, mel, analysis } = planDistance(inputs, options);
  const tracks = inputs.map((input) =>
    isTrack(input) ? input : analyze(resample(input, mel.sampleRate), analysis),
  );
  return trackDistance(tracks, mel, settings);
}

async function analyzed(sound: AudioStream, { mel, analysis }: Plan): Promise<TrackSource> {
  const { sampleRate } = mel;
  const stream =
    sound.sampleRate === sampleRate
      ? sound
      : driveStream(new Resampler(sound, sampleRate), sound, { sampleRate });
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
  for (const input of inputs) tracks.push(isTrack(input) ? input : await analyzed(input, plan));
  return trackDistance(tracks, plan.mel, plan.settings);
}
