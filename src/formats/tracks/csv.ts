// A track as one plain table, with a frame to a row, so that a spreadsheet or a data frame takes it
// as it is:
//
//   kind,sampleRate,lambda,time,gain,a1,a2,analysis
//
// The values are a1… (lpc), k1… (reflection), w1… (lsf), c0… (cepstrum, with no gain) or one column
// for each frequency of a curve, headed as "125 Hz". The settings of the analysis, if any, are JSON
// in the first row. Columns are found by name.

import { checkFrame, checkHeader } from '../../envelope/check.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  type Kind,
  type TrackHeader,
  type TrackSource,
} from '../../envelope/track.js';
import { inFile, shown } from '../../errors.js';
import type { ByteWriter } from '../byte-writer.js';
import {
  type DecimalMark,
  findDecimalMark,
  formatNumber,
  formatNumbers,
  isNumber,
  numberOnLine,
} from '../text/numbers.js';
import { quoteCell, type Row, rowOf, SEPARATORS, type Separator } from '../text/table.js';
import { type Line, refuseLine } from '../text/text.js';
import type { TrackEncoder } from './encoder.js';
import { frameOf, parseAnalysis, valuesIn } from './frame.js';
import type { TrackInputSettings } from './track-options.js';

const LETTERS = { lpc: 'a', reflection: 'k', lsf: 'w', cepstrum: 'c' };

const OURS = /^(?:kind|samplerate|lambda|time|gain|[akwc]\d+)$/;

/** How many lines of titles and comments may stand above the header. */
const HEADER_REACH = 50;

interface Heading extends Row {
  separator: Separator;
  /** The cells in lower case, without spaces or underscores. */
  names: string[];
  /** The last column of each name. */
  columns: Map<string, number>;
}

function refuseWidth(heading: Heading, line: number, width: number): never {
  return refuseLine(line, `it has ${width} cells under ${heading.cells.length} headings`);
}

function onLine({ line }: Row, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw inFile(`line ${line}`, error);
  }
}

function findHeading(lines: Iterable<Line>): Heading | undefined {
  let seen = 0;
  for (const line of lines) {
    if (seen++ > HEADER_REACH) break;
    if (!/time/i.test(line.text)) continue;
    for (const separator of SEPARATORS) {
      const row = rowOf(line, separator);
      const names = row.cells.map((cell) => cell.toLowerCase().replace(/[\s_]/g, ''));
      const others = ['kind', 'samplerate', 'a1', 'k1', 'w1', 'c0'];
      if (names.includes('time') && others.some((name) => names.includes(name)))
        return { ...row, separator, names, columns: new Map(names.map((name, i) => [name, i])) };
    }
  }
  return undefined;
}

export function isCsvTrack(lines: Iterable<Line>): boolean {
  return findHeading(lines) !== undefined;
}

function* rowsBelow(heading: Heading, lines: Iterable<Line>): Generator<Row> {
  for (const line of lines) {
    if (line.number <= heading.line) continue;
    const row = rowOf(line, heading.separator);
    const isRepeat = row.cells[0] === heading.cells[0] && row.cells[1] === heading.cells[1];
    if (row.isComment || isRepeat || !row.cells.some(isNumber)) continue;
    if (row.cells.length > heading.cells.length) refuseWidth(heading, row.line, row.cells.length);
    yield row;
  }
}

function columnOf(heading: Heading, name: string): number {
  return (
    heading.columns.get(name.toLowerCase()) ??
    refuseLine(heading.line, `a track's table needs a column headed ${shown(name)}`)
  );
}

function checkRepeats({ line, cells, names, columns }: Heading): void {
  const at = names.findIndex((name, i) => OURS.test(name) && columns.get(name) !== i);
  if (at >= 0) refuseLine(line, `two columns are headed ${shown(cells[at])}`);
}

/** The columns of the values, in their order, and a curve's frequencies. */
function valueColumns(heading: Heading, kind: Kind): { columns: number[]; frequencies?: number[] } {
  if (kind !== 'curve') {
    const letter = LETTERS[kind];
    const first = kind === 'cepstrum' ? 0 : 1;
    const numbered = heading.names.filter((name) => /^[akwc]\d+$/.test(name));
    return { columns: numbered.map((_, i) => columnOf(heading, `${letter}${first + i}`)) };
  }
  const points = heading.names.flatMap((name, column) => {
    const word = name.endsWith('hz') ? name.slice(0, -2) : '';
    // A spreadsheet leaves text as it is, so these keep their decimal points.
    const mark = word.includes(',') ? 'comma' : 'point';
    return isNumber(word) ? [{ column, hz: numberOnLine(word, heading.line, mark) }] : [];
  });
  points.sort((p, q) => p.hz - q.hz);
  return { columns: points.map((p) => p.column), frequencies: points.map((p) => p.hz) };
}

