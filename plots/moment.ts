// Picks one moment out of a sound, and analyses the frame that is centred on it.
import { analyze } from '../analysis/analyze.js';
import type { EstimatorOptions } from '../analysis/frames/frame-analyzer.js';
import type { SignalFormat } from '../src/audio.js';
import type { Track } from '../src/envelope/track.js';
import { MAX_FRAME_SIZE } from '../src/limits.js';
import { type Excerpt, ExcerptFinder } from '../workflows/excerpt.js';
import type { MomentSettings } from './options.js';

/** Finds the moment `at`, or else the loudest 50 ms, as the middle of an excerpt. */
export function momentFinder(format: SignalFormat, settings: MomentSettings): ExcerptFinder {
  const { at: time, channel, frameSize = 0, onWarning } = settings;
  const half = Math.min(MAX_FRAME_SIZE, Math.max(frameSize, Math.round(format.sampleRate / 5)));
  const reach = Math.round(format.sampleRate / 40);
  const judged: [number, number] = [half - reach, half + reach];
  const shape = { before: half, after: half, judged, step: 2 * reach };
  return new ExcerptFinder(format, { ...shape, time, option: 'at', channel, onWarning });
}

/** The moment's envelope, as a track with one frame. */
export function analyzeMoment(moment: Excerpt, options: EstimatorOptions): Track {
  const { time, sampleRate, samples } = moment;
  const track = analyze(
    { sampleRate, channels: [samples] },
    { ...options, hop: samples.length / 2 },
  );
  return { ...track, frames: [{ ...track.frames[1], time }] } as Track;
}
