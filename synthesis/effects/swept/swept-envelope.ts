// The one envelope that `warp-sweep` slides, as reflection coefficients.
import { checkTrack } from '../../../src/envelope/check.js';
import { convertTrack } from '../../../src/envelope/convert/convert.js';
import { evaluate, frameAt } from '../../../src/envelope/evaluate.js';
import { evenFrequencies } from '../../../src/envelope/sampler.js';
import {
  type Frame,
  headerOf,
  isAllPole,
  type Track,
  type TrackSource,
  valuesOf,
} from '../../../src/envelope/track.js';

/** The order of a fit, on the Bark axis, to an envelope that is not all-pole at the right rate. */
const FIT_ORDER = 32;
const GRID_POINTS = 8193;
/** An open vowel, with formants at 730, 1090, 2440 and 3400 Hz. */
const VOWEL_HZ = [0, 450, 730, 900, 1090, 1700, 2440, 2900, 3400, 5000, 8000];
const VOWEL_DB = [-12, -11, 0, -9, -3, -24, -12, -24, -18, -32, -36];

export interface SweptEnvelope {
  k: number[];
  lambda: number;
  /** The least and greatest of |A| over frequency, which no warping changes. */
  least: number;
  greatest: number;
}

function vowel(sampleRate: number): Track {
  const frames = [{ time: 0, amplitudes: VOWEL_DB.map((db) => 10 ** (db / 20)) }];
  return { kind: 'curve', sampleRate, frequencies: VOWEL_HZ, frames };
}

/** Rises with the frame's level, among frames of one kind. */
function strength(frame: Frame): number {
  if ('amplitudes' in frame) return frame.amplitudes.reduce((sum, amplitude) => sum + amplitude);
  return 'gain' in frame ? frame.gain : frame.coefficients[0];
}

function strongestTime(track: TrackSource): number {
  let best: Frame | undefined;
  for (const frame of track.frames) if (!best || strength(frame) > strength(best)) best = frame;
  return best?.time ?? 0;
}

export function sweptEnvelope(
  given: TrackSource | undefined,
  at: number | undefined,
  sampleRate: number,
): SweptEnvelope {
  const track = given ?? vowel(sampleRate);
  checkTrack(track);
  const still = { ...headerOf(track), frames: [frameAt(track, at ?? strongestTime(track))] };
  const exact = isAllPole(track.kind) && track.sampleRate === sampleRate;
  const fit = exact ? {} : { order: FIT_ORDER, lambda: 'bark' as const, sampleRate };
  const { lambda = 0, frames } = convertTrack(still as Track, { to: 'reflection', ...fit });
  const k = valuesOf(frames[0]);
  const plain: Track = {
    kind: 'reflection',
    sampleRate,
    frames: [{ time: 0, gain: 1, coefficients: k }],
  };
  const levels = evaluate(plain, evenFrequencies(GRID_POINTS, sampleRate)).sort();
  return {
    k,
    lambda,
    least: 10 ** (-levels[GRID_POINTS - 1] / 20),
    greatest: 10 ** (-levels[0] / 20),
  };
}
