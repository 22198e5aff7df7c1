// Numbers as text. They are written in the fewest digits that read back exactly, and read as people
// and programs spell them: either decimal mark, grouped thousands, typographic minus signs, and
// exponents as 1e-3, 1E-003, 1D-3 or 1×10^-3.
import { SpecenvError, shown } from '../../errors.js';

export type DecimalMark = 'point' | 'comma';

export function formatNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Finite numbers between commas. */
export function formatNumbers(values: readonly number[]): string {
  const plain = Array.isArray(values) && !values.some((value) => Object.is(value, -0));
  return plain ? JSON.stringify(values).slice(1, -1) : Array.from(values, formatNumber).join(',');
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 400;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d+)?$/,
};

/** The finite number that a word spells with the given decimal mark, or NaN. */
export function readNumber(word: string, mark: DecimalMark): number {
  if (word.length > LONGEST_NUMBER) return NaN;
  let plain = word;
  if (mark === 'comma' || !PLAIN.test(word)) {
    plain = word
      .normalize('NFKC')
      .trim()
      .replace(/[−–—‐]/g, '-')
      .replace(/^([+-])\s+/, '$1')
      .replace(/\s*(?:[de]|[x×*·]\s*10\s*(?:\^|\*\*|(?=-)))\s*([+-]?\d+)$/i, 'e$1');
    if (GROUPED[mark].test(plain))
      plain = plain.replace(mark === 'point' ? /[,'’\s]/g : /[.'’\s]/g, '');
    if (mark === 'comma') plain = plain.includes('.') ? '' : plain.replace(',', '.');
    if (!PLAIN.test(plain)) return NaN;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : NaN;
}

export function isNumber(word: string): boolean {
  return !Number.isNaN(readNumber(word, 'point')) || !Number.isNaN(readNumber(word, 'comma'));
}

/** The one decimal mark that a word can be read with, if it can be read with only one. */
export function markShownBy(word: string): DecimalMark | undefined {
  if (!/[.,]/.test(word)) return undefined;
  const byPoint = !Number.isNaN(readNumber(word, 'point'));
  if (byPoint === !Number.isNaN(readNumber(word, 'comma'))) return undefined;
  return byPoint ? 'point' : 'comma';
}

/** The decimal mark of a file, if some of its words show one and none shows the other. */
export function findDecimalMark(words: Iterable<string>): DecimalMark | undefined {
  let found: DecimalMark | undefined;
  for (const word of words) {
    if (found && !word.includes(found === 'point' ? ',' : '.')) continue;
    const mark = markShownBy(word);
    if (mark && found && mark !== found) return undefined;
    found ??= mark;
  }
  return found;
}

/**
 * The number that a word on some line spells. With no `mark` it may use either, so long as that
 * leaves no doubt: 1,234 does.
 */
export function numberOnLine(word: string, line: number, mark: DecimalMark | undefined): number {
  const value = readNumber(word, mark ?? markShownBy(word) ?? 'point');
  if (Number.isNaN(value)) {
    const hint = isNumber(word) ? ` with a decimal ${mark}` : '';
    throw new SpecenvError(
      'bad-file',
      `line ${line}: ${shown(word)} is not a finite number${hint}`,
    );
  }
  const other = mark || markShownBy(word) ? value : readNumber(word, 'comma');
  if (other === value) return value;
  throw new SpecenvError(
    'bad-file',
    `line ${line}: ${shown(word)} may mean ${value} or ${other}; set \`decimalMark\` to point or comma`,
  );
}
