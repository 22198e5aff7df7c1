// Finds the frequencies and levels in a table that a person typed or another program saved: which
// separator it has, which rows are data, and which two columns are meant.
import { SpecenvError, shown } from '../../errors.js';
import { isNumber } from '../text/numbers.js';
import { type Row, rowOf, SEPARATORS, type Separator } from '../text/table.js';
import { isComment, type Line, linesOf } from '../text/text.js';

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

/** How many lines the separator is judged by. */
const SAMPLE_LINES = 500;

export function isSilence(word: string): boolean {
  return MINUS_INFINITY.test(word);
}

export function quantityIn(cell = ''): Quantity | undefined {
  const unit = UNIT.exec(cell)?.[0] ?? '';
  const word = cell.slice(0, cell.length - unit.length).trim();
  return isNumber(word) || isSilence(word) ? { word, unit: unit.toLowerCase() } : undefined;
}

function cut({ number, text }: Line, separator: Separator): Row {
  let line = isComment(text) ? text : text.split(/\s(?:#|\/\/)/, 1)[0];
  // Between spaces, a unit stays with its number or heading.
  if (separator === ' ')
    line = line
      .replace(/(?<=\S)\s+(?=[([]|(?:k?hz|db)\b|in\s+(?:k?hz|db)\b)(?:in\s+)?/gi, '_')
      .replace(/(?<=\d)_/g, '');
  return rowOf({ number, text: line }, separator);
}

function isData(row: Row): boolean {
  return !row.isComment && row.cells.filter((cell) => quantityIn(cell)).length >= 2;
}

function findSeparator(lines: Line[]): Separator | undefined {
  const sample = lines.filter((line) => !isComment(line.text)).slice(0, SAMPLE_LINES);
  const scores = SEPARATORS.map((each) => sample.filter((line) => isData(cut(line, each))).length);
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : undefined;
}

/** The cells of a line that may be the header, which need not use the separator of the data. */
function headingsIn(line: Line, separator: Separator): string[] {
  const bare = { ...line, text: line.text.replace(/^\s*(?:[#*%!]+|\/\/) */, '') };
  const own = cut(bare, separator).cells;
  if (own.length > 1 || !FREQUENCY.test(bare.text)) return own;
  return SEPARATORS.map((each) => cut(bare, each).cells).find((cells) => cells.length > 1) ?? own;
}

function findHeader(above: Line[], separator: Separator, first: Row): string[] {
  const candidates = above
    .slice(-8)
    .map((line) => headingsIn(line, separator))
    .filter((cells) => cells.length > 1);
  const namesFrequency = (cells: string[]) => cells.some((cell) => FREQUENCY.test(cell));
  // A title has words too, but they do not stand one above each number.
  const fits = (cells: string[]) => separator !== ' ' || cells.length <= first.cells.length + 1;
  const fitting = candidates.filter(fits);
  const at = fitting.findLastIndex(namesFrequency);
  if (at < 0) return fitting.at(-1) ?? [];
  // Units may have a row of their own below the names.
  const units = fitting[at + 1]?.length === fitting[at].length ? fitting[at + 1] : [];
  return fitting[at].map((name, i) => `${name} ${units[i] ?? ''}`.trim());
}

/** The columns that hold numbers in the first row, or in half of the rows. */
function numericColumns(rows: Row[]): number[] {
  const counts = new Map<number, number>();
  for (const [i, { cells }] of rows.entries()) {
    for (const [column, cell] of cells.entries()) {
      if (quantityIn(cell)) counts.set(column, (counts.get(column) ?? 0) + (i ? 1 : rows.length));
    }
  }
  const columns = [...counts].filter(([, count]) => 2 * count >= rows.length);
  return columns.map(([column]) => column).sort((a, b) => a - b);
}

export function findCurveTable(text: string): CurveTable {
  const lines = Array.from(linesOf(text));
  const separator = findSeparator(lines);
  if (!separator) {
    const start = lines.length ? `it begins ${shown(lines[0].text.trim())}` : 'it is empty';
    throw new SpecenvError(
      'unsupported-format',
      `not a track (JSON, CSV, SDIF), a WaveWarp filter or rows of frequency and level: ${start}`,
    );
  }
  const all = lines.map((line) => cut(line, separator));
  let start = all.findIndex(isData);
  // A preamble of dates and settings may hold numbers too, above the real header.
  const named = all.findIndex(
    (row, i) =>
      i > start && i < start + 50 && !isData(row) && !row.isComment && isHeader(row, all[i + 1]),
  );
  if (named > 0 && !all.slice(0, start).some((row) => isHeader(row, all[start]))) start = named + 1;
  const first = all[start];
  const header = findHeader(lines.slice(0, start), separator, first);
  const numeric = numericColumns(all.slice(start, start + SAMPLE_LINES).filter(isData));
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

function isHeader(row: Row, below: Row | undefined): boolean {
  const namesFrequency = row.cells.some((cell) => FREQUENCY.test(cell) && !/\d/.test(cell));
  return namesFrequency && row.cells.length > 1 && below !== undefined && isData(below);
}
