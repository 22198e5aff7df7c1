// Questions about a track: its envelope at any time, its level at any frequency, its stability.
import { findNonFinite } from '../audio.js';
import { SpecenvError, shown } from '../errors.js';
import { type Given, parseOptions, real } from '../options.js';
import { checkTrack } from './check.js';
import { createFrameReader } from './convert/frame-reader.js';
import { createEnvelope, DB_PER_NEPER, type Envelope, layoutOf, toFrame } from './envelope.js';
import { Predictor } from './kinds/predictor.js';
import { lookUp } from './look-up.js';
import { Sampler } from './sampler.js';
import { type Frame, isAllPole, type Track, type TrackSource, valuesOf } from './track.js';

export const evaluateOptions = {
  at: real({ about: 'the time of the envelope', unit: 's', min: -1e9, max: 1e9, default: 0 }),
};

export type EvaluateOptions = Given<typeof evaluateOptions>;

/** The track's envelope at any time in seconds. It glides between frames and holds beyond them. */
export function frameAt<Source extends TrackSource>(
  track: Source,
  time: number,
): Source extends Track ? Source['frames'][number] : Frame {
  if (!Number.isFinite(time)) {
    throw new SpecenvError(
      'bad-option',
      `the time must be a number of seconds, not ${shown(time)}`,
    );
  }
  const { layout, envelope } = lookUp(track, time);
  return toFrame(layout, envelope, time) as ReturnType<typeof frameAt<Source>>;
}

function checkFrequencies(frequenciesHz: ArrayLike<number>): void {
  if (typeof frequenciesHz?.length === 'number' && findNonFinite(frequenciesHz) < 0) return;
  throw new SpecenvError(
    'bad-option',
    `the frequencies must be a list of numbers, not ${shown(frequenciesHz)}`,
  );
}

function levelsDb(sampler: Sampler, envelope: Envelope, count: number): Float64Array {
  const levels = new Float64Array(count);
  sampler.logMagnitudes(envelope, levels);
  for (let n = 0; n < count; n++) levels[n] *= DB_PER_NEPER;
  return levels;
}

/** The envelope's level in dB at each of some frequencies in Hz. */
export function evaluate(
  track: TrackSource,
  frequenciesHz: ArrayLike<number>,
  options?: EvaluateOptions,
): Float64Array {
  checkFrequencies(frequenciesHz);
  const { layout, envelope } = lookUp(track, parseOptions(evaluateOptions, options).at);
  return levelsDb(new Sampler(layout, frequenciesHz), envelope, frequenciesHz.length);
}

/** A track as a matrix: one row for each frame, of its level in dB at each of some frequencies in Hz. */
export function evaluateAll(track: TrackSource, frequenciesHz: ArrayLike<number>): Float64Array[] {
  checkFrequencies(frequenciesHz);
  const layout = layoutOf(track, checkTrack(track).size);
  const read = createFrameReader(layout);
  const envelope = createEnvelope(layout);
  const sampler = new Sampler(layout, frequenciesHz);
  return Array.from(track.frames, (frame) =>
    levelsDb(sampler, read(frame, envelope), frequenciesHz.length),
  );
}

/** Whether every frame's poles lie inside the unit circle. Cepstra and curves always do. */
export function isStable(track: TrackSource): boolean {
  checkTrack(track);
  const { kind } = track;
  if (!isAllPole(kind)) return true;
  for (const frame of track.frames) {
    const values = Float64Array.from(valuesOf(frame));
    if (!new Predictor({ kind, size: values.length }).stableReflections(values)) return false;
  }
  return true;
}
