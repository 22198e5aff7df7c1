// Edits a track of any kind into another of that kind. Gain, stretch, freeze and a glide between
// all-pole tracks work on the coefficients, exactly. The rest is done on ln |H|, and fitted again.
import { isContour, valueAt } from '../../control/contour.js';
import { TimeMap } from '../../control/time-map.js';
import type { Warn } from '../../errors.js';
import { fftSizeFor } from '../../kernels/spectra/fft.js';
import { createConverter } from '../convert/converter.js';
import {
  createEnvelope,
  DB_PER_NEPER,
  type Envelope,
  headerFor,
  type Layout,
  scaleEnvelope,
  toFrame,
} from '../envelope.js';
import { formantRatio } from '../formant-shift.js';
import { checkOrder } from '../kinds/order.js';
import { evenFrequencies } from '../sampler.js';
import {
  collectTrack,
  type Frame,
  isAllPole,
  type KindOf,
  type TrackOf,
  type TrackSource,
} from '../track.js';
import { fillFrequencies, Grid, mergeFrequencies, peakOf } from './grid.js';
import { glidesExactly, LsfMorph } from './morph/morpher.js';
import { type EditOptions, parseEditOptions } from './options.js';
import { average, type LevelReader, smoothed } from './over-time.js';
import { type Plan, type Progress, planEdit } from './plan.js';
import { ALL_POLE_DEPTH_DB, createRefit, sizeFor } from './refit.js';
import { reshaped } from './reshape.js';

/** The order of a long track is picked from between this many frames and twice as many. */
const FRAMES_TRIED = 100;
/** Only a division by silence, or nearly so, reaches this. */
const RUNAWAY_DB = 150;

interface Route {
  layout: Layout;
  /** Starts a walk at rising times. */
  open(): (time: number) => Envelope;
}

/** Whether straight lines in dB between two frequencies would come out bent. */
function bends({ settings }: Plan): boolean {
  const { sharpen, flatten, tiltDb, smoothMs, ceilingDb } = settings;
  return Boolean(
    sharpen || flatten || tiltDb || smoothMs || settings.average || ceilingDb !== undefined,
  );
}

function exactRoute(plan: Plan): Route | undefined {
  const { main, morph, amount, settings } = plan;
  const { formant, invert, multiply, divide, order, interpolation } = settings;
  if (bends(plan) || formant || invert || multiply || divide || order) return undefined;
  if (morph && !(interpolation === 'lsf' && glidesExactly(main.layout, morph.layout))) {
    return undefined;
  }
  const layout = { ...main.layout, size: Math.max(main.size, morph?.size ?? 0) };
  const glided = (): ((time: number) => Envelope) => {
    const first = main.open();
    if (!morph) return first;
    const second = morph.open();
    const glide = new LsfMorph(main.layout, morph.layout);
    const convert = createConverter(glide.layout, layout);
    const envelope = createEnvelope(layout);
    return (time) => {
      convert(glide.between(first(time), second(time), valueAt(amount, time)), envelope);
      return envelope;
    };
  };
  const open = (): ((time: number) => Envelope) => {
    const envelopeAt = glided();
    return (time) => {
      const envelope = envelopeAt(time);
      scaleEnvelope(layout, envelope, 10 ** (valueAt(settings.gainDb, time) / 20));
      return envelope;
    };
  };
  return { layout, open };
}

/** A curve keeps the corners of every curve that goes into it, so that products are exact. */
function curveFrequencies(plan: Plan): number[] {
  const { main, morph, operands, settings } = plan;
  const { sampleRate, frequencies: own = [] } = main.layout;
  if (settings.order) return Array.from(evenFrequencies(settings.order + 1, sampleRate));
  const corners = operands.flatMap((operand) => {
    const moved = (operand === main || operand === morph) && !isContour(settings.formant);
    const shift = moved ? formantRatio(valueAt(settings.formant, 0)) : 1;
    return operand.layout.frequencies?.map((hz) => hz * shift) ?? [];
  });
  const straight =
    !bends(plan) &&
    !isContour(settings.formant) &&
    settings.interpolation === 'db' &&
    operands.every(({ layout }) => layout.kind === 'curve');
  const topHz = Math.max(sampleRate / 2, own[own.length - 1]);
  return (straight ? mergeFrequencies : fillFrequencies)(corners, topHz);
}

