// One fixed curve from rows of frequency and level, as typed by hand or saved by a spreadsheet, a
// spectrum plot or a room-measurement tool. What the file leaves in doubt is asked for, not guessed.

import type { Track } from '../../envelope/track.js';
import { SpecenvError, shown, type Warn } from '../../errors.js';
import { type DecimalMark, findDecimalMark, markShownBy, numberOnLine } from '../text/numbers.js';
import { refuseLine } from '../text/text.js';
import type { TrackInputSettings } from '../tracks/track-options.js';
import { FREQUENCY, refuseCurve } from './curve-columns.js';
import {
  axisDifference,
  type CurvePoint,
  curveOf,
  onLogAxis,
  pointInDb,
  rateFor,
  risingPoints,
} from './curve-points.js';
import {
  type CurveTable,
  findCurveTable,
  isSilence,
  type Quantity,
  quantityIn,
} from './curve-table.js';
import { hzPerUnit } from './frequency-unit.js';
import { checkOneTable } from './joined-tables.js';

/** Unheaded frequencies that stay under this are more likely seconds, or kHz. */
const LOWEST_TOP_HZ = 20;
/** π, rounded up. Headed frequencies that stay under it are more likely normalised. */
const NORMALISED_TOP = 3.15;
const WARN_AXES_APART_DB = 3;

/** A curve that never falls below this is a measurement of sound pressure, not a gain. */
const SOUND_PRESSURE_DB = 30;
const LOSS = /attenuation|\bloss\b|reduction/i;

interface TypedPoint {
  line: number;
  frequency: Quantity;
  level: Quantity;
}

/** Refuses 1000,-6,5: between bare commas, a decimal comma looks like a further column. */
function checkCommas({ rows, width, separator }: CurveTable, mark: DecimalMark | undefined): void {
  if (separator !== ',' || mark === 'point') return;
  if (rows.some((row) => row.cells.some((cell) => /^[+-]?\d*\.\d+$/.test(cell)))) return;
  const row = rows.find(({ cells }) => /^\d+$/.test(cells[Math.max(width, 2)] ?? ''));
  if (!row) return;
  refuseLine(
    row.line,
    `${shown(row.cells.join(','))} has a decimal comma or a further column; ` +
      'put semicolons between the columns, or set `decimalMark` to point if it is a column',
  );
}

function pointsIn(table: CurveTable, warn: Warn): TypedPoint[] {
  const points: TypedPoint[] = [];
  const skipped: number[] = [];
  for (const { line, cells } of table.rows) {
    const [frequencyCell = '', levelCell = ''] = [table.frequencyColumn, table.levelColumn].map(
      (column) => cells[column],
    );
    const [frequency, level] = [quantityIn(frequencyCell), quantityIn(levelCell)];
    if (frequency && level) points.push({ line, frequency, level });
    else if (frequency && levelCell)
      refuseLine(line, `the level ${shown(levelCell)} is not a number`);
    else if (!frequency && /^[+-]?[.,]?\d/.test(frequencyCell))
      refuseLine(line, `${shown(frequencyCell)} is not a frequency in a column of its own`);
    else if (frequency || level) skipped.push(line);
  }
  if (skipped.length > 0) {
    const more = skipped.length > 1 ? ` and ${skipped.length - 1} more` : '';
    warn({
      code: 'dropped',
      message: `left out line ${skipped[0]}${more}, for want of a frequency or a level`,
    });
  }
  return points;
}

function markOf(points: TypedPoint[], table: CurveTable): DecimalMark | undefined {
  const words = points.flatMap(({ frequency, level }) => [frequency.word, level.word]);
  if (words.some(markShownBy)) return findDecimalMark(words);
  // No level runs into the thousands, so a mark in one is a decimal mark.
  const marks = new Set(points.map(({ level }) => /[.,]/.exec(level.word)?.[0]).filter(Boolean));
  if (marks.size === 1) return marks.has('.') ? 'point' : 'comma';
  return table.separator === ',' && !words.some((word) => word.includes(',')) ? 'point' : undefined;
}

