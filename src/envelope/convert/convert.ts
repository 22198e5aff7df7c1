// Converts whole tracks between kinds, orders, warpings and sample rates.

import { lambdaOption, resolveLambda } from '../../dsp/warp.js';
import { SpecenvError, type Warn } from '../../errors.js';
import {
  MAX_ALL_POLE_ORDER,
  MAX_FFT_SIZE,
  MAX_SAMPLE_RATE,
  MIN_SAMPLE_RATE,
} from '../../limits.js';
import {
  choice,
  type Given,
  integer,
  option,
  parseOptions,
  real,
  type Settings,
  warningOptions,
} from '../../options.js';
import { isListOf, isNumber } from '../../predicates.js';
import { checkHeader, checkTrack, type TrackSummary } from '../check.js';
import { createEnvelope, headerFor, type Layout, layoutOf, toFrame } from '../envelope.js';
import { checkOrder } from '../kinds/order.js';
import { evenFrequencies, Sampler } from '../sampler.js';
import {
  collectTrack,
  type Frame,
  isAllPole,
  KINDS,
  type Kind,
  type KindOf,
  type TrackOf,
  type TrackSource,
} from '../track.js';
import { createConverter, sameAxis } from './converter.js';
import { type Fit, Fitter } from './fit.js';
import { createFrameReader } from './frame-reader.js';
import { melConverter, usualMelOrder } from './mel-fit.js';

const CURVE_POINTS = 513;
/** The order of a long track is picked from about this many of its frames. */
const FRAMES_TRIED = 200;
const WARN_ABOVE_DB = 1;

export const convertOptions = {
  to: choice(KINDS, { about: 'the kind of the result', otherwise: 'the same kind' }),
  method: choice(['mel-cepstrum'], {
    about:
      "fits a cepstrum to each envelope's power, as the estimator of that name does to a sound's; `lambda` is then mel by default",
    otherwise: 'an exact conversion, or the nearest fit',
  }),
  order: integer({
    about: `the order of the result (all-pole kinds go to ${MAX_ALL_POLE_ORDER}); a curve has one more point than this`,
    min: 1,
    max: MAX_FFT_SIZE / 8,
    otherwise: 'the same if that is exact, or else picked for accuracy',
  }),
  lambda: lambdaOption('the warping of the result', 'the same'),
  sampleRate: real({
    about: 'the sample rate of the result, whose formants stay at the same Hz',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: 'the same',
  }),
  frequencies: option(isListOf(isNumber), {
    about: "the frequencies of a curve's points",
    unit: 'Hz',
    rule: 'a list of rising numbers',
    syntax: 'list',
    otherwise: `a curve's own, or ${CURVE_POINTS} evenly spaced on the warped axis`,
  }),
  ...warningOptions,
};

export type ConvertOptions = Given<typeof convertOptions>;

/** A fixed filter is fitted on a finer grid, and more closely, than each of many frames. */
export function gridSizeFor({ frameCount }: TrackSummary): number {
  return frameCount === 1 ? 32_768 : 4096;
}

/** The size that `to` needs for this track, and the error that is left in its worst frame. */
export function fitTrack(
  track: TrackSource,
  summary: TrackSummary,
  to: Omit<Layout, 'size'>,
  { toleranceDb = summary.frameCount === 1 ? 0.002 : 0.1, mostSize = Infinity } = {},
): Fit {
  const from = layoutOf(track, summary.size);
  if (sameAxis(from, to) && isAllPole(from.kind) === isAllPole(to.kind)) {
    return { size: from.size, errorDb: 0 };
  }
  const grid = gridSizeFor(summary);
  const widest = {
    ...to,
    size: Math.min(mostSize, isAllPole(to.kind) ? MAX_ALL_POLE_ORDER : grid / 4),
  };
  const read = createFrameReader(from);
  const sampler = Sampler.atBins(from, grid, to);
  const fitter = new Fitter({ ...widest, kind: isAllPole(to.kind) ? 'reflection' : to.kind }, grid);
  const [source, fitted] = [from, widest].map(createEnvelope);
  const levels = new Float64Array(grid / 2 + 1);
  const stride = Math.ceil(summary.frameCount / FRAMES_TRIED);
  const worst = { size: 1, errorDb: 0 };
  let index = 0;
  for (const frame of track.frames) {
    if (index++ % stride !== 0) continue;
    sampler.logMagnitudes(read(frame, source), levels);
    const fit = fitter.smallestFit(levels, fitted, toleranceDb);
    worst.size = Math.max(worst.size, fit.size);
    worst.errorDb = Math.max(worst.errorDb, fit.errorDb);
  }
  return worst;
}

