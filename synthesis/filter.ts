// Applies a track or a fixed filter to a sound.
import { type Audio, checkAudio, checkSignalFormat, type SignalFormat } from '../src/audio.js';
import { staysAt } from '../src/control/contour.js';
import { drive } from '../src/dsp/streaming/driver.js';
import { guarded } from '../src/dsp/streaming/guard.js';
import type { Processor } from '../src/dsp/streaming/processor.js';
import { checkTrack } from '../src/envelope/check.js';
import type { TrackSource } from '../src/envelope/track.js';
import { type Filter, isFilter } from '../src/filter/filter.js';
import { curveThrough, magnitudeOfFilter, magnitudeOfTrack } from '../src/filter/magnitude.js';
import { checkStable } from '../src/filter/poles.js';
import { type Given, parseOptions, type Settings, toggle, warningOptions } from '../src/options.js';
import { engineOptions } from './engines/options.js';
import { createFixedEnvelope } from './fixed/fixed-envelope.js';
import { createFixedFilter, warnOfLostPhase } from './fixed/fixed-filter.js';
import { createReshaped } from './fixed/reshaped.js';
import { filterControls } from './moving/controls.js';
import { inspectCepstralFit } from './moving/fidelity.js';
import { RunningFilter } from './moving/live-filter.js';
import { Mix } from './moving/mix.js';
import { createTrackFilter } from './moving/track-filter.js';

export const filterOptions = {
  ...filterControls,
  ...engineOptions,
  inverse: toggle('apply the inverse, which takes the envelope out of the sound'),
  ...warningOptions,
};

export type FilterOptions = Given<typeof filterOptions>;

type FilterSettings = Settings<typeof filterOptions>;

function asItIs(
  shape: TrackSource | Filter,
  format: SignalFormat,
  settings: FilterSettings,
): Processor {
  if (isFilter(shape)) return createFixedFilter(shape, format, settings);
  const summary = checkTrack(shape);
  if (summary.frameCount === 1) return createFixedEnvelope(shape, format, settings);
  return createTrackFilter(shape, format, settings, inspectCepstralFit(shape, summary));
}

function reshaped(
  shape: TrackSource | Filter,
  format: SignalFormat,
  settings: FilterSettings,
): Processor {
  const { sampleRate } = format;
  if (isFilter(shape)) {
    checkStable(shape);
    warnOfLostPhase(shape, 'reshaping', settings);
    const magnitude = magnitudeOfFilter(shape, sampleRate);
    return createReshaped(curveThrough(magnitude, sampleRate), magnitude, format, settings);
  }
  if (checkTrack(shape).frameCount === 1 && shape.kind === 'curve') {
    return createReshaped(shape, magnitudeOfTrack(shape, sampleRate), format, settings);
  }
  return new RunningFilter(shape, format, settings, false);
}

/** `filter` as a streaming processor. */
export function createFilter(
  shape: TrackSource | Filter,
  format: SignalFormat,
  options?: FilterOptions,
): Processor {
  checkSignalFormat(format);
  const settings = parseOptions(filterOptions, options);
  const { formant, warp, depth, mix } = settings;
  const make = staysAt(formant, 0) && staysAt(warp, 0) && staysAt(depth, 1) ? asItIs : reshaped;
  const wet = make(shape, format, { ...settings, mix: 1 });
  return guarded(staysAt(mix, 1) ? wet : new Mix(wet, mix, format.sampleRate), format.sampleRate);
}

/** Applies a track of envelopes, or a fixed filter, keeping the sound's length, timing and channels. */
export function filter(
  audio: Audio,
  shape: TrackSource | Filter,
  options?: FilterOptions,
): Audio<Float64Array> {
  return drive(createFilter(shape, checkAudio(audio), options), audio);
}
