// A track as a processor: its frames are converted to what the engine takes, as they are reached.
import type { SignalFormat } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { checkTrack } from '../../src/envelope/check.js';
import { gridSizeFor } from '../../src/envelope/convert/convert.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { createEnvelope, type Envelope, layoutOf } from '../../src/envelope/envelope.js';
import { type Frame, isAllPole, type TrackSource } from '../../src/envelope/track.js';
import type { Engine, EngineSetup } from '../engines/engine.js';
import { layoutForEngine } from '../engines/layout.js';
import { createUpdate, engineSetup, pickEngine, type UpdateSettings } from '../engines/options.js';
import { MovingFilter, type Schedule } from './moving-filter.js';

/** Refuses an unstable frame before any sound has been made. */
export function checkStableTrack(track: TrackSource, size: number): void {
  if (!isAllPole(track.kind)) return;
  const layout = layoutOf(track, size);
  const read = createFrameReader(layout, { ...layout, kind: 'reflection' });
  const envelope = createEnvelope(layout);
  for (const frame of track.frames) read(frame, envelope);
}

/** A time that is a whole number of samples but for rounding becomes that number. */
export function placeOf({ time }: Frame, sampleRate: number): number {
  const place = time * sampleRate;
  return Math.abs(place - Math.round(place)) < 1e-5 ? Math.round(place) : place;
}

/** Looks at what is about to run. */
export type Inspect = (engine: Engine, setup: EngineSetup) => void;

export function createTrackFilter(
  track: TrackSource,
  { sampleRate, channelCount }: SignalFormat,
  settings: UpdateSettings,
  inspect?: Inspect,
): Processor {
  const summary = checkTrack(track);
  const fixed = summary.frameCount === 1;
  const own = layoutOf(track, summary.size);
  const engine = pickEngine(own, settings, fixed);
  checkStableTrack(track, summary.size);
  const layout = layoutForEngine(track, summary, engine, sampleRate, settings.onWarning);
  const read = createFrameReader(own, layout, gridSizeFor(summary));
  const envelope = createEnvelope(layout);
  function* envelopes(): Generator<Envelope> {
    for (const frame of track.frames) yield read(frame, envelope);
  }
  const gap = fixed ? Infinity : summary.longestGap * sampleRate;
  const setup = engineSetup(layout, settings, gap, { [Symbol.iterator]: envelopes });
  inspect?.(engine, setup);
  if (fixed && engine.fixed) return engine.fixed(setup, [...envelopes()][0], channelCount);

  let frames = track.frames[Symbol.iterator]();
  const schedule: Schedule = {
    envelope,
    next() {
      const { done, value: frame } = frames.next();
      if (done) return Infinity;
      read(frame, envelope);
      return fixed ? 0 : placeOf(frame, sampleRate);
    },
    reset() {
      frames.return?.();
      frames = track.frames[Symbol.iterator]();
    },
  };
  const update = createUpdate(engine, setup, fixed ? undefined : settings.update, channelCount);
  return new MovingFilter(update, schedule, channelCount);
}
