// Praat's long-term average spectrum, an Ltas, as a fixed curve. Its levels are power per Hz in dB
// above (20 µPa)², with full scale as 1 Pa. Times the bandwidth, that is |H|² on our level scale.

import { checkTrack } from '../../envelope/check.js';
import type { Track } from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';
import { type PraatObject, readSampling } from '../text/praat.js';
import { curveOf } from './curve-points.js';

const REFERENCE_POWER = 4e-10;

const ADVICE: Record<string, string> = {
  PitchTier: 'which is a melody: vocode takes it as `melody`',
  Pitch: 'which is a melody: vocode takes it as `melody`',
  Formant: 'which holds resonances but no envelope: analyze the sound itself',
  LPC: 'which does not record its pre-emphasis: analyze the sound itself',
  Spectrum: 'which is read once Praat has turned it "To Ltas"',
  Sound: 'which is read once Praat has saved it as WAV',
};

export function envelopeOfPraat(object: PraatObject): Track {
  const { className } = object;
  if (className !== 'Ltas') {
    const advice = Object.hasOwn(ADVICE, className) ? `, ${ADVICE[className]}` : '';
    throw new SpecenvError(
      'unsupported-format',
      `not a track or a filter file: it is a Praat ${className}${advice}`,
    );
  }
  const { end: topHz, count, placeOf } = readSampling(object);
  // It is a matrix of one row.
  readSampling(object);
  const points = [];
  for (let k = 0; k < count; k++) {
    const power = 10 ** (object.real() / 10) * REFERENCE_POWER * topHz;
    points.push({ hz: placeOf(k), amplitude: Math.sqrt(power) });
  }
  const track = curveOf(points, 2 * topHz);
  checkTrack(track);
  return track;
}
