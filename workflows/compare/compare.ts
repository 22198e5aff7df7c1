// Holds every engine against one reference, on an excerpt of a sound, one cause of error at a time.

import { analyze } from '../../analysis/analyze.js';
import { estimatorOptions } from '../../analysis/frames/frame-analyzer.js';
import { type Audio, checkAudio, type SignalFormat } from '../../src/audio.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { checkTrack } from '../../src/envelope/check.js';
import { type Frame, headerOf, type Track, type TrackSource } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { type Filter, isFilter } from '../../src/filter/filter.js';
import { checkStable } from '../../src/filter/poles.js';
import {
  type Given,
  option,
  parseOptions,
  pickOptions,
  real,
  type Settings,
  warningOptions,
} from '../../src/options.js';
import { isObject } from '../../src/predicates.js';
import { engineOptions } from '../../synthesis/engines/options.js';
import { checkStableTrack } from '../../synthesis/moving/track-filter.js';
import { describeFilter, describeTrack } from '../describe.js';
import { type Excerpt, ExcerptFinder, listenTo } from '../excerpt.js';
import { Bench, type Run } from './bench.js';
import { cheapestOf } from './cheapest.js';
import type { Comparison, Trial } from './comparison.js';
import { DEFINITION } from './reference.js';
import {
  engineRuns,
  fittings,
  interpolationRuns,
  isFixed,
  roundingRuns,
  truncationRuns,
  wrapAroundRuns,
} from './studies.js';

export const compareOptions = {
  with: option(isObject<TrackSource | Filter>(), {
    about: 'the track or filter to apply',
    rule: 'a track or a filter',
    syntax: 'none',
    otherwise: "the sound's own envelopes",
  }),
  targetSnr: real({
    about: 'the accuracy that the recommended setting must have',
    unit: 'dB',
    min: -100,
    max: 300,
    default: 90,
  }),
  fftSize: { ...engineOptions.fftSize, about: "a fixed transform size for the fft engine's row" },
  seconds: real({ about: 'the length of the excerpt', unit: 's', min: 0.01, max: 60, default: 1 }),
  fromSeconds: real({
    about: 'where the excerpt starts',
    unit: 's',
    min: 0,
    max: 1e9,
    otherwise: 'where the sound is loudest, within the track',
  }),
  ...estimatorOptions,
  ...channelOptions,
  ...warningOptions,
};

export type CompareOptions = Given<typeof compareOptions>;
type CompareSettings = Settings<typeof compareOptions>;

/** A comparison with the sounds that it measured, for a report. */
export interface Findings {
  comparison: Comparison;
  input: Float64Array;
  reference: Float64Array;
  runs: Record<'engines' | 'interpolation' | 'phase' | 'rounding', Run[]>;
}

/** The starts of the excerpts that lie as far as they can within a track that moves. */
function startsWithin({ with: shape, seconds }: CompareSettings): [number, number] | undefined {
  if (!shape || isFilter(shape)) return undefined;
  const { frameCount, startTime, endTime } = checkTrack(shape);
  const latest = Math.max(startTime, endTime - seconds);
  return frameCount > 1 ? [Math.min(startTime, latest - seconds / 8), latest] : undefined;
}

export function excerptFinder(format: SignalFormat, settings: CompareSettings): ExcerptFinder {
  const { seconds, fromSeconds: time, channel, onWarning } = settings;
  const idle = Object.keys(estimatorOptions).find(
    (name) => settings[name as 'order'] !== undefined,
  );
  if (settings.with && idle) {
    throw new SpecenvError(
      'bad-option',
      `\`${idle}\` is for analysing the sound, so it cannot go with \`with\``,
    );
  }
  const after = Math.round(seconds * format.sampleRate);
  const shape = {
    before: 0,
    after,
    judged: [0, after] as [number, number],
    step: Math.ceil(after / 8),
    within: startsWithin(settings),
  };
  return new ExcerptFinder(format, { ...shape, time, option: 'fromSeconds', channel, onWarning });
}

/** The frames that reach into a stretch of time, with their times counted from its start. */
function framesDuring(track: TrackSource, start: number, end: number): Track {
  const { size } = checkTrack(track);
  checkStableTrack(track, size);
  const frames: Frame[] = [];
  for (const frame of track.frames) {
    if (frame.time <= start) frames.length = 0;
    frames.push({ ...frame, time: frame.time - start });
    if (frame.time >= end) break;
  }
  return { ...headerOf(track), frames } as Track;
}

