// Finds the frequencies and levels in a table that a person typed or another program saved. It is a
// curve only if a header says so, or if its rows are plainly numbers and nothing else.
import { shown } from '../../errors.js';
import { findNumberTable, type NumberTable } from '../text/number-table.js';
import { isNumber } from '../text/numbers.js';
import type { Row, Separator } from '../text/table.js';
import { linesOf } from '../text/text.js';
import type { TrackInputSettings } from '../tracks/track-options.js';
import { FREQUENCY, findCurveColumns, isAutoEq, refuseCurve } from './curve-columns.js';

/** A number as typed, and the unit typed after it, in lower case. */
export interface Quantity {
  word: string;
  unit: string;
}

export interface CurveTable {
  separator: Separator;
  /** The headings of the two columns, or '' for each. */
  frequencyHeading: string;
  levelHeading: string;
  /** How many columns the header names. */
  width: number;
  /** The rows from the first point on. */
  rows: Row[];
  frequencyColumn: number;
  levelColumn: number;
  /** AutoEq's tables are in dB, on a log axis. */
  isAutoEq: boolean;
}

/** A table with no header may have so many more lines of words than of numbers. */
const TITLE_LINES = 12;
const UNIT = /(k?hz|k|db(?:fs|[ uv]|\s?spl)?|%)$/i;
const MINUS_INFINITY = /^[-−](?:inf(?:inity)?|∞|1[.,]#inf0*)$/i;

export function isSilence(word: string): boolean {
  return MINUS_INFINITY.test(word);
}

export function quantityIn(cell = ''): Quantity | undefined {
  const unit = UNIT.exec(cell)?.[0] ?? '';
  const word = cell.slice(0, cell.length - unit.length).trim();
  return isNumber(word) || isSilence(word) ? { word, unit: unit.toLowerCase() } : undefined;
}

/** Refuses numbers that stand among words. A row may have a name in front, or a note behind. */
function checkPlainRows({ rows, start }: NumberTable): void {
  const content = rows.filter((row) => !row.isComment && row.cells.length > 0);
  let count = 0;
  for (const { line, cells } of content) {
    const pattern = cells.map((cell) => (quantityIn(cell) ? 'n' : cell && 'w')).join('');
    if (line < rows[start].line || !/n.*n/.test(pattern)) continue;
    if (!/^(?:n+|wnn)w*$/.test(pattern))
      refuseCurve(`line ${line}, ${shown(cells.join(' '))}, has numbers among words`);
    count++;
  }
  if (content.length - count > count + TITLE_LINES) refuseCurve('most of it is words');
}

export function findCurveTable(text: string, settings: TrackInputSettings): CurveTable {
  const table = findNumberTable(text, { key: FREQUENCY, isValue: (cell) => !!quantityIn(cell) });
  if (!table) {
    const [first] = linesOf(text);
    refuseCurve(first ? `it begins ${shown(first.text.trim())}` : 'it is empty');
  }
  const { separator, header, rows: all } = table;
  let { start } = table;
  if (!header.some((name) => FREQUENCY.test(name))) checkPlainRows(table);
  const [frequencyColumn, levelColumn] = findCurveColumns(table, settings);
  // A damaged first point is not a title.
  for (; start > 0; start--) {
    const { cells } = all[start - 1];
    if (cells.length < 2 || (separator === ' ' && header.length === 0)) break;
    const hasLevel = header.length > 0 && quantityIn(cells[levelColumn]);
    if (!hasLevel && !/^\d/.test(cells[frequencyColumn] ?? '')) break;
  }
  return {
    separator,
    frequencyHeading: header[frequencyColumn] ?? '',
    levelHeading: header[levelColumn] ?? '',
    width: header.length,
    rows: all.slice(start).filter((row) => !row.isComment && row.cells.length > 0),
    frequencyColumn,
    levelColumn,
    isAutoEq: isAutoEq(header),
  };
}
