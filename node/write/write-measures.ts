// Pitch and formants as a CSV table with a frame to a row, or as a JSON list of frames.

import { extname } from 'node:path';
import type { FormantFrame } from '../../analysis/formants/formants.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { SpecenvError } from '../../src/errors.js';
import { writeOutput } from './output.js';

type Batches<Row> = AsyncIterable<Row[]> | Iterable<Row[]>;

/** An empty cell is a value that the frame does not have. */
type Cells = (number | '')[];

/** Refuses a name that promises another kind of file. With no extension it is CSV. */
export function measureFormatFor(path: string, asked?: string): 'csv' | 'json' {
  const named = extname(path).slice(1).toLowerCase();
  if (asked && asked !== named && (named === 'csv' || named === 'json')) {
    throw new SpecenvError(
      'bad-option',
      `cannot write ${path}: its name says ${named}, but \`trackFormat\` is ${asked}`,
    );
  }
  const format = asked ?? (named || 'csv');
  if (format === 'csv' || format === 'json') return format;
  throw new SpecenvError(
    'bad-option',
    `cannot write ${path}: pitch and formants go to .csv or .json`,
  );
}

function writeRows<Row>(
  path: string,
  format: string | undefined,
  batches: Batches<Row>,
  columns: string[],
  cellsOf: (row: Row) => Cells,
): Promise<void> {
  const json = measureFormatFor(path, format) === 'json';
  return writeOutput(path, async (sink) => {
    let rowCount = 0;
    const line = (row: Row): string =>
      json ? `${rowCount++ ? ',' : ''}\n${JSON.stringify(row)}` : `${cellsOf(row).join(',')}\n`;
    await sink.write(json ? '[' : `${columns.join(',')}\n`);
    for await (const rows of batches) await sink.write(rows.map(line).join(''));
    if (json) await sink.write('\n]\n');
  });
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export function writePitch(
  path: string,
  batches: Batches<PitchFrame>,
  format?: string,
): Promise<void> {
  return writeRows(path, format, batches, ['time', 'frequencyHz', 'periodicity'], (frame) => [
    rounded(frame.time, 7),
    frame.frequencyHz > 0 ? rounded(frame.frequencyHz, 3) : '',
    rounded(frame.periodicity, 4),
  ]);
}

export function writeFormants(
  path: string,
  batches: Batches<FormantFrame>,
  count: number,
  format?: string,
): Promise<void> {
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const columns = numbers.flatMap((n) => [`f${n}Hz`, `bandwidth${n}Hz`, `level${n}Db`]);
  return writeRows(path, format, batches, ['time', ...columns], ({ time, formants }) => [
    rounded(time, 7),
    ...numbers.flatMap((n): Cells => {
      if (n > formants.length) return ['', '', ''];
      const { frequencyHz, bandwidthHz, levelDb } = formants[n - 1];
      return [frequencyHz, bandwidthHz, levelDb].map((value) => rounded(value, 2));
    }),
  ]);
}
