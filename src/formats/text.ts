// Bytes to text, however they were saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order
// mark. Anything else is read as Windows-1252; digits and signs are the same in every code page.
import { SpecenvError } from '../errors.js';
import { MAX_TEXT_BYTES } from '../limits.js';
import { viewOf } from './audio/bytes.js';

export function checkTextSize(byteCount: number): void {
  if (byteCount <= MAX_TEXT_BYTES) return;
  throw new SpecenvError(
    'limit',
    `text files are limited to ${MAX_TEXT_BYTES / 2 ** 20} MiB; keep a long track as SDIF (.sdif)`,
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

/** Whether most characters at the start are ASCII in two bytes, with the zero at `high`. */
function isWide(bytes: Uint8Array, high: 0 | 1): boolean {
  const length = Math.min(bytes.length, 512) & ~1;
  let count = 0;
  for (let at = 0; at < length; at += 2) if (!bytes[at + high] && bytes[at + 1 - high]) count++;
  return count > length / 4;
}

function decodeBytes(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (a && c === 0 && d === 0 && (b === 0 || b === 0xfe)) return decodeUtf32(bytes, true);
  if (d && a === 0 && b === 0 && (c === 0 || c === 0xfe)) return decodeUtf32(bytes, false);
  if ((a === 0xff && b === 0xfe) || isWide(bytes, 1))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || isWide(bytes, 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = a === 0xef && b === 0xbb && c === 0xbf;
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

export interface Line {
  /** Counted from 1, as an editor shows it. */
  number: number;
  text: string;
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

export function isComment(line: string): boolean {
  return /^[\s"]*(?:[#*%!]|\/\/)/.test(line);
}
