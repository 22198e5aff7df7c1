// A track or a filter to another kind, layout or file format, or to its impulse response.
import { extname } from 'node:path';
import { writeWhole } from '../../../node/write/output.js';
import { trackFormatFor, trackFormatNamed } from '../../../node/write/track-names.js';
import { trackOutputOptions, writeFilter, writeTrack } from '../../../node/write/write-track.js';
import { checkTrack } from '../../../src/envelope/check.js';
import { convertSource } from '../../../src/envelope/convert/convert.js';
import { frameAt } from '../../../src/envelope/evaluate.js';
import {
  type Frame,
  headerOf,
  KINDS,
  type Kind,
  type TrackSource,
  type TrackStream,
  valuesOf,
} from '../../../src/envelope/track.js';
import { FORMS } from '../../../src/filter/check.js';
import { convertFilter } from '../../../src/filter/convert.js';
import { filterToTrack, trackToFilter } from '../../../src/filter/envelope.js';
import { type Filter, type FirFilter, isFilter } from '../../../src/filter/filter.js';
import { checkStable } from '../../../src/filter/poles.js';
import { SOUND_NAME } from '../../../src/formats/audio/sniff.js';
import { formatGraphicEq } from '../../../src/formats/filters/graphic-eq.js';
import { pickOptions } from '../../../src/options.js';
import { saveImpulseResponse } from '../impulse-output.js';
import { AUDIO_FLAGS, type Flags, type Job, refuse, refuseFlags, SHAPE_FLAGS } from './options.js';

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
  refuseFlags(options, ['frequencies', 'method'], 'to a filter');
  const still = stillOf(source, job);
  if (lambda === undefined)
    return trackToFilter(still, { to, order, sampleRate, length, onWarning });
  const warped = convertSource(still, { to: 'lpc', order, lambda, sampleRate, onWarning });
  return trackToFilter(warped, { to, length, onWarning });
}

export function toTrack(source: TrackSource | Filter, to: Kind | undefined, job: Job): TrackSource {
  const { options, warn: onWarning } = job;
  const { method, order, lambda, frequencies, rate: sampleRate } = options;
  let track: TrackSource;
  if (isFilter(source)) track = filterToTrack(source, rateOfFilter(options), { onWarning });
  else track = options.at === undefined ? source : stillOf(source, job);
  const isSame =
    (to ?? track.kind) === track.kind &&
    (sampleRate ?? track.sampleRate) === track.sampleRate &&
    SHAPE_FLAGS.every((name) => options[name] === undefined);
  if (isSame) return track;
  return convertSource(track, { to, method, order, lambda, frequencies, sampleRate, onWarning });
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
  return saveImpulseResponse(job, fir, sampleRate);
}

function saveGraphicEq(source: TrackSource | Filter, job: Job): Promise<void> {
  const { options, output } = job;
  refuseFlags(options, [...SHAPE_FLAGS, 'length', 'trackFormat'], 'to a GraphicEQ line');
  if (trackFormatNamed(output)) refuse('a GraphicEQ line is plain text: name the output .txt');
  const track = isFilter(source) ? toTrack(source, undefined, job) : stillOf(source, job);
  return writeWhole(output, formatGraphicEq(track));
}

/** `exact` is the filter that a list of bands describes, where `source` is only its magnitude. */
export async function convertEnvelopes(
  source: TrackSource | Filter,
  job: Job,
  exact?: Filter,
): Promise<void> {
  const { options, output } = job;
  const isSound = SOUND_NAME.test(output);
  const isFitted = options.order !== undefined || options.lambda !== undefined;
  if (exact && !isFilter(source) && !isFitted && (isSound || options.to?.startsWith('wavewarp'))) {
    // The list was read at the rate that is wanted, unless `trackRate` names another.
    const rate = options.rate === source.sampleRate ? undefined : options.rate;
    return convertEnvelopes(exact, {
      ...job,
      options: { ...options, rate, trackRate: source.sampleRate },
    });
  }
  refuseFlags(options, ['framePeriodMs'], 'anything but a whole voice');
  if (isSound) return saveImpulse(source, job);
  refuseFlags(options, AUDIO_FLAGS, 'a track or a filter');
  if (options.to === 'graphic-eq') return saveGraphicEq(source, job);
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
    refuse(
      'for a filter file, give `to` graphic-eq, wavewarp-fir, wavewarp-direct or wavewarp-sos',
    );
  refuseFlags(options, ['length'], 'to a track');
  trackFormatFor(output, options.trackFormat);
  await saveTrack(source, kind, job);
}