function unitOf(heading: string, points: TypedPoint[], levels: number[]): 'db' | 'linear' {
  const units = points.map(({ level }) => level.unit);
  if (/(?<![a-z])(?:db|spl)|decibel/i.test(heading) || /[a-z]dB/.test(heading)) return 'db';
  if (units.some((unit) => unit.startsWith('db'))) return 'db';
  if (/(?<![a-z])lin(?:ear)?\b|ratio|factor|%/i.test(heading) || units.includes('%'))
    return 'linear';
  // A linear amplitude cannot be negative.
  if (levels.some((level) => level < 0)) return 'db';
  if (/amplitude/i.test(heading)) return 'linear';
  throw new SpecenvError(
    'bad-file',
    'the levels may be in dB or linear; say which in the header, or set `curveUnit` to db or linear',
  );
}

function joined(
  points: CurvePoint[],
  table: CurveTable,
  settings: TrackInputSettings,
): CurvePoint[] {
  const axis = settings.curveAxis ?? (table.isAutoEq ? 'log' : undefined);
  if (axis === 'log') return onLogAxis(points);
  const { hz, db } = axisDifference(points);
  if (!axis && db > WARN_AXES_APART_DB) {
    const message = `its points are joined on a linear Hz axis, which at ${hz.toFixed(0)} Hz is ${db.toFixed(1)} dB from what an equaliser draws; set \`curveAxis\` to log, or to linear`;
    settings.onWarning({ code: 'assumed', message });
  }
  return points;
}

export function parseTypedCurve(text: string, settings: TrackInputSettings): Track {
  const { onWarning } = settings;
  const table = findCurveTable(text, settings);
  const headedHz = hzPerUnit(table.frequencyHeading, onWarning);
  checkCommas(table, settings.decimalMark);
  const typed = pointsIn(table, onWarning);
  const mark = settings.decimalMark ?? markOf(typed, table);
  const levels = typed.map(({ level, line }) =>
    isSilence(level.word) ? -Infinity : numberOnLine(level.word, line, mark),
  );
  const unit =
    settings.curveUnit ?? (table.isAutoEq ? 'db' : unitOf(table.levelHeading, typed, levels));

  if (unit === 'db' && LOSS.test(table.levelHeading) && levels.every((level) => level >= 0)) {
    const message = `its column ${shown(table.levelHeading)} is taken as a loss, so 20 means −20 dB`;
    onWarning({ code: 'assumed', message });
    for (const [i, level] of levels.entries()) levels[i] = -level;
  }

  const points = typed.map(({ line, frequency, level }, i) => {
    if (unit === 'db' && Math.abs(levels[i]) >= 1000 && /^\D?\d{1,3}[.,]\d{3}$/.test(level.word))
      refuseLine(line, `${shown(level.word)} has another decimal mark than the rest of the file`);
    const typedHz = frequency.unit.startsWith('k') ? 1000 : 1;
    const hz =
      numberOnLine(frequency.word, line, mark) * (frequency.unit ? typedHz : (headedHz ?? 1));
    const linear = levels[i] / (`${level.unit}${table.levelHeading}`.includes('%') ? 100 : 1);
    if (unit === 'db') return pointInDb(line, hz, levels[i]);
    if (linear < 0) refuseLine(line, `a linear level cannot be negative, as ${levels[i]} is`);
    return { line, hz, amplitude: linear };
  });
  checkOneTable(points, table, onWarning);
  const rising = risingPoints(points);
  const topHz = rising.at(-1)?.hz ?? refuseCurve('no row has both a frequency and a level');
  const hasUnit = headedHz || typed[0].frequency.unit;
  if (rising.length > 1 && topHz <= LOWEST_TOP_HZ && !hasUnit) {
    const doubt = `its first column reaches only ${topHz}; if that is Hz or kHz, say so in a header`;
    // A rumble filter ends at 0 dB. Anything else with no heading is more likely a table over time.
    const isLikely = FREQUENCY.test(table.frequencyHeading)
      ? topHz > NORMALISED_TOP
      : rising.at(-1)?.amplitude === 1;
    if (!isLikely) refuseCurve(doubt);
    onWarning({ code: 'assumed', message: `the curve is read in Hz, but ${doubt}` });
  }

  const peakDb = 20 * Math.log10(rising.reduce((peak, p) => Math.max(peak, p.amplitude), 0));
  const loud = levels.filter((level) => level > SOUND_PRESSURE_DB).length > levels.length / 2;
  if (unit === 'db' && loud) {
    onWarning({
      code: 'assumed',
      message: `the levels, up to ${peakDb.toFixed(1)} dB, look like sound pressure but are taken as gains`,
    });
  }
  return curveOf(joined(rising, table, settings), rateFor('a typed curve', topHz, settings));
}
