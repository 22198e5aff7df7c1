// Notices a file that holds several tables, such as a left and a right response. Points may come in
// any order, so sorting them would weave the tables into one jagged curve.
import type { Warn } from '../../errors.js';
import { refuseLine } from '../text/text.js';
import type { CurvePoint } from './curve-points.js';
import type { CurveTable } from './curve-table.js';

/** Two sweeps of so many points are no accident of a list in any order. */
const SURE_SWEEP = 8;
/** Shorter ones, down to this, may be a list of boosts and then one of cuts. */
const LIKELY_SWEEP = 3;

const ADVICE = 'a curve is one table, so give each a file of its own';

/** Cuts the points before each one that `begins` a part. */
function split(
  points: CurvePoint[],
  begins: (point: CurvePoint, part: CurvePoint[]) => boolean,
): CurvePoint[][] {
  const parts: CurvePoint[][] = [];
  for (const point of points) {
    const part = parts.at(-1);
    if (part && !begins(point, part)) part.push(point);
    else parts.push([point]);
  }
  return parts;
}

function turnsBack({ hz }: CurvePoint, sweep: CurvePoint[]): boolean {
  const last = sweep[sweep.length - 1];
  return (hz - last.hz) * (last.hz - sweep[0].hz) < 0;
}

/** The line of the first part that adds to the range of an earlier one. A mere copy adds nothing. */
function firstOverlap(parts: CurvePoint[][]): number | undefined {
  const levels = new Map<number, number>();
  let [low, high] = [Infinity, -Infinity];
  for (const part of parts) {
    if (part.some(({ hz, amplitude }) => hz > low && hz < high && levels.get(hz) !== amplitude))
      return part[0].line;
    for (const { hz, amplitude } of part) {
      levels.set(hz, amplitude);
      [low, high] = [Math.min(low, hz), Math.max(high, hz)];
    }
  }
  return undefined;
}

/** `points` are in the file's order. A table that goes on under the same header, as on a new page, is one. */
export function checkOneTable(
  points: CurvePoint[],
  { laterHeaders }: CurveTable,
  warn: Warn,
): void {
  const lastLine = points.at(-1)?.line ?? 0;
  const other = laterHeaders.find(({ line, isSame }) => !isSame && line < lastLine);
  if (other) refuseLine(other.line, `a second table begins, with other headings; ${ADVICE}`);
  let passed = 0;
  const headed = split(points, ({ line }) => {
    const before = passed;
    while (laterHeaders[passed]?.line < line) passed++;
    return passed > before;
  });
  const sweeps = split(points, turnsBack);
  const sure =
    firstOverlap(headed) ?? firstOverlap(sweeps.filter((each) => each.length >= SURE_SWEEP));
  if (sure) refuseLine(sure, `a second table begins, over the same frequencies; ${ADVICE}`);
  const likely = sweeps.every((each) => each.length >= LIKELY_SWEEP) && firstOverlap(sweeps);
  if (!likely) return;
  const message = `its frequencies start again on line ${likely}, and all are sorted into one curve; if that is a second table, give it a file of its own`;
  warn({ code: 'assumed', message });
}
