// Rows and cells as spreadsheets and measuring tools save them.
import { isComment, type Line } from './text.js';

/** In order of preference. A space stands for any run of white space. */
export const SEPARATORS = ['\t', ';', '|', ', ', ' ', ',', ':', '='] as const;
export type Separator = (typeof SEPARATORS)[number];

export interface Row {
  line: number;
  /** Without the empty ones at its end. */
  cells: string[];
  /** How many cells it has with the empty ones at its end. */
  width: number;
  isComment: boolean;
}

/** A line's cells, trimmed and unquoted. */
function splitCells(text: string, separator: Separator): string[] {
  const cells: string[] = [];
  const line = separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text;
  const quoted = /\s*?=?"([^"]*(?:""[^"]*)*)"/y;
  for (let start = 0; start <= line.length; ) {
    quoted.lastIndex = start;
    let end = line.indexOf(separator, start);
    const found = quoted.exec(end < 0 || line.slice(start, end).includes('"') ? line : '');
    if (found) end = line.indexOf(separator, quoted.lastIndex);
    if (end < 0) end = line.length;
    const cell = found
      ? found[1].replaceAll('""', '"') + line.slice(quoted.lastIndex, end)
      : line.slice(start, end);
    cells.push(cell.trim().replace(/^'([^']*)'?$/, '$1'));
    start = end + separator.length;
  }
  return cells;
}

export function rowOf({ number, text }: Line, separator: Separator): Row {
  const cells = splitCells(text, separator);
  const width = cells.length;
  while (cells.at(-1) === '') cells.pop();
  return { line: number, cells, width, isComment: isComment(text) };
}

export function quoteCell(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
