// The routes of `convert`. A flag that has no meaning on the route taken is refused, not ignored.
import { extname } from 'node:path';
import type { AudioFileStream } from '../../../node/read/read-audio.js';
import { trackInputOptions } from '../../../node/read/read-track.js';
import { trackFormatNamed } from '../../../node/write/track-names.js';
import {
  trackFormatFor,
  trackOutputOptions,
  writeFilter,
  writeTrack,
} from '../../../node/write/write-track.js';
import { Resampler } from '../../../src/dsp/resampler.js';
import { driveStream } from '../../../src/dsp/streaming/driver.js';
import { checkTrack } from '../../../src/envelope/check.js';
import { convertOptions, convertSource } from '../../../src/envelope/convert/convert.js';
import { evaluateOptions, frameAt } from '../../../src/envelope/evaluate.js';
import {
  type Frame,
  headerOf,
  KINDS,
  type Kind,
  type TrackSource,
  type TrackStream,
  valuesOf,
} from '../../../src/envelope/track.js';
import { SpecenvError } from '../../../src/errors.js';
import { FORMS } from '../../../src/filter/check.js';
import { convertFilter } from '../../../src/filter/convert.js';
import { filterToTrack, trackToFilter } from '../../../src/filter/envelope.js';
import { type Filter, type FirFilter, isFilter } from '../../../src/filter/filter.js';
import { impulseOptions } from '../../../src/filter/impulse.js';
import { checkStable } from '../../../src/filter/poles.js';
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../../src/limits.js';
import { choice, type Given, integer, pickOptions, real } from '../../../src/options.js';
import type { Invocation } from '../../command.js';
import { audioOutputOptions, saveAudio } from '../audio-output.js';
import { withProgress } from '../progress.js';

export const conversionOptions = {
  to: choice([...KINDS, ...FORMS.map((form) => `wavewarp-${form}` as const)], {
    about: 'the kind of track or the layout of filter file to make',
    otherwise: 'as the input is',
  }),
  order: convertOptions.order,
  lambda: convertOptions.lambda,
  frequencies: convertOptions.frequencies,
  at: real({
    about: 'keep only the envelope at this time',
    unit: 's',
    min: evaluateOptions.at.min as number,
    max: evaluateOptions.at.max as number,
  }),
  rate: integer({
    about: "the sample rate of the result; a track's formants stay at the same Hz",
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: 'the same',
  }),
  ...impulseOptions,
  ...audioOutputOptions,
  ...trackInputOptions,
  ...trackOutputOptions,
};

type Job = Invocation<typeof conversionOptions>;
type Flags = Given<typeof conversionOptions>;

const AUDIO_FLAGS = Object.keys(audioOutputOptions);
const TRACK_FLAGS = Object.keys({ ...trackInputOptions, ...trackOutputOptions });
const SHAPE_FLAGS = ['order', 'lambda', 'frequencies'] as const;
const SOUND_NAME = /^\.(?:wave?|bwf|rf64|aif[fc]?|flac|mp3|ogg|opus|m4a)$/i;

function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

function refuseFlags(options: Flags, names: readonly string[], route: string): void {
  const name = names.find((each) => Reflect.get(options, each) !== undefined);
  if (name) refuse(`\`${name}\` does not apply when converting ${route}`);
}

export async function convertSound(sound: AudioFileStream, job: Job): Promise<void> {
  const { options, output, progress } = job;
  if (trackFormatNamed(output) || options.to)
    refuse(`${sound.name} is a sound: use analyze to make a track of it`);
  refuseFlags(options, [...SHAPE_FLAGS, 'at', 'length', ...TRACK_FLAGS], 'a sound');
  const { rate: sampleRate = sound.sampleRate } = options;
  const input = withProgress(sound, progress);
  const result =
    sampleRate === sound.sampleRate
      ? input
      : driveStream(new Resampler(sound, sampleRate), input, { sampleRate });
  return saveAudio(job, result, sound, { keepsTiming: true });
}

/** The rate that a filter was made for, which its file does not hold. */
function rateOfFilter({ trackRate, rate }: Flags): number {
  return trackRate ?? rate ?? refuse('a filter file has no sample rate: give it with `trackRate`');
}

/** The one envelope that `at` picks, as a track. */
function stillOf(track: TrackSource, { options: { at }, warn }: Job): TrackSource {
  const { frameCount, startTime, endTime, longestGap } = checkTrack(track);
  if (frameCount === 1) return track;
  const span = `from ${Number(startTime.toFixed(4))} to ${Number(endTime.toFixed(4))} s`;
  if (at === undefined)
    refuse(
      `a filter holds one envelope, but the track has ${frameCount}, ${span}: pick one with \`at\``,
    );
  if (at < startTime - longestGap || at > endTime + longestGap) {
    const message = `the track runs ${span}, so \`at\` ${at} takes its nearer end`;
    warn({ code: 'assumed', message });
  }
  return { ...headerOf(track), frames: [frameAt(track, at)] };
}

