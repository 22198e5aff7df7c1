// Finds the numbers in a table that a person typed or another program saved: which separator it
// has, which line is its header, and which rows are data.
import { type Row, rowOf, SEPARATORS, type Separator } from './table.js';
import { isComment, type Line, linesOf } from './text.js';

/** What to look for. */
export interface TableKind {
  /** The heading of the column that the others depend on, such as frequency or time. */
  key: RegExp;
  /** Whether a cell holds a value. */
  isValue(cell: string): boolean;
}

export interface NumberTable {
  separator: Separator;
  /** Empty if there is none. */
  header: string[];
  /** The columns that hold values in the first row of data, or in half of the rows. */
  numeric: number[];
  /** Every row that is not blank, titles and comments among them. */
  rows: Row[];
  /** The index of the first row that has two values. */
  start: number;
}

/** How many lines the separator and the columns are judged by. */
const SAMPLE_LINES = 500;

/** Between spaces, a unit stays with its number or heading. */
const SPACE_BEFORE_UNIT = /(?<=\S)\s+(?=[([]|(?:in\s+)?(?:k?hz|db|m?s)\b)(?:in\s+)?/gi;

const UNIT_ALONE = /^\W*(?:k?hz|db\w*|m?s|deg\w*|rad)?\W*$/i;

function cut({ number, text }: Line, separator: Separator): Row {
  let line = isComment(text) ? text : text.split(/\s(?:#|\/\/)/, 1)[0];
  if (separator === ' ') line = line.replace(SPACE_BEFORE_UNIT, '_').replace(/(?<=\d)_/g, '');
  return rowOf({ number, text: line }, separator);
}

function isData(row: Row | undefined, { isValue }: TableKind): boolean {
  return !!row && !row.isComment && row.cells.filter(isValue).length >= 2;
}

function findSeparator(lines: Line[], kind: TableKind): Separator | undefined {
  const content = lines.filter((line) => !isComment(line.text));
  // Spread out, since a melody may open with a long rest.
  const step = Math.ceil(content.length / SAMPLE_LINES);
  const sample = content.filter((_, i) => i % step === 0);
  const scores = SEPARATORS.map(
    (each) => sample.filter((line) => isData(cut(line, each), kind)).length,
  );
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : undefined;
}

/** The cells of a line that may be the header, which need not use the separator of the data. */
function headingsIn(line: Line, separator: Separator, key: RegExp): string[] {
  const bare = { ...line, text: line.text.replace(/^\s*(?:[#*%!]+|\/\/) */, '') };
  const own = cut(bare, separator === ', ' ? ',' : separator).cells;
  if (own.length > 1 || !key.test(bare.text)) return own;
  return SEPARATORS.map((each) => cut(bare, each).cells).find((cells) => cells.length > 1) ?? own;
}

function findHeader(above: Line[], separator: Separator, first: Row, kind: TableKind): string[] {
  const candidates = above
    .filter((line) => !/^[\s"]*[+-]?[.,]?\d/.test(line.text))
    .slice(-8)
    .map((line) => headingsIn(line, separator, kind.key))
    .filter((cells) => cells.length > 1 && !cells.some(kind.isValue));
  // A title has words too, but they do not stand one above each number.
  const fits = (cells: string[]) => separator !== ' ' || cells.length <= first.cells.length + 1;
  const fitting = candidates.filter(fits);
  const namesKey = (cells: string[] = []): boolean => cells.some((cell) => kind.key.test(cell));
  let at = fitting.findLastIndex(namesKey);
  if (at < 0) return fitting.at(-1) ?? [];
  const isUnits = fitting[at].every((cell) => UNIT_ALONE.test(cell));
  if (isUnits && fitting[at - 1]?.length === fitting[at].length && namesKey(fitting[at - 1])) at--;
  // Units may have a row of their own below the names.
  const units = fitting[at + 1]?.length === fitting[at].length ? fitting[at + 1] : [];
  return fitting[at].map((name, i) =>
    /[\p{L}%°]/u.test(units[i] ?? '') ? `${name} ${units[i]}`.trim() : name,
  );
}

function numericColumns(rows: Row[], { isValue }: TableKind): number[] {
  const counts = new Map<number, number>();
  for (const [i, { cells }] of rows.entries()) {
    for (const [column, cell] of cells.entries()) {
      if (isValue(cell)) counts.set(column, (counts.get(column) ?? 0) + (i ? 1 : rows.length));
    }
  }
  const columns = [...counts].filter(([, count]) => 2 * count >= rows.length);
  return columns.map(([column]) => column).sort((a, b) => a - b);
}

function findStart(rows: Row[], kind: TableKind): number {
  const isHeader = ({ cells }: Row, below: Row | undefined): boolean =>
    cells.length > 1 &&
    cells.some((cell) => kind.key.test(cell) && !/\d/.test(cell)) &&
    isData(below, kind);
  const start = rows.findIndex((row) => isData(row, kind));
  if (rows.slice(0, start).some((row) => isHeader(row, rows[start]))) return start;
  // A preamble of dates and settings may hold numbers too, above the real header.
  const named = rows
    .slice(start, start + 50)
    .findIndex(
      (row, i) => !isData(row, kind) && !row.isComment && isHeader(row, rows[start + i + 1]),
    );
  return start + named + 1;
}

/** Nothing, if no line has two values. */
export function findNumberTable(text: string, kind: TableKind): NumberTable | undefined {
  const lines = Array.from(linesOf(text));
  const separator = findSeparator(lines, kind);
  if (!separator) return undefined;
  const rows = lines.map((line) => cut(line, separator));
  const start = findStart(rows, kind);
  const header = findHeader(lines.slice(0, start), separator, rows[start], kind);
  const sample = rows.slice(start, start + SAMPLE_LINES).filter((row) => isData(row, kind));
  return { separator, header, numeric: numericColumns(sample, kind), rows, start };
}
