// Which two columns of a table are a curve's frequency and level, and whether it is a curve at all.
import { SpecenvError, shown } from '../../errors.js';
import type { NumberTable } from '../text/number-table.js';
import type { TrackInputSettings } from '../tracks/track-options.js';
import { HERTZ, namesOtherUnit } from './frequency-unit.js';

export const FREQUENCY = /fre[qck]|fréq|hz\b|hertz|^f$/i;
/** In order of preference. AutoEq's `raw` is the fault that its `equalization` corrects. */
const LEVELS = [
  /^equali[sz]ation\b/i,
  /(?<![a-z])db|decibel/i,
  /level|gain|amp|mag|spl|lin|raw|pegel|niveau/i,
];
const NO_LEVEL = /phas|deg|°|\brad|delay|coher|index|^(?:|#|no\.?|n|id|band|point)$/i;

const TIME = /^(?:time|t$|seconds?$)/i;
const FORMANT = /^f1(?:[\W_]*hz\W*)?$/i;
const BAND_WIDTH = /^(?:q|bw\b.*|bandwidth.*|q.?factor)$/i;

export function refuseCurve(reason: string): never {
  throw new SpecenvError(
    'unsupported-format',
    `not a track (JSON, CSV, SDIF), a filter file or rows of frequency and level: ${reason}`,
  );
}

/** What the headings show a table to be, if that is not a curve. */
function otherTable({ header, numeric }: NumberTable): string | undefined {
  const has = (pattern: RegExp): boolean => header.some((name) => pattern.test(name));
  if (has(FORMANT)) return 'formants over time, which hold no envelope';
  if (has(BAND_WIDTH))
    return 'parametric bands; write each as "Filter: ON PK Fc 1000 Hz Gain -3 dB Q 1.4"';
  // A measurement of levels may stamp each row with the time.
  if (!TIME.test(header[numeric[0]] ?? '') || (has(FREQUENCY) && has(LEVELS[1]))) return undefined;
  return 'values over time, such as the pitch that vocode takes as `melody`';
}

export function isAutoEq(header: string[]): boolean {
  const names = header.map((name) => name.toLowerCase().split(' ')[0]);
  return names.includes('frequency') && (names.includes('raw') || names.includes('equalization'));
}

function askedColumn(
  { header, numeric }: NumberTable,
  asked: string | number,
  not: number,
): number {
  const lower = header.map((name) => name.toLowerCase());
  const word = String(asked).toLowerCase();
  const starting = lower.flatMap((name, column) => (name.startsWith(word) ? [column] : []));
  const named = lower.includes(word) || starting.length !== 1 ? lower.indexOf(word) : starting[0];
  const column = typeof asked === 'number' ? asked - 1 : named;
  if (column !== not && numeric.includes(column)) return column;
  const choices = numeric.filter((each) => each !== not).map((each) => header[each] || each + 1);
  throw new SpecenvError(
    'bad-option',
    `\`curveColumn\` must be a column of levels, one of ${choices.slice(0, 12).map(shown).join(', ')}, not ${shown(asked)}`,
  );
}

/** The frequency's column and the level's. Any doubt is told. */
export function findCurveColumns(
  table: NumberTable,
  settings: TrackInputSettings,
): [number, number] {
  const { header, numeric } = table;
  const { curveColumn, onWarning } = settings;
  const headed = (pattern: RegExp, columns: number[]): number | undefined =>
    columns.find((column) => pattern.test(header[column] ?? ''));
  const inOtherUnits = numeric.filter(
    (column) => namesOtherUnit(header[column] ?? '') && !LEVELS[1].test(header[column]),
  );
  const first = headed(FREQUENCY, numeric) ?? inOtherUnits.at(0);
  // A table may give each frequency twice, as in Bark and in Hz.
  const named = inOtherUnits.some((column) => column === first)
    ? (headed(HERTZ, numeric) ?? first)
    : first;
  const other = curveColumn === undefined && otherTable(table);
  if (other) refuseCurve(`it lists ${other}`);
  const frequency = named ?? numeric[0];
  if (curveColumn !== undefined) return [frequency, askedColumn(table, curveColumn, frequency)];

  const others = numeric.filter((column) => column !== frequency);
  const possible = others.filter(
    (column) => !NO_LEVEL.test(header[column] ?? 'level') || LEVELS[1].test(header[column]),
  );
  if (possible.length === 0 && others.every((column) => header[column]))
    refuseCurve(`none of its columns, ${shown(header)}, holds levels`);
  const columns = possible.length > 0 ? possible : others;
  const level =
    LEVELS.map((pattern) => headed(pattern, columns)).find((column) => column !== undefined) ??
    columns.find((column) => column > frequency) ??
    columns[columns.length - 1];
  const isUnnamed =
    named === undefined && header.length === numeric.length && !LEVELS[1].test(header[level]);
  if (columns.length > 1 || isUnnamed) {
    const nameOf = (column: number): string =>
      header[column] ? shown(header[column]) : `column ${column + 1}`;
    const lead = named === undefined ? `${nameOf(frequency)} is taken as the frequency and ` : '';
    const advice =
      columns.length > 1
        ? `, of ${columns.length} that could be; \`curveColumn\` picks another`
        : '';
    onWarning({
      code: 'assumed',
      message: `${lead}${nameOf(level)} is taken as the level${advice}`,
    });
  }
  return [frequency, level];
}
