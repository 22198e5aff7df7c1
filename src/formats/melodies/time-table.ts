// A table whose rows are times: a melody, or a control that moves.
import { SpecenvError, shown } from '../../errors.js';
import { findNumberTable } from '../text/number-table.js';
import { type DecimalMark, findDecimalMark, isNumber, numberOnLine } from '../text/numbers.js';
import type { Row } from '../text/table.js';
import { linesOf, refuseLine } from '../text/text.js';

const TIME = /time|onset|start|zeit|temps|(?<![a-z])(?:t|m?s|m?secs?|(?:milli)?seconds?)(?![a-z])/i;
const MILLISECONDS = /(?<![a-z])(?:ms|msecs?|milliseconds?)(?![a-z])/i;
const UNIT = /\s*(m?s|k?hz|db|st)$/i;
/** How Praat, NumPy, R and spreadsheets write that there is no value. */
const MISSING = /^(?:|-+|\?|nan|n\/?a|#n\/a|null|none|rest|-*undefined-*)$/i;

function isQuantity(cell: string): boolean {
  return isNumber(cell.replace(UNIT, ''));
}

export class TimeTable {
  /** Empty if there is none. */
  readonly header: string[];
  readonly timeColumn: number;
  /** The further columns that hold numbers, or that the header names. */
  readonly others: number[];
  readonly rows: Row[];
  private readonly mark: DecimalMark | undefined;
  private readonly isValue: (cell: string) => boolean;

  /** `what` names the thing that is wanted, to follow "not". `isName` lets some words be values. */
  constructor(
    text: string,
    what: string,
    decimalMark: DecimalMark | undefined,
    isName?: (cell: string) => boolean,
  ) {
    const isValue = (cell: string): boolean => isQuantity(cell) || !!isName?.(cell);
    this.isValue = isValue;
    const table = findNumberTable(text, { key: TIME, isValue });
    if (!table) {
      const [first] = linesOf(text);
      const start = first ? `it begins ${shown(first.text.trim())}` : 'it is empty';
      throw new SpecenvError('unsupported-format', `not ${what}: ${start}`);
    }
    const { header, numeric, rows, separator } = table;
    const named = header.findIndex((name) => TIME.test(name) && !/durat|end|stop/i.test(name));
    // A title of several words is no header.
    const isTitle = named < 0 && header.length !== rows[table.start].cells.length;
    this.header = isTitle ? [] : header;
    if (named < 0 && this.header.length > 0 && !/^x$/i.test(header[0])) {
      throw new SpecenvError(
        'unsupported-format',
        `not ${what}: none of its columns, ${shown(header)}, is headed "time"`,
      );
    }
    this.timeColumn = named < 0 ? numeric[0] : named;
    const headed = this.header.flatMap((name, column) => (name ? [column] : []));
    this.others = (headed.length ? headed : numeric).filter((each) => each !== this.timeColumn);

    // The table may open with rests, which have a time alone, or with a damaged row.
    const isRow = ({ cells, isComment }: Row): boolean => {
      if (isComment || !cells.some(isValue)) return false;
      if (this.header.length > 0 || cells.every((cell) => MISSING.test(cell) || isValue(cell)))
        return true;
      return cells.length === 2 && (separator !== ' ' || isValue(cells[0]));
    };
    let { start } = table;
    while (start > 0 && isRow(rows[start - 1])) start--;
    this.rows = rows
      .slice(start)
      .filter((row) => !row.isComment && row.cells.some((cell) => /^[-+.]?\d/.test(cell)));
    const words = this.rows.flatMap(({ cells }) => cells.map((cell) => cell.replace(UNIT, '')));
    // Neither a time nor a pitch has its thousands grouped, so 1.250 is 1.25.
    const usual = words.some((word) => word.includes(',')) ? 'comma' : 'point';
    this.mark = decimalMark ?? findDecimalMark(words) ?? usual;
    const width = Math.max(this.header.length, 2);
    const wide = separator === ',' && this.rows.find(({ cells }) => cells.length > width);
    if (wide && !decimalMark && !words.some((word) => word.includes('.')))
      refuseLine(
        wide.line,
        'it has a decimal comma or a further column; use semicolons or a header',
      );
  }

  /** The number in a cell, in seconds or Hz if it has such a unit. Nothing, if the cell has none. */
  numberIn({ line, cells }: Row, column: number): number | undefined {
    const cell = cells[column] ?? '';
    if (MISSING.test(cell)) return undefined;
    const unit = UNIT.exec(cell)?.[1] ?? this.header[column] ?? '';
    const value = numberOnLine(cell.replace(UNIT, ''), line, this.mark);
    if (MILLISECONDS.test(unit.replace(/Ms$/, ' ms'))) return value / 1000;
    return /khz/i.test(unit) ? value * 1000 : value;
  }

  /** The unit that follows a cell's number, if any does. */
  unitIn({ cells }: Row, column: number): string | undefined {
    const cell = cells[column] ?? '';
    return isQuantity(cell) ? UNIT.exec(cell)?.[1] : undefined;
  }

  timeIn(row: Row): number {
    return this.numberIn(row, this.timeColumn) ?? refuseLine(row.line, 'it has no time');
  }

  /** The times of all rows, which may not fall. */
  risingTimes(): number[] {
    const times = this.rows.map((row) => this.timeIn(row));
    const at = times.findIndex((time, i) => time < times[i - 1]);
    if (at < 0) return times;
    return refuseLine(
      this.rows[at].line,
      `times must rise, but ${times[at]} follows ${times[at - 1]}`,
    );
  }

  /** The column that a pattern's heading picks, if any does. */
  columnHeaded(pattern: RegExp): number | undefined {
    return this.others.find((column) => pattern.test(this.header[column] ?? ''));
  }

  isFilled(column: number): boolean {
    return this.rows.some(({ cells }) => this.isValue(cells[column] ?? ''));
  }

  /** The one column beside the times. `advice` says what to do about several. */
  onlyColumn(advice: string): number {
    const filled = this.others.filter((column) => this.isFilled(column));
    if (filled.length === 1) return filled[0];
    const names = this.header.length > 0 ? `, ${shown(this.header)}` : '';
    throw new SpecenvError(
      'bad-file',
      `it has ${this.others.length + 1} columns${names}; ${advice}`,
    );
  }
}
