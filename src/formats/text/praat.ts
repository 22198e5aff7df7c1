// Praat's files. An object is its class and then its numbers in a fixed order, in one of three
// layouts: long text, where labels stand between them; short text; or big-endian binary.
import { SpecenvError, shown } from '../../errors.js';
import { tagAt, viewOf } from '../audio/bytes.js';
import { readNumber } from './numbers.js';
import { linesOf } from './text.js';

/** An object whose numbers are taken one by one. */
export interface PraatObject {
  /** Such as PitchTier, without its version. */
  className: string;
  /** NaN where Praat has "undefined". */
  real(): number;
  /** A whole number, which a binary file holds in so many bytes. */
  count(bytes: 2 | 4): number;
}

const TEXT_HEAD = /^[^\n\r]*?"ooTextFile[^"]*"\s*(?:Object class\s*=\s*)?"([A-Za-z]\w*)[^"\n\r]*"/m;
const BINARY_HEAD = 'ooBinaryFile';

/** How far into a file its class may be, below titles and comments. */
const HEAD_REACH = 4096;

function refuseEnd(className: string): never {
  throw new SpecenvError('bad-file', `the Praat ${className} is cut short`);
}

function* numbersIn(text: string, start: number): Generator<number> {
  const above = text.slice(0, start).split(/\r\n?|\n/).length - 1;
  for (const { number, text: line } of linesOf(text.slice(start))) {
    // A label may hold an index in brackets. A remark follows an exclamation mark.
    const words = line.replace(/!.*|^\s*#.*|\[[^\]]*\]/g, ' ').split(/[\s=]+/);
    const labelled = line.includes('=') ? words.findLastIndex(Boolean) : -1;
    for (const [i, word] of words.entries()) {
      if (word === '--undefined--') yield NaN;
      else if (i === labelled || /^[-−+.]?\d/.test(word)) yield numberIn(word, above + number);
    }
  }
}

function numberIn(word: string, line: number): number {
  // Praat never groups thousands, so a comma can only be a decimal mark put there afterwards.
  const value = readNumber(word, word.includes(',') ? 'comma' : 'point');
  if (!Number.isNaN(value)) return value;
  throw new SpecenvError('bad-file', `line ${line}: ${shown(word)} is not a finite number`);
}

function checkedCount(value: number, className: string): number {
  if (Number.isInteger(value) && value >= 0) return value;
  throw new SpecenvError('bad-file', `the Praat ${className} is damaged: ${value} is no count`);
}

/** The object in a text file of Praat's, if it is one. */
export function praatInText(text: string): PraatObject | undefined {
  const head = TEXT_HEAD.exec(text.slice(0, HEAD_REACH));
  if (!head) return undefined;
  const className = head[1];
  const numbers = numbersIn(text, head.index + head[0].length);
  const real = (): number => numbers.next().value ?? refuseEnd(className);
  return { className, real, count: () => checkedCount(real(), className) };
}

export function isBinaryPraat(head: Uint8Array): boolean {
  return tagAt(head, 0, BINARY_HEAD.length) === BINARY_HEAD;
}

export function praatInBytes(bytes: Uint8Array): PraatObject {
  const nameLength = bytes[BINARY_HEAD.length] ?? 0;
  const [className] = /^\w*/.exec(tagAt(bytes, BINARY_HEAD.length + 1, nameLength)) as string[];
  const view = viewOf(bytes);
  let at = BINARY_HEAD.length + 1 + nameLength;
  function advance(size: number): number {
    at += size;
    return at > bytes.length ? refuseEnd(className) : at - size;
  }
  return {
    className,
    real: () => view.getFloat64(advance(8)),
    count: (size) =>
      checkedCount(size === 2 ? view.getInt16(advance(2)) : view.getInt32(advance(4)), className),
  };
}

/** The head of an object that is sampled evenly: how many frames it has, and where each lies. */
export function readSampling(object: PraatObject): {
  end: number;
  count: number;
  placeOf(index: number): number;
} {
  const [, end] = [object.real(), object.real()];
  const count = object.count(4);
  const [step, first] = [object.real(), object.real()];
  return { end, count, placeOf: (index) => first + index * step };
}

/** The points of a PitchTier, an IntensityTier or any other tier of numbers. */
export function readTier(object: PraatObject): { time: number; value: number }[] {
  object.real();
  object.real();
  const points = [];
  for (let left = object.count(4); left > 0; left--)
    points.push({ time: object.real(), value: object.real() });
  return points;
}
