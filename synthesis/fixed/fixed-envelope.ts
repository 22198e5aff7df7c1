// A magnitude that never changes, run as an envelope. What the engine makes of it is held against
// the magnitude itself, and a difference is warned of.
import type { SignalFormat } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { checkTrack } from '../../src/envelope/check.js';
import { layoutOf } from '../../src/envelope/envelope.js';
import type { TrackOf, TrackSource } from '../../src/envelope/track.js';
import { type Magnitude, magnitudeOfTrack } from '../../src/filter/magnitude.js';
import { findMismatch } from '../../src/filter/mismatch.js';
import { fitFixedCepstrum, PROMISED_SNR_DB } from '../engines/mlsa/fixed-fit.js';
import { pickEngine, type UpdateSettings } from '../engines/options.js';
import { mismatchOfEngine, warnOfMismatch } from '../moving/fidelity.js';
import { checkStableTrack, createTrackFilter, type Inspect } from '../moving/track-filter.js';

/** A curve with no points closer than this share of the rate, 3 Hz at 48 kHz, fits the fft engine. */
const FINE_SPACING = 2 ** -14;

/** `track` as the cepstrum that the mlsa engine runs. It has one frame, whose magnitude is `wanted`. */
function cepstrumFor(
  track: TrackSource,
  wanted: Magnitude,
  sampleRate: number,
  { inverse, onWarning }: UpdateSettings,
): TrackSource {
  if (track.kind === 'cepstrum' && track.sampleRate === sampleRate) return track;
  const ownLambda = layoutOf(track, 0).lambda;
  const { lambda, coefficients, snrDb } = fitFixedCepstrum(wanted, sampleRate, ownLambda, inverse);
  const frames = [{ time: 0, coefficients: Array.from(coefficients) }];
  const fitted: TrackOf<'cepstrum'> = { kind: 'cepstrum', sampleRate, lambda, frames };
  const mismatch = findMismatch(wanted, magnitudeOfTrack(fitted, sampleRate).levelsAt, inverse);
  const faults = [
    snrDb < PROMISED_SNR_DB && `its error on white noise is ${Math.round(-snrDb)} dB`,
    mismatch?.words,
  ].filter(Boolean);
  if (faults.length > 0) {
    const message = `${coefficients.length} cepstral terms do not hold this envelope: ${faults.join(', and ')}; with no \`engine\`, the most exact one runs`;
    onWarning({ code: 'inexact', message });
  }
  return fitted;
}

function isFine({ frequencies = [] }: TrackSource, sampleRate: number): boolean {
  return frequencies.some((hz, i) => i > 0 && hz - frequencies[i - 1] < FINE_SPACING * sampleRate);
}

/** `track` has one frame. Where it only stands in for a magnitude, that is `original`. */
export function createFixedEnvelope(
  track: TrackSource,
  format: SignalFormat,
  settings: UpdateSettings,
  original?: Magnitude,
): Processor {
  const { sampleRate } = format;
  const { size } = checkTrack(track);
  const { takes } = pickEngine(layoutOf(track, size), settings, true);
  const wanted = (): Magnitude => original ?? magnitudeOfTrack(track, sampleRate);
  if (takes === 'cepstrum') {
    checkStableTrack(track, size);
    return createTrackFilter(cepstrumFor(track, wanted(), sampleRate, settings), format, settings);
  }
  // The engines themselves warn of smooth envelopes, and of an `fftSize` that is too short.
  const mayMiss =
    track.kind === 'curve' && (takes !== 'any' || original || isFine(track, sampleRate));
  const inspect: Inspect = (engine, setup) => {
    const [envelope] = setup.upcoming ?? [];
    warnOfMismatch([mismatchOfEngine(wanted(), envelope, engine, setup, true)], settings.onWarning);
  };
  return createTrackFilter(
    track,
    format,
    settings,
    mayMiss && !settings.fftSize ? inspect : undefined,
  );
}
