// JSON that is too long to be one string. One pass finds where each value lies. The long lists stay
// in the file, and each of their items is parsed as a walk comes to it.
import { SpecenvError } from '../../errors.js';
import { type FileBytes, withOwnWindow } from '../file-bytes.js';
import { checkTextSize } from './text.js';

const SCAN_BYTES = 2 ** 12;
const [QUOTE, BACKSLASH, COMMA, COLON] = [0x22, 0x5c, 0x2c, 0x3a];
const [LIST, LIST_END, OBJECT, OBJECT_END] = [0x5b, 0x5d, 0x7b, 0x7d];

/** The fields that grow with a sound's length, and the objects that hold them. */
const LONG_LISTS = ['frames', 'pitch'];
const LONG_OBJECTS = ['envelope', 'aperiodicity'];

class Scanner {
  private readonly decoder = new TextDecoder();

  constructor(
    private readonly source: FileBytes,
    public at: number,
  ) {}

  refuse(reason: string): never {
    const fault = this.at < this.source.size ? reason : 'it is cut short';
    throw new SpecenvError('bad-file', `byte ${this.at}: not valid JSON: ${fault}`);
  }

  /** The next byte that is not white space, or −1 at the end. */
  peek(): number {
    for (; this.at < this.source.size; this.at++) {
      const [byte] = this.source.read(this.at, 1);
      if (byte !== 0x20 && (byte < 9 || byte > 13)) return byte;
    }
    return -1;
  }

  take(byte: number): void {
    if (this.peek() !== byte) this.refuse(`"${String.fromCharCode(byte)}" should be here`);
    this.at++;
  }

  /** Stops once before each item, up to the closing bracket. */
  *items(open: number, close: number): Generator<void> {
    this.take(open);
    for (let first = true; this.peek() !== close; first = false) {
      if (!first) this.take(COMMA);
      yield;
    }
    this.at++;
  }

  /** Moves to the comma, colon or bracket that follows a value. */
  skip(): void {
    let [depth, isQuoted, isEscaped] = [0, false, false];
    while (this.at < this.source.size) {
      const bytes = this.source.read(this.at, Math.min(SCAN_BYTES, this.source.size - this.at));
      for (let i = 0; i < bytes.length; i++) {
        const byte = bytes[i];
        if (isQuoted) {
          isQuoted = isEscaped || byte !== QUOTE;
          isEscaped = !isEscaped && byte === BACKSLASH;
        } else if (byte === QUOTE) isQuoted = true;
        else if (byte === LIST || byte === OBJECT) depth++;
        else if (
          byte === LIST_END || byte === OBJECT_END
            ? depth-- === 0
            : depth === 0 && (byte === COMMA || byte === COLON)
        ) {
          this.at += i;
          return;
        }
      }
      this.at += bytes.length;
    }
    this.refuse('');
  }

  value(): unknown {
    const start = this.at;
    this.skip();
    checkTextSize(this.at - start);
    try {
      return JSON.parse(this.decoder.decode(this.source.read(start, this.at - start)));
    } catch (error) {
      this.at = start;
      return this.refuse(
        (error as Error).message.replace(/( in JSON)? at position.*|, \.*".*/s, ''),
      );
    }
  }
}

/** A list that stays in its file. */
export class LongList {
  constructor(
    private readonly source: FileBytes,
    private readonly start: number,
  ) {}

  *map<Item>(change: (item: Item) => Item): Generator<Item> {
    const scanner = new Scanner(withOwnWindow(this.source), this.start);
    for (const _ of scanner.items(LIST, LIST_END)) yield change(scanner.value() as Item);
  }
}

function objectAt(scanner: Scanner, source: FileBytes, depth: number): Record<string, unknown> {
  const fields: [string, unknown][] = [];
  for (const _ of scanner.items(OBJECT, OBJECT_END)) {
    const name = String(scanner.value());
    scanner.take(COLON);
    const first = scanner.peek();
    if (first === LIST && LONG_LISTS.includes(name)) {
      fields.push([name, new LongList(source, scanner.at)]);
      scanner.skip();
    } else if (first === OBJECT && depth === 0 && LONG_OBJECTS.includes(name))
      fields.push([name, objectAt(scanner, source, 1)]);
    else fields.push([name, scanner.value()]);
  }
  return Object.fromEntries(fields);
}

/** The object in a file of UTF-8, with a `LongList` for each list of frames. */
export function openLongJson(source: FileBytes): Record<string, unknown> {
  const hasMark = source.read(0, 1)[0] === 0xef;
  const scanner = new Scanner(withOwnWindow(source), hasMark ? 3 : 0);
  const file = objectAt(scanner, source, 0);
  if (scanner.peek() >= 0) scanner.refuse('more follows its end');
  return file;
}
