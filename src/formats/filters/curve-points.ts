// Points of frequency and level as a curve track. A track joins its points by lines that are straight
// against Hz. An equaliser's are straight against log Hz, so for those more points are put between.

import type { Track } from '../../envelope/track.js';
import { refuseLine } from '../text/text.js';
import type { TrackInputSettings } from '../tracks/track-options.js';

export interface CurvePoint {
  /** Where the file has it. */
  line: number;
  hz: number;
  amplitude: number;
}

/** The rates to assume when none is given: the first that reaches the highest frequency. */
const USUAL_RATES = [48_000, 96_000, 192_000, 384_000, 768_000];
/** How far the added points leave a curve from its line on the log axis. */
const LOG_AXIS_ERROR_DB = 0.01;
const SILENCE_DB = -200;

export function pointInDb(line: number, hz: number, levelDb: number): CurvePoint {
  const amplitude = 10 ** (levelDb / 20);
  if (amplitude === Infinity) refuseLine(line, `a level of ${levelDb} dB is too large`);
  return { line, hz, amplitude };
}

export function levelDbOf({ amplitude }: CurvePoint): number {
  return amplitude > 0 ? 20 * Math.log10(amplitude) : SILENCE_DB;
}

/** In order of frequency, and once each. */
export function risingPoints(points: CurvePoint[]): CurvePoint[] {
  const sorted = points.toSorted((p, q) => p.hz - q.hz);
  return sorted.filter(({ line, hz, amplitude }, i) => {
    if (!(hz >= 0 && hz < Infinity))
      refuseLine(line, `a frequency must be 0 Hz or more, not ${hz}`);
    const before = sorted[i - 1];
    if (before?.hz !== hz) return true;
    if (before.amplitude === amplitude) return false;
    return refuseLine(line, `${hz} Hz already has another level, on line ${before.line}`);
  });
}

/** A line from 0 Hz, which a log axis never reaches, stays as it is. */
export function onLogAxis(points: CurvePoint[]): CurvePoint[] {
  return points.flatMap((to, i) => {
    const from = points[i - 1];
    if (!from?.hz) return [to];
    const span = Math.log(to.hz) - Math.log(from.hz);
    const riseDb = levelDbOf(to) - levelDbOf(from);
    // A chord of a logarithm is out by the slope times the square of its span, over 8.
    const count = Math.ceil(Math.sqrt((Math.abs(riseDb) * span) / (8 * LOG_AXIS_ERROR_DB)));
    const between = Array.from({ length: Math.max(0, count - 1) }, (_, n) => {
      const t = (n + 1) / count;
      return pointInDb(to.line, from.hz ** (1 - t) * to.hz ** t, levelDbOf(from) + t * riseDb);
    });
    return [...between, to];
  });
}

/** Where lines on the two axes are furthest apart, which is at the logarithmic mean of their ends. */
export function axisDifference(points: CurvePoint[]): { hz: number; db: number } {
  let widest = { hz: 0, db: 0 };
  for (let i = 1; i < points.length; i++) {
    const [from, to] = [points[i - 1], points[i]];
    const span = Math.log(to.hz / from.hz);
    const hz = (to.hz - from.hz) / span;
    const apart = Math.log(hz / from.hz) / span - (hz - from.hz) / (to.hz - from.hz);
    const db = apart * Math.abs(levelDbOf(to) - levelDbOf(from));
    if (db > widest.db) widest = { hz, db };
  }
  return widest;
}

/** The rate that was given, or else one that is assumed with a warning. */
export function rateFor(what: string, highestHz: number, settings: TrackInputSettings): number {
  if (settings.trackRate) return settings.trackRate;
  const rate = USUAL_RATES.find((each) => each >= 2 * highestHz) ?? Math.max(...USUAL_RATES);
  const message = `${what} has no sample rate, so ${rate} Hz is assumed; \`trackRate\` sets it`;
  settings.onWarning({ code: 'assumed', message });
  return rate;
}

export function curveOf(points: Omit<CurvePoint, 'line'>[], sampleRate: number): Track {
  const frames = [{ time: 0, amplitudes: points.map((point) => point.amplitude) }];
  return { kind: 'curve', sampleRate, lambda: 0, frequencies: points.map((p) => p.hz), frames };
}