function benchFor(excerpt: Excerpt, settings: CompareSettings): Bench {
  const { time, sampleRate } = excerpt;
  const input = excerpt.samples.subarray(0, excerpt.remaining);
  if (input.every((sample) => sample === 0)) {
    throw new SpecenvError('bad-audio', 'the sound is silent, so there is nothing to compare');
  }
  const given = settings.with;
  if (!given) {
    const options = { ...pickOptions(estimatorOptions, settings), onWarning: settings.onWarning };
    const own = analyze({ sampleRate, channels: [input] }, options);
    return new Bench(input, sampleRate, own, settings.onWarning);
  }
  if (isFilter(given)) {
    checkStable(given);
    return new Bench(input, sampleRate, given);
  }
  const track = framesDuring(given, time, time + input.length / sampleRate);
  if (track.frames.length === 1 && checkTrack(given).frameCount > 1) {
    const message = 'the track does not move during the excerpt: pick another with `fromSeconds`';
    settings.onWarning({ code: 'assumed', message });
  }
  return new Bench(input, sampleRate, track, settings.onWarning);
}

function describeShape({ shape }: Bench): string {
  if (isFilter(shape)) return describeFilter(shape);
  const { size, frameCount } = checkTrack(shape);
  return `${describeTrack(shape, size)}, ${frameCount > 1 ? `${frameCount} frames` : 'fixed'}`;
}

export function compareExcerpt(
  excerpt: Excerpt,
  settings: CompareSettings,
  progress: (fraction: number) => void = () => {},
): Findings {
  const { targetSnr, fftSize } = settings;
  const bench = benchFor(excerpt, settings);
  const done = <Result>(fraction: number, result: Result): Result => {
    progress(fraction);
    return result;
  };
  const own = done(0.25, engineRuns(bench));
  const [fft, fir] = ['fft', 'fir'].map(
    (name) => own.find(({ trial }) => trial.engine === name) as Run,
  );
  const engines = own.map((run) =>
    run === fft && fftSize ? bench.run({ engine: 'fft', fftSize }) : run,
  );
  const wrapAround = done(0.35, wrapAroundRuns(bench, fft, targetSnr));
  const truncation = done(0.5, truncationRuns(bench, fir, targetSnr));
  const interpolation = interpolationRuns(bench, own);
  const cheapest = cheapestOf(
    bench,
    [...interpolation, ...own, ...wrapAround, ...engines],
    targetSnr,
  );
  const minimum: Run = {
    ...fft,
    trial: { ...fft.trial, ...(!isFilter(bench.shape) && { phase: 'minimum' }) },
  };
  const phase = done(0.55, [minimum, bench.run({ engine: 'fft', phase: 'zero' })]);
  const rounding = done(0.75, roundingRuns(bench, own));
  const trials = (runs: Run[]): Trial[] => runs.map(({ trial }) => trial);
  const comparison: Comparison = {
    excerpt: { sampleRate: excerpt.sampleRate, start: excerpt.time, length: bench.input.length },
    filter: describeShape(bench),
    reference: {
      definition: isFixed(bench)
        ? 'the fixed filter in 64 bits, with its full ring-out'
        : DEFINITION,
      accuracyDb: bench.reference.accuracyDb,
    },
    engines: trials(engines),
    fitting: fittings(bench),
    wrapAround: trials(wrapAround),
    truncation: trials(truncation),
    interpolation: trials(interpolation),
    phase: trials(phase),
    rounding: trials(rounding),
    targetSnrDb: targetSnr,
    ...cheapest,
  };
  const runs = { engines, interpolation, phase, rounding };
  return { comparison, input: bench.input, reference: bench.reference.samples, runs };
}

export function findingsOf(audio: Audio, options?: CompareOptions): Findings {
  const settings = parseOptions(compareOptions, options);
  return compareExcerpt(listenTo(audio, excerptFinder(checkAudio(audio), settings)), settings);
}

/** Measures every engine, and each cause of error, against the 64-bit definition of the filter. */
export function compare(audio: Audio, options?: CompareOptions): Comparison {
  return findingsOf(audio, options).comparison;
}
