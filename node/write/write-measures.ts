// Pitch and formants as a CSV table with a frame to a row, or as a JSON list of frames.

import { extname } from 'node:path';
import type { FormantFrame } from '../../analysis/formants/formants.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { SpecenvError } from '../../src/errors.js';
import { DecimalWriter } from '../../src/formats/text/decimal-writer.js';
import { writeOutput } from './output.js';

type Batches<Row> = AsyncIterable<Row[]> | Iterable<Row[]>;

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

/** How one kind of frame is written. In CSV, an empty cell is a value that it does not have. */
interface Form<Row> {
  columns: string[];
  csv(row: Row, out: DecimalWriter): void;
  json(row: Row, out: DecimalWriter): void;
}

function writeRows<Row>(
  path: string,
  format: string | undefined,
  batches: Batches<Row>,
  form: Form<Row>,
): Promise<void> {
  const json = measureFormatFor(path, format) === 'json';
  return writeOutput(path, async (sink) => {
    const out = new DecimalWriter();
    let rowCount = 0;
    const add = (row: Row): void => {
      out.text(json && rowCount++ > 0 ? ',\n' : '\n');
      if (json) form.json(row, out);
      else form.csv(row, out);
    };
    out.text(json ? '[' : form.columns.join(','));
    for await (const rows of batches) {
      rows.forEach(add);
      await sink.write(out.take());
    }
    out.text(json ? '\n]\n' : '\n');
    await sink.write(out.take());
  });
}

/** Writes batches of pitch frames as they come. */
export function writePitch(
  path: string,
  batches: Batches<PitchFrame>,
  format?: string,
): Promise<void> {
  return writeRows(path, format, batches, {
    columns: ['time', 'frequencyHz', 'periodicity'],
    csv({ time, frequencyHz, periodicity }, out) {
      out.rounded(time, 7);
      out.text(',');
      if (frequencyHz > 0) out.rounded(frequencyHz, 3);
      out.text(',');
      out.rounded(periodicity, 4);
    },
    json: (frame, out) => out.text(JSON.stringify(frame)),
  });
}

/** Writes batches of formant frames as they come. A table has columns for `count` formants. */
export function writeFormants(
  path: string,
  batches: Batches<FormantFrame>,
  count: number,
  format?: string,
): Promise<void> {
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  return writeRows(path, format, batches, {
    columns: ['time', ...numbers.flatMap((n) => [`f${n}Hz`, `bandwidth${n}Hz`, `level${n}Db`])],
    csv({ time, formants }, out) {
      out.rounded(time, 7);
      for (const { frequencyHz, bandwidthHz, levelDb } of formants) {
        out.text(',');
        out.rounded(frequencyHz, 2);
        out.text(',');
        out.rounded(bandwidthHz, 2);
        out.text(',');
        out.rounded(levelDb, 2);
      }
      out.text(',,,'.repeat(count - formants.length));
    },
    json({ time, formants }, out) {
      out.text('{"time":');
      out.exact(time);
      out.text(',"formants":[');
      for (let i = 0; i < formants.length; i++) {
        out.text(i > 0 ? '},{"frequencyHz":' : '{"frequencyHz":');
        out.exact(formants[i].frequencyHz);
        out.text(',"bandwidthHz":');
        out.exact(formants[i].bandwidthHz);
        out.text(',"levelDb":');
        out.exact(formants[i].levelDb);
      }
      out.text(formants.length > 0 ? '}]}' : ']}');
    },
  });
}
