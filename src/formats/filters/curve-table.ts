// Finds the frequencies and levels in a table that a person typed or another program saved. It is a
// curve only if a header says so, or if its rows are plainly numbers and nothing else.
import { shown } from '../../errors.js';
import { findNumberTable, type NumberTable } from '../text/number-table.js';
import { isNumber } from '../text/numbers.js';
import type { Row, Separator } from '../text/table.js';
import { linesOf } from '../text/text.js';
import type { TrackInputSettings } from '../tracks/track-options.js';
import { FREQUENCY, findCurveColumns, isAutoEq, refuseCurve } from './curve-columns.js';
import { namesOtherUnit } from './frequency-unit.js';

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
  /** The headers that stand below the first point, and whether each repeats the table's own. */
  laterHeaders: { line: number; isSame: boolean }[];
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

const namesFrequency = (heading = ''): boolean =>
  FREQUENCY.test(heading) || namesOtherUnit(heading);

/** Between spaces, "kHz dB" has been cut as one heading and its unit. */
function unglued(cells: string[] = []): string[] | undefined {
  const [, frequency, level] = /^(.+)_(db\w*)$/i.exec(cells.length === 1 ? cells[0] : '') ?? [];
  return namesFrequency(frequency) ? [frequency, level] : undefined;
}

function withHeader(table: NumberTable): NumberTable {
  const { header, numeric, rows, start } = table;
  if (header.length > 0 || numeric.length !== 2) return table;
  return { ...table, header: unglued(rows[start - 1]?.cells) ?? [] };
}

function findLaterHeaders(
  { rows, start }: NumberTable,
  frequencyColumn: number,
): CurveTable['laterHeaders'] {
  const spelling = ({ cells }: Row): string => cells.join('').toLowerCase().replace(/\s/g, '');
  const own = rows
    .slice(0, start)
    .filter(({ cells }) => (unglued(cells) ?? cells).some(namesFrequency));
  const spellings = new Set(own.map(spelling));
  return rows.slice(start).flatMap((row) => {
    if (row.cells.some((cell) => quantityIn(cell))) return [];
    const isSame = spellings.has(spelling(row));
    const cells = unglued(row.cells) ?? row.cells;
    // A note may speak of frequencies too, but its words do not stand one above each number.
    const fits = !row.isComment && cells.length === rows[start].cells.length;
    const isHeader =
      fits && namesFrequency(cells[frequencyColumn]) && !/\d\s*k?hz/i.test(cells.join());
    return isSame || isHeader ? [{ line: row.line, isSame }] : [];
  });
}

/** A preamble may hold numbers, but rows of nothing else may be a table with no header. */
function checkPreamble(above: Row[], { onWarning }: TrackInputSettings): void {
  const plain = above.filter(
    ({ cells }) => cells.length > 1 && cells.every((cell) => quantityIn(cell)),
  );
  if (plain.length === 0) return;
  const more = plain.length > 1 ? ` and ${plain.length - 1} more` : '';
  const message = `left out line ${plain[0].line}${more}, above what is taken as the header`;
  onWarning({ code: 'dropped', message });
}

export function findCurveTable(text: string, settings: TrackInputSettings): CurveTable {
  const found = findNumberTable(text, { key: FREQUENCY, isValue: (cell) => !!quantityIn(cell) });
  if (!found) {
    const [first] = linesOf(text);
    refuseCurve(first ? `it begins ${shown(first.text.trim())}` : 'it is empty');
  }
  const table = withHeader(found);
  const { separator, header, rows: all } = table;
  let { start } = table;
  if (!found.header.some((name) => FREQUENCY.test(name))) checkPlainRows(table);
  const [frequencyColumn, levelColumn] = findCurveColumns(table, settings);
  // A damaged first point is not a title.
  for (; start > 0; start--) {
    const { cells } = all[start - 1];
    if (cells.length < 2 || (separator === ' ' && found.header.length === 0)) break;
    const hasLevel = header.length > 0 && quantityIn(cells[levelColumn]);
    if (!hasLevel && !/^\d/.test(cells[frequencyColumn] ?? '')) break;
  }
  checkPreamble(all.slice(0, start), settings);
  return {
    separator,
    frequencyHeading: header[frequencyColumn] ?? '',
    levelHeading: header[levelColumn] ?? '',
    width: header.length,
    rows: all.slice(start).filter((row) => !row.isComment && row.cells.length > 0),
    laterHeaders: findLaterHeaders(table, frequencyColumn),
    frequencyColumn,
    levelColumn,
    isAutoEq: isAutoEq(header),
  };
}
