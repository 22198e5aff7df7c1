// Applies a track or a fixed filter to a sound.
import { type Audio, checkAudio, checkSignalFormat, type SignalFormat } from '../src/audio.js';
import { staysAt } from '../src/control/contour.js';
import { drive } from '../src/dsp/streaming/driver.js';
import { guarded } from '../src/dsp/streaming/guard.js';
import type { Processor } from '../src/dsp/streaming/processor.js';
import type { TrackSource } from '../src/envelope/track.js';
import { SpecenvError } from '../src/errors.js';
import { type Filter, isFilter } from '../src/filter/filter.js';
import { type Given, parseOptions, toggle, warningOptions } from '../src/options.js';
import { engineOptions } from './engines/options.js';
import { createFixedFilter } from './fixed/fixed-filter.js';
import { filterControls } from './moving/controls.js';
import { RunningFilter } from './moving/live-filter.js';
import { createTrackFilter } from './moving/track-filter.js';

export const filterOptions = {
  ...filterControls,
  ...engineOptions,
  inverse: toggle('apply the inverse, which takes the envelope out of the sound'),
  ...warningOptions,
};

export type FilterOptions = Given<typeof filterOptions>;

/** `filter` as a streaming processor. */
export function createFilter(
  shape: TrackSource | Filter,
  format: SignalFormat,
  options?: FilterOptions,
): Processor {
  checkSignalFormat(format);
  const settings = parseOptions(filterOptions, options);
  const [moved] = Object.entries(filterControls).find(
    ([name, control]) => !staysAt(Reflect.get(settings, name), Number(control.default)),
  ) ?? [undefined];
  let processor: Processor;
  if (!isFilter(shape)) {
    processor = moved
      ? new RunningFilter(shape, format, settings, false)
      : createTrackFilter(shape, format, settings);
  } else if (moved) {
    throw new SpecenvError(
      'bad-option',
      `\`${moved}\` is for a track, not for a filter's coefficients: convert the filter to a track first`,
    );
  } else processor = createFixedFilter(shape, format, settings);
  return guarded(processor, format.sampleRate);
}

/** Applies a track of envelopes, or a fixed filter, keeping the sound's length, timing and channels. */
export function filter(
  audio: Audio,
  shape: TrackSource | Filter,
  options?: FilterOptions,
): Audio<Float64Array> {
  return drive(createFilter(shape, checkAudio(audio), options), audio);
}
