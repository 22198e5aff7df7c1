// The band and the mel axis on which two inputs are compared, and how a sound is analysed for that.
// Resampling rolls off the top tenth of the band, which is several dB of distortion if only one
// side has it. So two sounds are both resampled or neither is, and beside a track a sound keeps its
// rate unless the track's is lower.
import type { AnalyzeOptions } from '../../analysis/analyze.js';
import type { Audio, AudioStream } from '../../src/audio.js';
import { resolveLambda, warp } from '../../src/dsp/warp.js';
import { checkTrack } from '../../src/envelope/check.js';
import type { Layout } from '../../src/envelope/envelope.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { inFile, SpecenvError } from '../../src/errors.js';
import { MIN_SAMPLE_RATE } from '../../src/limits.js';
import { parseOptions } from '../../src/options.js';
import { type DistanceOptions, type DistanceSettings, distanceOptions } from './options.js';

/** The order and the step, in seconds, that most published figures use. */
const USUAL_ORDER = 24;
const USUAL_HOP = 0.005;
/** The share of the band that resampling leaves flat, ours and most others'. */
const FLAT_SHARE = 0.9;
/** The most that `order` takes, which bounds the work for a narrow band of a wide sound. */
const MOST_ORDER = 256;
export const NAMES = ['the first', 'the second'];

type Input = TrackSource | Audio | AudioStream;

export const isTrack = (input: Input): input is TrackSource =>
  !('channels' in Object(input) || 'blocks' in Object(input));

export interface SoundPlan {
  sampleRate: number;
  /** It goes through the resampler, even if it has that rate already. */
  resamples: boolean;
  analysis: AnalyzeOptions;
}

interface Axis {
  lambda: number;
  order: number;
}

interface Plan {
  settings: DistanceSettings;
  mel: Layout;
  sounds: SoundPlan;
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
  if (sampleRate !== undefined || a === b) return sampleRate ?? lower;
  // The faster may be a copy of the slower, and then has a roll-off of its own.
  const share = inputs.some(isTrack) ? 1 : FLAT_SHARE;
  const shared = Math.max(MIN_SAMPLE_RATE, share === 1 ? lower : Math.round(share * lower));
  const message = `the sample rates are ${a} and ${b} Hz, so only what lies below ${shared / 2} Hz is compared`;
  onWarning({ code: 'dropped', message });
  return shared;
}

/** The axes of those that are warped cepstra at this rate. */
function ownAxes(inputs: Input[], sizes: number[], sampleRate: number): Axis[] {
  return inputs.flatMap((input, side) =>
    isTrack(input) && input.kind === 'cepstrum' && input.lambda && input.sampleRate === sampleRate
      ? { lambda: input.lambda, order: Math.max(1, sizes[side] - 1) }
      : [],
  );
}

/** The axis at a higher rate that has as many terms in the compared band as `mel` has. */
function widened(mel: Layout, sampleRate: number): Axis {
  if (sampleRate === mel.sampleRate) return { lambda: mel.lambda, order: mel.size - 1 };
  const lambda = resolveLambda('mel', sampleRate);
  const share = warp((Math.PI * mel.sampleRate) / sampleRate, lambda) / Math.PI;
  return { lambda, order: Math.min(MOST_ORDER, Math.round((mel.size - 1) / share)) };
}

function planSounds(
  inputs: Input[],
  sizes: number[],
  mel: Layout,
  settings: DistanceSettings,
): SoundPlan {
  const besideTrack = inputs.some(isTrack);
  const sampleRate = besideTrack
    ? Math.min(...inputs.map((one) => one.sampleRate))
    : mel.sampleRate;
  const resamples = inputs.some((one) => !isTrack(one) && one.sampleRate !== sampleRate);
  const { frameSize, hop = Math.round(USUAL_HOP * sampleRate), channel, onWarning } = settings;
  const flatRate = Math.round(FLAT_SHARE * sampleRate);
  if (besideTrack && resamples && mel.sampleRate > flatRate) {
    const message = `the sound is resampled to the track's rate, which rolls it off above ${flatRate / 2} Hz; unless the track's own sound was too, that counts as several dB of distance. Compare the two sounds, or only a band well below that`;
    onWarning({ code: 'inexact', message });
  }
  const [own] = sampleRate === mel.sampleRate ? [] : ownAxes(inputs, sizes, sampleRate);
  const axis = own ?? widened(mel, sampleRate);
  const analysis = { method: 'mel-cepstrum', ...axis, frameSize, hop, channel, onWarning } as const;
  return { sampleRate, resamples, analysis };
}

export function planDistance(inputs: Input[], options?: DistanceOptions): Plan {
  const settings = parseOptions(distanceOptions, options);
  const sizes = inputs.map(sizeOf);
  const stray = (['frameSize', 'hop', 'channel'] as const).find((name) => settings[name]);
  if (stray && inputs.every(isTrack)) {
    throw new SpecenvError('bad-option', `\`${stray}\` is for a sound, but both are tracks`);
  }
  const sampleRate = sharedRate(inputs, settings);
  const own = ownAxes(inputs, sizes, sampleRate);
  const lambda = resolveLambda(settings.lambda ?? own[0]?.lambda ?? 'mel', sampleRate);
  const order =
    settings.order ?? (own.length > 0 ? Math.min(...own.map((one) => one.order)) : USUAL_ORDER);
  const mel: Layout = { kind: 'cepstrum', sampleRate, lambda, size: order + 1 };
  return { settings, mel, sounds: planSounds(inputs, sizes, mel, settings) };
}