function markOf(heading: Heading, lines: Iterable<Line>): DecimalMark | undefined {
  const words: string[][] = [];
  for (const row of rowsBelow(heading, lines)) if (words.push(row.cells) === 100) break;
  const hasCommas = words.some((cells) =>
    cells.some((cell) => isNumber(cell) && cell.includes(',')),
  );
  return (
    findDecimalMark(words.flat()) ??
    (heading.separator[0] === ',' && !hasCommas ? 'point' : undefined)
  );
}

export function openCsvTrack(lines: Iterable<Line>, settings: TrackInputSettings): TrackSource {
  const heading = findHeading(lines) ?? refuseLine(1, "a track's table needs a header");
  checkRepeats(heading);
  const [first] = rowsBelow(heading, lines);
  if (!first) refuseLine(heading.line, 'no frames follow the header');
  const mark = settings.decimalMark ?? markOf(heading, lines);
  const numberIn = (row: Row, column: number): number => {
    if (!row.cells[column]) refuseLine(row.line, `${shown(heading.cells[column])} has no value`);
    return numberOnLine(row.cells[column], row.line, mark);
  };

  const kindColumn = columnOf(heading, 'kind');
  const rateColumn = columnOf(heading, 'sampleRate');
  const timeColumn = columnOf(heading, 'time');
  const lambdaColumn = heading.names.indexOf('lambda');
  const header: TrackHeader = {
    kind: first.cells[kindColumn]?.toLowerCase() as Kind,
    sampleRate: numberIn(first, rateColumn),
    lambda: first.cells[lambdaColumn] ? numberIn(first, lambdaColumn) : 0,
    analysis: parseAnalysis(first.cells[heading.names.indexOf('analysis')]),
  };
  const { kind } = header;
  onLine(first, () => checkHeader({ ...header, frequencies: [0] }));
  const { columns, frequencies } = valueColumns(heading, kind);
  header.frequencies = frequencies;
  onLine(heading, () => checkHeader(header));
  const gainColumn = isAllPole(kind) ? columnOf(heading, 'gain') : -1;

  function checkSameTrack(row: Row): void {
    for (const column of [kindColumn, rateColumn, lambdaColumn]) {
      const [cell, above] = [row.cells[column], first.cells[column]];
      if (!cell || cell.toLowerCase() === above?.toLowerCase()) continue;
      if (column !== kindColumn && above && numberIn(row, column) === numberIn(first, column))
        continue;
      refuseLine(row.line, `${shown(heading.cells[column])} must be the same in every row`);
    }
  }

  const width = columns.reduce((most, column) => Math.max(most, column + 1), 0);
  function* read(): Generator<Frame> {
    let [index, previousTime] = [0, -Infinity];
    for (const row of rowsBelow(heading, lines)) {
      checkSameTrack(row);
      // A frame of lower order leaves its last cells empty. A row without them has been cut short.
      if (row.width < width) refuseWidth(heading, row.line, row.width);
      const size = frequencies?.length ?? columns.findLastIndex((column) => row.cells[column]) + 1;
      const values = columns.slice(0, size).map((column) => numberIn(row, column));
      const gain = gainColumn < 0 ? 1 : numberIn(row, gainColumn);
      const frame = frameOf(kind, numberIn(row, timeColumn), gain, values);
      onLine(row, () => checkFrame(header, frame, index++, previousTime));
      previousTime = frame.time;
      yield frame;
    }
  }
  return { ...headerOf(header), frames: { [Symbol.iterator]: read } };
}

/** `size` is the most values that any frame has. */
export function csvEncoder(out: ByteWriter, header: TrackHeader, size: number): TrackEncoder {
  const { kind, sampleRate, lambda = 0, frequencies = [], analysis } = header;
  const names = Array.from({ length: size }, (_, i) =>
    kind === 'curve'
      ? `${formatNumber(frequencies[i])} Hz`
      : `${LETTERS[kind]}${kind === 'cepstrum' ? i : i + 1}`,
  );
  const headings = ['kind', 'sampleRate', 'lambda', 'time'].concat(
    isAllPole(kind) ? ['gain'] : [],
    names,
    analysis ? ['analysis'] : [],
  );
  const lead = `${kind},${sampleRate},${formatNumber(lambda)},`;
  out.text(`${headings.join(',')}\n`);
  return {
    frame(frame, index) {
      const values = valuesIn(kind, frame);
      const cells = [formatNumber(frame.time)];
      if (isAllPole(kind)) cells.push(formatNumber((frame as AllPoleFrame).gain));
      if (values.length > 0) cells.push(formatNumbers(values));
      const settings = analysis && index === 0 ? quoteCell(JSON.stringify(analysis)) : '';
      const padding = ','.repeat(size - values.length + (analysis ? 1 : 0));
      out.text(`${lead}${cells.join(',')}${padding}${settings}\n`);
    },
  };
}
