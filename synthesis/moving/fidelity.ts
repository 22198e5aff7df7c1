// Holds what an engine will run against the magnitude that was asked for. It is too much work for
// a live filter, so only `createFilter` does it.

import type { TrackSummary } from '../../src/envelope/check.js';
import { gridSizeFor } from '../../src/envelope/convert/convert.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { createEnvelope, type Envelope, layoutOf } from '../../src/envelope/envelope.js';
import type { TrackSource } from '../../src/envelope/track.js';
import type { Warn } from '../../src/errors.js';
import { levelsOfTaps, type Magnitude, magnitudeOfEnvelope } from '../../src/filter/magnitude.js';
import { findMismatch, type Mismatch } from '../../src/filter/mismatch.js';
import type { Engine, EngineSetup } from '../engines/engine.js';
import { fixedTaps, Responder } from '../engines/response/responder.js';
import type { Inspect } from './track-filter.js';

/** A moving track is judged by about this many frames, each of which takes a few milliseconds. */
const FRAMES_TRIED = 32;

function movingTaps(setup: EngineSetup, envelope: Envelope): Float64Array {
  const responder = new Responder(setup);
  const { scratch } = responder.load(envelope);
  return scratch.subarray(0, responder.taps(scratch));
}

/** `envelope` is in the engine's layout. A `fixed` one has more room to ring. */
export function mismatchOfEngine(
  wanted: Magnitude,
  envelope: Envelope,
  { takes }: Engine,
  setup: EngineSetup,
  fixed: boolean,
): Mismatch | undefined {
  const { layout, inverse } = setup;
  const { sampleRate } = layout;
  if (takes !== 'any') {
    return findMismatch(
      wanted,
      magnitudeOfEnvelope(layout, envelope, sampleRate).levelsAt,
      inverse,
    );
  }
  const quiet = { ...setup, onWarning() {} };
  const taps = fixed ? fixedTaps(quiet, envelope).taps : movingTaps(quiet, envelope);
  const levelsAt = levelsOfTaps(taps, sampleRate);
  // The taps are already those of the inverse.
  const sign = inverse ? -1 : 1;
  return findMismatch(wanted, (hz) => levelsAt(hz).map((level) => sign * level), inverse);
}

/** Warns of the worst. */
export function warnOfMismatch(found: (Mismatch | undefined)[], warn: Warn): void {
  const [worst] = found.filter((one) => one !== undefined).sort((a, b) => b.errorDb - a.errorDb);
  if (!worst) return;
  warn({ code: 'inexact', message: `the envelope that runs lacks some detail: ${worst.words}` });
}

/** For a moving track that the mlsa engine has to fit. */
export function inspectCepstralFit(track: TrackSource, summary: TrackSummary): Inspect {
  return (engine, setup) => {
    if (engine.takes !== 'cepstrum' || track.kind === 'cepstrum') return;
    const { layout } = setup;
    const own = layoutOf(track, summary.size);
    const [read, convert] = [own, layout].map((to) =>
      createFrameReader(own, to, gridSizeFor(summary)),
    );
    const [source, fitted] = [own, layout].map(createEnvelope);
    const stride = Math.ceil(summary.frameCount / FRAMES_TRIED);
    const found: (Mismatch | undefined)[] = [];
    let index = 0;
    for (const frame of track.frames) {
      if (index++ % stride !== 0) continue;
      const wanted = magnitudeOfEnvelope(own, read(frame, source), layout.sampleRate);
      found.push(mismatchOfEngine(wanted, convert(frame, fitted), engine, setup, false));
    }
    warnOfMismatch(found, setup.onWarning);
  };
}
