// Finds the frequencies and levels in a table that a person typed or another program saved: which
// separator it has, which rows are data, and which two columns are meant.
import { SpecenvError, shown } from '../../errors.js';
import { findNumberTable } from '../text/number-table.js';
import { isNumber } from '../text/numbers.js';
import type { Row, Separator } from '../text/table.js';
import { linesOf } from '../text/text.js';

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
}

const FREQUENCY = /fre[qck]|fréq|hz\b|hertz|^f$/i;
const LEVELS = [/(?<![a-z])db|decibel/i, /level|gain|amp|mag|spl|lin|raw|pegel|niveau/i];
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

export function findCurveTable(text: string): CurveTable {
  const table = findNumberTable(text, { key: FREQUENCY, isValue: (cell) => !!quantityIn(cell) });
  if (!table) {
    const [first] = linesOf(text);
    const start = first ? `it begins ${shown(first.text.trim())}` : 'it is empty';
    throw new SpecenvError(
      'unsupported-format',
      `not a track (JSON, CSV, SDIF), a WaveWarp filter or rows of frequency and level: ${start}`,
    );
  }
  const { separator, header, numeric, rows: all } = table;
  let { start } = table;
  const headed = (pattern: RegExp, not: number) =>
    header.findIndex(
      (name, column) => column !== not && pattern.test(name) && numeric.includes(column),
    );
  const firstOf = (columns: (number | undefined)[]) =>
    columns.find((column) => column !== undefined && column >= 0) as number;
  const frequencyColumn = firstOf([headed(FREQUENCY, -1), numeric[0]]);
  const levelColumn = firstOf([
    ...LEVELS.map((pattern) => headed(pattern, frequencyColumn)),
    numeric.find((column) => column > frequencyColumn),
    numeric.findLast((column) => column < frequencyColumn),
  ]);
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
  };
}
