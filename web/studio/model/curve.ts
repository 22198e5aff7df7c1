// The drawn filter: levels at rising frequencies, joined by straight lines in dB.
import { createScale, valuesAlong } from '../../../plots/drawing/scale.js';
import { drawEnvelope } from '../../../src/envelope/draw.js';
import { evaluate } from '../../../src/envelope/evaluate.js';
import type { TrackSource } from '../../../src/envelope/track.js';

export interface CurvePoint {
  frequencyHz: number;
  levelDb: number;
}

export const POINT_COUNT = 49;
export const CURVE_SCALE = createScale('linear', -54, 18);
const PRESET_RATE = 44_100;

export function allowedLevel(levelDb: number): number {
  return Math.round(10 * Math.min(CURVE_SCALE.max, Math.max(CURVE_SCALE.min, levelDb))) / 10;
}

/** A track at one time, as the points that can be dragged: evenly spaced along the Bark axis. */
export function handlesOf(track: TrackSource, sampleRate: number, at = 0): CurvePoint[] {
  const axis = valuesAlong(createScale('bark', 0, sampleRate / 2), POINT_COUNT).map(Math.round);
  return Array.from(evaluate(track, axis, { at }), (levelDb, i) => ({
    frequencyHz: axis[i],
    levelDb: allowedLevel(levelDb),
  }));
}

function vowel(...peaks: [number, number][]): CurvePoint[] {
  const formants = peaks.map(([frequencyHz, levelDb]) => ({
    frequencyHz,
    levelDb,
    bandwidthHz: 90 + frequencyHz / 25,
  }));
  return handlesOf(drawEnvelope({ formants }, PRESET_RATE), PRESET_RATE);
}

function lines(...points: [number, number][]): CurvePoint[] {
  return points.map(([frequencyHz, levelDb]) => ({ frequencyHz, levelDb }));
}

export const CURVES = {
  Telephone: lines([100, -42], [350, 0], [3200, 3], [5000, -48]),
  'Next door': lines([250, 3], [1800, -48]),
  Ah: vowel([730, 9], [1090, 6], [2440, -2]),
  Ee: vowel([270, 6], [2290, 4], [3010, 2]),
  Oo: vowel([300, 8], [870, 0], [2240, -18]),
  Flat: lines([0, 0]),
};