export function warnOfFit({ size, errorDb }: Fit, warn: Warn): void {
  if (errorDb <= WARN_ABOVE_DB) return;
  warn({
    code: 'inexact',
    message: `even ${size} coefficients leave the worst frame about ${errorDb.toFixed(1)} dB rms from its envelope`,
  });
}

type ConvertSettings = Settings<typeof convertOptions>;

function melLayout(track: TrackSource, settings: ConvertSettings): Layout {
  const { to = 'cepstrum', sampleRate = track.sampleRate, order, frequencies } = settings;
  if (to !== 'cepstrum' || frequencies) {
    const asked = frequencies ? '`frequencies`' : `\`to\` ${to}`;
    throw new SpecenvError(
      'bad-option',
      `\`method\` mel-cepstrum gives a cepstrum, so it cannot go with ${asked}`,
    );
  }
  const lambda = resolveLambda(settings.lambda ?? 'mel', sampleRate);
  return {
    kind: to,
    sampleRate,
    lambda,
    size: (order ?? usualMelOrder(sampleRate, lambda)) + 1,
  };
}

function targetLayout(
  track: TrackSource,
  summary: TrackSummary,
  settings: ConvertSettings,
): Layout {
  if (settings.method) return melLayout(track, settings);
  const { to: kind = track.kind, sampleRate = track.sampleRate, order } = settings;
  const lambda = resolveLambda(settings.lambda ?? layoutOf(track, 0).lambda, sampleRate);
  if (kind === 'curve') {
    const kept = order === undefined && settings.lambda === undefined && track.kind === 'curve';
    const even = (): number[] =>
      Array.from(evenFrequencies(order ? order + 1 : CURVE_POINTS, sampleRate, lambda));
    const frequencies = settings.frequencies ?? (kept ? (track.frequencies ?? []) : even());
    checkHeader({ kind, sampleRate, frequencies });
    return { kind, sampleRate, lambda: 0, size: frequencies.length, frequencies };
  }
  if (settings.frequencies) {
    throw new SpecenvError('bad-option', `\`frequencies\` are for a curve, not for ${kind}`);
  }
  if (order === undefined) {
    const fit = fitTrack(track, summary, { kind, sampleRate, lambda });
    warnOfFit(fit, settings.onWarning);
    return { kind, sampleRate, lambda, size: fit.size };
  }
  checkOrder(kind, order);
  return { kind, sampleRate, lambda, size: kind === 'cepstrum' ? order + 1 : order };
}

/** As `convertTrack`, for a track of any length: each frame is converted when it is asked for. */
export function convertSource(track: TrackSource, options?: ConvertOptions): TrackSource {
  const summary = checkTrack(track);
  const settings = parseOptions(convertOptions, options);
  const to = targetLayout(track, summary, settings);
  const route = settings.method ? melConverter : createConverter;
  const read = createFrameReader(layoutOf(track, summary.size), to, gridSizeFor(summary), route);
  const envelope = createEnvelope(to);
  function* frames(): Generator<Frame> {
    for (const frame of track.frames) yield toFrame(to, read(frame, envelope), frame.time);
  }
  return {
    ...headerFor(to),
    ...(track.analysis && { analysis: { ...track.analysis } }),
    frames: { [Symbol.iterator]: frames },
  };
}

/** The same envelopes as another kind, or at another order, warping or sample rate. */
export function convertTrack<
  Source extends TrackSource,
  To extends Kind = KindOf<Source>,
  Fitted extends 'mel-cepstrum' = never,
>(
  track: Source,
  options?: ConvertOptions & { to?: To | undefined; method?: Fitted | undefined },
): TrackOf<[Fitted] extends [never] ? To : 'cepstrum'> {
  return collectTrack(convertSource(track, options)) as TrackOf<
    [Fitted] extends [never] ? To : 'cepstrum'
  >;
}
