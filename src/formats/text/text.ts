// Bytes to text, however they were saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order
// mark. Anything else is read as Windows-1252; digits and signs are the same in every code page.
import { SpecenvError, shown } from '../../errors.js';
import { MAX_TEXT_BYTES } from '../../limits.js';
import { viewOf } from '../audio/bytes.js';
import { HEAD_BYTES } from '../file-bytes.js';

export function checkTextSize(byteCount: number): void {
  if (byteCount <= MAX_TEXT_BYTES) return;
  throw new SpecenvError(
    'limit',
    `text is limited to ${MAX_TEXT_BYTES / 2 ** 20} MiB, except in the files of a track or a voice, as UTF-8`,
  );
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  const units = new Uint8Array(2 * (bytes.length >> 2));
  for (let i = 0; i < units.length; i += 2) {
    const unit = Math.min(view.getUint32(2 * i, littleEndian), 0xfffd);
    const isMark = view.getUint32(2 * i, littleEndian) === 0xfeff;
    units[i] = isMark ? 0x20 : unit;
    units[i + 1] = isMark ? 0 : unit >> 8;
  }
  return new TextDecoder('utf-16le').decode(units);
}

/** Whether the text opens with a byte-order mark, or mostly with ASCII, in units of this layout. */
function isWide(bytes: Uint8Array, width: 2 | 4, littleEndian: boolean): boolean {
  const view = viewOf(bytes);
  const units = Array.from({ length: Math.min(256, Math.floor(bytes.length / width)) }, (_, i) =>
    width === 2 ? view.getUint16(2 * i, littleEndian) : view.getUint32(4 * i, littleEndian),
  );
  const ascii = units.filter((unit) => unit > 0 && unit < 0x80);
  return units[0] === 0xfeff || ascii.length > units.length / 2;
}

function decodeBytes(bytes: Uint8Array): string {
  if (isWide(bytes, 4, true)) return decodeUtf32(bytes, true);
  if (isWide(bytes, 4, false)) return decodeUtf32(bytes, false);
  if (isWide(bytes, 2, true)) return new TextDecoder('utf-16le').decode(bytes);
  if (isWide(bytes, 2, false)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder(marked ? 'utf-8' : 'windows-1252').decode(bytes);
  }
}

/** The text of a file, without its byte-order mark or the padding that some writers end it with. */
export function decodeText(data: string | Uint8Array): string {
  checkTextSize(data.length);
  const text = typeof data === 'string' ? data : decodeBytes(data);
  let start = 0;
  let end = text.length;
  while (text[start] === '\ufeff') start++;
  while (end > start && (text[end - 1] === '\x1a' || text[end - 1] === '\0')) end--;
  return text.slice(start, end);
}

export function checkFileData(data: string | Uint8Array): void {
  if (typeof data === 'string' || ArrayBuffer.isView(data)) return;
  throw new SpecenvError('bad-file', `a file must be text or a Uint8Array, not ${shown(data)}`);
}

/** Whether a file that begins so is text. */
export function isText(head: Uint8Array): boolean {
  const start = decodeText(head.subarray(0, HEAD_BYTES));
  return Array.from(start).every((letter) => letter >= ' ' || /\s/.test(letter));
}

/** The text of a file that has to be text. `what` names what is wanted, to follow "not". */
export function textOfFile(data: string | Uint8Array, what: string): string {
  if (typeof data === 'string' || isText(data)) return decodeText(data);
  throw new SpecenvError('unsupported-format', `not ${what}: it is not text`);
}

/** Pieces of UTF-8 as one string, which cannot be as long as a file can. */
export function textOfBytes(pieces: Iterable<Uint8Array>): string {
  const decoder = new TextDecoder();
  let text = '';
  for (const piece of pieces) {
    text += decoder.decode(piece, { stream: true });
    checkTextSize(text.length);
  }
  return text;
}

export interface Line {
  /** Counted from 1, as an editor shows it. */
  number: number;
  text: string;
}

export function refuseLine(line: number, message: string): never {
  throw new SpecenvError('bad-file', `line ${line}: ${message}`);
}

/** The lines that are not blank, with any kind of line ending. */
export function* linesOf(text: string): Generator<Line> {
  const ending = /\r{0,2}\n|[\r\u0085\u2028]/g;
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = ending.exec(text);
    const line = text.slice(start, found?.index);
    if (/\S/.test(line)) yield { number, text: line };
    start = found ? ending.lastIndex : text.length;
  }
}

/** A spreadsheet's errors begin as comments do, but stand where a number should be. */
const CELL_ERROR = /^[\s"]*#(?:N\/A|[A-Z/0]+[!?])["\s]*(?:[,;\t]|$)/;

export function isComment(line: string): boolean {
  return /^[\s"]*(?:[#%!]|```|\/\/|\*(?!\*\w))/.test(line) && !CELL_ERROR.test(line);
}