function toFilter(source: TrackSource | Filter, to: Filter['form'], job: Job): Filter {
  const { options, warn: onWarning } = job;
  const { order, length, lambda, rate: sampleRate } = options;
  if (isFilter(source)) {
    refuseFlags(options, [...SHAPE_FLAGS, 'at'], 'one filter to another');
    if (sampleRate && sampleRate !== rateOfFilter(options))
      refuse('a filter moves to another `rate` only by way of a track');
    checkStable(source);
    return convertFilter(source, { to, length, onWarning });
  }
  refuseFlags(options, ['frequencies'], 'to a filter');
  const still = stillOf(source, job);
  if (lambda === undefined)
    return trackToFilter(still, { to, order, sampleRate, length, onWarning });
  const warped = convertSource(still, { to: 'lpc', order, lambda, sampleRate, onWarning });
  return trackToFilter(warped, { to, length, onWarning });
}

function toTrack(source: TrackSource | Filter, to: Kind | undefined, job: Job): TrackSource {
  const { options, warn: onWarning } = job;
  const { order, lambda, frequencies, rate: sampleRate } = options;
  let track: TrackSource;
  if (isFilter(source)) track = filterToTrack(source, rateOfFilter(options), { onWarning });
  else track = options.at === undefined ? source : stillOf(source, job);
  const isSame =
    (to ?? track.kind) === track.kind &&
    (sampleRate ?? track.sampleRate) === track.sampleRate &&
    SHAPE_FLAGS.every((name) => options[name] === undefined);
  if (isSame) return track;
  return convertSource(track, { to, order, lambda, frequencies, sampleRate, onWarning });
}

/** As a stream, a track is converted only once, and moves the progress bar. */
function streamOf(track: TrackSource, frameCount: number, { progress }: Job): TrackStream {
  async function* batches(): AsyncGenerator<Frame[]> {
    let done = 0;
    for (const frame of track.frames) {
      yield [frame];
      progress(++done / frameCount);
    }
  }
  const { frames: _, ...header } = track;
  return { ...header, batches: batches() };
}

function saveTrack(source: TrackSource | Filter, to: Kind | undefined, job: Job): Promise<void> {
  const writing = { ...pickOptions(trackOutputOptions, job.options), onWarning: job.warn };
  const track = toTrack(source, to, job);
  if (isFilter(source)) return writeTrack(job.output, track, writing);
  const { frameCount, size } = checkTrack(source);
  // A stream's columns are those of its first frame, which a later one may outgrow.
  const [first] = source.frames;
  const grows = track === source && valuesOf(first).length < size;
  return writeTrack(job.output, grows ? track : streamOf(track, frameCount, job), writing);
}

function saveImpulse(source: TrackSource | Filter, job: Job): Promise<void> {
  const { options } = job;
  refuseFlags(options, ['to', 'trackFormat'], 'to an impulse response');
  const sampleRate = isFilter(source) ? rateOfFilter(options) : (options.rate ?? source.sampleRate);
  const fir = toFilter(source, 'fir', job) as FirFilter;
  const invocation: Job = { ...job, options: { ...options, format: options.format ?? 'float32' } };
  const sound = { sampleRate, channels: [Float64Array.from(fir.b)] };
  return saveAudio(invocation, sound, undefined, { keepsTiming: false });
}

export async function convertEnvelopes(source: TrackSource | Filter, job: Job): Promise<void> {
  const { options, output } = job;
  if (SOUND_NAME.test(extname(output))) return saveImpulse(source, job);
  refuseFlags(options, AUDIO_FLAGS, 'a track or a filter');
  const kind = KINDS.find((each) => each === options.to);
  const trackFormat = options.trackFormat ?? trackFormatNamed(output);
  const kept = isFilter(source) && !kind && !trackFormat ? source.form : undefined;
  const form = FORMS.find((each) => `wavewarp-${each}` === options.to) ?? kept;
  if (form) {
    if (trackFormat)
      refuse(`${options.to} is plain text, not ${trackFormat}: name the output .txt`);
    if (isFilter(source)) refuseFlags(options, ['rate'], 'one filter to another');
    return writeFilter(output, toFilter(source, form, job));
  }
  if (!kind && !trackFormat && extname(output).toLowerCase() === '.txt')
    refuse('for a filter file, give `to` wavewarp-fir, wavewarp-direct or wavewarp-sos');
  refuseFlags(options, ['length'], 'to a track');
  trackFormatFor(output, options.trackFormat);
  await saveTrack(source, kind, job);
}
