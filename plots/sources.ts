// What a view of one moment draws: a sound's estimates, tracks and filters, each checked, named
// and held at one time.
import { type Audio, checkAudio } from '../src/audio.js';
import { checkTrack } from '../src/envelope/check.js';
import { meanOverBins } from '../src/envelope/convert/fit.js';
import { createFrameReader } from '../src/envelope/convert/frame-reader.js';
import { createEnvelope, layoutOf } from '../src/envelope/envelope.js';
import { frameAt } from '../src/envelope/evaluate.js';
import { Sampler } from '../src/envelope/sampler.js';
import { headerOf, type Track, type TrackSource, valuesOf } from '../src/envelope/track.js';
import { SpecenvError, shown } from '../src/errors.js';
import { checkFilter } from '../src/filter/check.js';
import { type Filter, isFilter } from '../src/filter/filter.js';
import { exponential } from '../src/kernels/vector.js';
import { isVoice, type VoiceSource } from '../src/voice.js';
import { describeFilter, describeTrack } from '../workflows/describe.js';
import { type Excerpt, listenTo } from '../workflows/excerpt.js';
import { secondsLabel } from './drawing/scale.js';
import { analyzeMoment, momentFinder } from './moment.js';
import type { MomentSettings } from './options.js';

/**
 * A sound, a track, a filter or a voice, or several to lay over each other. Only the first may be a
 * sound. A voice stands for its envelope.
 */
export type PlotSources =
  | Audio
  | TrackSource
  | Filter
  | VoiceSource
  | readonly (Audio | TrackSource | Filter | VoiceSource)[];

export interface Still {
  label: string;
  /** A filter, or a track with one frame. */
  value: Track | Filter;
  sampleRate: number;
}

export interface Scene {
  stills: Still[];
  /** The sound, if there is one. */
  moment: Excerpt | undefined;
  /** The highest among the stills. */
  sampleRate: number;
  /** To follow the view's name: when, if anything changes, and at which rate. */
  circumstances: string;
}

export function isAudio(value: unknown): value is Audio {
  return typeof value === 'object' && value !== null && 'channels' in value;
}

function loudestTime(track: TrackSource, size: number): number {
  const layout = layoutOf(track, size);
  const [read, envelope] = [createFrameReader(layout), createEnvelope(layout)];
  const sampler = Sampler.atBins(layout, 512);
  const power = new Float64Array(257);
  let loudest = { time: 0, power: -1 };
  for (const frame of track.frames) {
    sampler.logMagnitudes(read(frame, envelope), power);
    exponential(power, power, 2);
    const mean = meanOverBins(power);
    if (mean > loudest.power) loudest = { time: frame.time, power: mean };
  }
  return loudest.time;
}

function estimatesOf(moment: Excerpt, settings: MomentSettings): Still[] {
  const { method = 'lpc', order, frameSize, window, lambda } = settings;
  return [method].flat().map((name) => {
    const value = analyzeMoment(moment, { method: name, order, frameSize, window, lambda });
    const label = describeTrack(value, valuesOf(value.frames[0]).length, name);
    return { label, value, sampleRate: moment.sampleRate };
  });
}

function checkSources(sources: unknown[], labels: string[] | undefined): void {
  for (const source of sources) {
    if (typeof source === 'object' && source !== null && !isAudio(source)) continue;
    const problem = isAudio(source)
      ? 'only the first source may be a sound: analyse the others first'
      : `a plot takes a sound, a track or a filter, not ${shown(source)}`;
    throw new SpecenvError('bad-track', problem);
  }
  if (!labels || labels.length === sources.length) return;
  throw new SpecenvError(
    'bad-option',
    `\`labels\` must name each of the ${sources.length} tracks and filters, but it has ${labels.length}`,
  );
}

/** Tracks and filters at the sound's moment, or else at `at`, or else at their loudest. */
export function sceneAround(
  moment: Excerpt | undefined,
  sources: (TrackSource | Filter)[],
  settings: MomentSettings,
): Scene {
  checkSources(sources, settings.labels);
  const track = sources.find((source): source is TrackSource => !isFilter(source));
  const filterRate = settings.sampleRate ?? (moment ?? track)?.sampleRate ?? 48_000;
  let time = moment?.time;
  const hold = (source: TrackSource | Filter): Still => {
    if (isFilter(source)) {
      checkFilter(source);
      return { label: describeFilter(source), value: source, sampleRate: filterRate };
    }
    const { size, frameCount, startTime, endTime, longestGap } = checkTrack(source);
    if (frameCount > 1) {
      time ??= settings.at ?? loudestTime(source, size);
      if (time < startTime - longestGap || time > endTime + longestGap) {
        const message = `the track runs from ${secondsLabel(startTime)} to ${secondsLabel(endTime)}, so its nearest frame stands for ${secondsLabel(time)}`;
        settings.onWarning({ code: 'assumed', message });
      }
    }
    const frame = frameAt(source, time ?? 0);
    const value = { ...headerOf(source), frames: [frame] } as Track;
    const label = describeTrack(source, valuesOf(frame).length);
    return { label, value, sampleRate: source.sampleRate };
  };
  const stills = sources
    .map(hold)
    .map((still, i) => ({ ...still, label: settings.labels?.[i] ?? still.label }));
  if (moment && (settings.method || stills.length === 0)) {
    stills.unshift(...estimatesOf(moment, settings));
  }
  if (stills.length === 0) throw new SpecenvError('bad-track', 'there is nothing to draw');
  const rates = [...new Set(stills.map((still) => still.sampleRate))];
  const when = time === undefined ? '' : ` at ${secondsLabel(time)}`;
  const circumstances = `${when}; sample rate ${rates.join(' and ')} Hz`;
  return { stills, moment, sampleRate: Math.max(...rates), circumstances };
}

export function sceneOf(sources: PlotSources, settings: MomentSettings): Scene {
  const list = [sources].flat().map((source) => (isVoice(source) ? source.envelope : source));
  const [first] = list;
  const moment = isAudio(first)
    ? listenTo(first, momentFinder(checkAudio(first), settings))
    : undefined;
  return sceneAround(moment, list.slice(moment ? 1 : 0) as (TrackSource | Filter)[], settings);
}