function spreadSample(times: Iterable<number>): number[] {
  let kept: number[] = [];
  let stride = 1;
  let index = 0;
  for (const time of times) {
    if (index++ % stride === 0) kept.push(time);
    if (kept.length < 2 * FRAMES_TRIED) continue;
    kept = kept.filter((_, i) => i % 2 === 0);
    stride *= 2;
  }
  return kept;
}

/** Warns, once each, of levels that the user cannot have meant or the kind cannot hold. */
function createWatch({ settings, main }: Plan): (levels: Float64Array, time: number) => void {
  const told = new Set<string>();
  const warn: Warn = (warning) => {
    if (!told.has(warning.code)) settings.onWarning(warning);
    told.add(warning.code);
  };
  return (levels, time) => {
    const peak = peakOf(levels);
    const at = (): string => `at ${Number(time.toFixed(4))} s`;
    if ((settings.invert || settings.divide) && peak * DB_PER_NEPER > RUNAWAY_DB) {
      const message = `dividing by near silence gives ${Math.round(peak * DB_PER_NEPER)} dB ${at()}; \`ceilingDb\` sets a limit`;
      warn({ code: 'clipping', message });
    }
    if (!isAllPole(main.layout.kind)) return;
    const floor = peak - ALL_POLE_DEPTH_DB / DB_PER_NEPER;
    let deep = 0;
    for (let k = 0; k < levels.length; k++) if (levels[k] < floor) deep++;
    if (deep < levels.length / 4) return;
    const message = `${at()} much of the envelope lies more than ${ALL_POLE_DEPTH_DB} dB below its peak, where an all-pole fit levels off; a cepstrum or a curve would not`;
    warn({ code: 'inexact', message });
  };
}

function fittedRoute(plan: Plan, times: Iterable<number>): Route {
  const { main, operands, settings } = plan;
  const { order, smoothMs } = settings;
  const { kind } = main.layout;
  if (order) checkOrder(kind, order);
  const tried = spreadSample(times);
  const frequencies = kind === 'curve' ? curveFrequencies(plan) : undefined;
  const longest = Math.max(order ?? 0, ...operands.map(({ size }) => size));
  const fftSize = Math.max(tried.length === 1 ? 32_768 : 4096, fftSizeFor(4 * longest));
  const grid = frequencies
    ? new Grid(Float64Array.from(frequencies))
    : Grid.atBins(fftSize, main.layout);

  let mean: Float64Array | undefined;
  const openLevels = (): LevelReader => {
    const fixed = mean;
    if (fixed) return (_, levels) => levels.set(fixed);
    const read = reshaped(plan, grid);
    return smoothMs ? smoothed(read, plan.times, smoothMs / 1000) : read;
  };
  if (settings.average) {
    mean = grid.createLevels();
    average(reshaped(plan, grid), plan.reported, mean);
  }

  const asked = order && (kind === 'cepstrum' ? order + 1 : order);
  const size =
    frequencies?.length ??
    asked ??
    sizeFor(main.layout, grid, openLevels(), tried, settings.onWarning);
  const layout = { ...main.layout, size, frequencies };
  const watch = createWatch(plan);
  const open = (): ((time: number) => Envelope) => {
    const read = openLevels();
    const refit = createRefit(layout, grid);
    const levels = grid.createLevels();
    return (time) => {
      read(time, levels);
      watch(levels, time);
      return refit(levels);
    };
  };
  return { layout, open };
}

/** As `editTrack`, for a track of any length: each frame is edited when it is asked for. */
export function editSource(
  track: TrackSource,
  options?: EditOptions,
  progress?: Progress,
): TrackSource {
  const plan = planEdit(track, parseEditOptions(options), progress);
  const { freeze, stretch } = plan.settings;
  const fixed = plan.settings.average || freeze !== undefined;
  const times = fixed ? [freeze ?? 0] : plan.times;
  const { layout, open } = exactRoute(plan) ?? fittedRoute(plan, times);
  const map = new TimeMap(stretch);
  function* frames(): Generator<Frame> {
    const envelopeAt = open();
    for (const time of fixed ? times : plan.reported)
      yield toFrame(layout, envelopeAt(time), fixed ? 0 : map.outputTime(time));
  }
  return { ...headerFor(layout), frames: { [Symbol.iterator]: frames } };
}

/**
 * A track of the same kind with some edits made, always in the order of the options' declaration.
 * An all-pole result is stable.
 */
export function editTrack<Source extends TrackSource>(
  track: Source,
  options?: EditOptions,
): TrackOf<KindOf<Source>> {
  return collectTrack(editSource(track, options)) as TrackOf<KindOf<Source>>;
}
