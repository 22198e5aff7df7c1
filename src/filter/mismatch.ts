// Where what stands in for a magnitude is furthest from it, at its frequencies and between them.
import { Grid } from '../envelope/edit/grid.js';
import { DB_PER_NEPER } from '../envelope/envelope.js';
import type { Magnitude } from './magnitude.js';

/** About the least change of level that is heard. */
const WARN_ABOVE_DB = 1;
/** Levels further than this below the rms level count as equal, or no zero could ever be matched. */
const RANGE_DB = 60;

export interface Mismatch {
  errorDb: number;
  /** For a warning: the two levels, and their frequency. */
  words: string;
}

/** Nothing, if the two agree. With `inverse`, it is their inverses that are compared. */
export function findMismatch(
  wanted: Magnitude,
  levelsAt: Magnitude['levelsAt'],
  inverse = false,
): Mismatch | undefined {
  const points = wanted.frequencies;
  const probes = Float64Array.from(
    { length: 2 * points.length - 1 },
    (_, i) => (points[i >> 1] + points[(i + 1) >> 1]) / 2,
  );
  const [right, got] = [wanted.levelsAt(probes), levelsAt(probes)].map((levels) =>
    inverse ? levels.map((level) => -level) : levels,
  );
  const floor = new Grid(probes).meanLevel(right) - RANGE_DB / DB_PER_NEPER;
  let [worst, errorDb] = [0, 0];
  for (let k = 0; k < probes.length; k++) {
    const here = DB_PER_NEPER * Math.abs(Math.max(floor, right[k]) - Math.max(floor, got[k]));
    if (here > errorDb) [worst, errorDb] = [k, here];
  }
  if (errorDb <= WARN_ABOVE_DB) return undefined;
  const shown = (level: number): string =>
    `${level < floor ? 'under ' : ''}${Number((DB_PER_NEPER * Math.max(floor, level)).toFixed(1))} dB`;
  const hz = Number(probes[worst].toPrecision(4));
  const words = `at ${hz} Hz it gives ${shown(got[worst])} in place of ${shown(right[worst])}`;
  return { errorDb, words };
}
