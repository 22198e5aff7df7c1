// Ogg's pages (RFC 3533): "OggS", flags, the count of samples so far, a serial and a page number, a
// CRC-32 and a table of segment sizes. A packet ends with its first segment of under 255 bytes.
import type { ByteReader } from '../../byte-reader.js';
import { concat, tagAt, utf8, viewOf } from '../../bytes.js';
import { findFrames } from '../compressed.js';
import { crcOf, crcTable } from '../crc.js';

const CRC_32 = /* @__PURE__ */ crcTable(0x04c11db7, 32);
const FULL = 255;
const LONGEST_PAGE = 27 + FULL + FULL * FULL;
const CONTINUES = 1;
const FIRST = 2;
const LAST = 4;

export interface Page {
  /** Those that end on this page. */
  packets: Uint8Array[];
  /** The samples up to the end of the last of them, or −1. */
  granule: number;
  first: boolean;
  last: boolean;
}

export interface FoundPage extends Page {
  serial: number;
  /** Whether bytes that are no page came just before. */
  afterDamage: boolean;
  /** Whether those did, or pages are missing. */
  afterGap: boolean;
}

function measurePage(bytes: Uint8Array): number {
  if (bytes.length < 27 || tagAt(bytes, 0) !== 'OggS') return 0;
  const body = 27 + bytes[26];
  const end = bytes.subarray(27, body).reduce((sum, size) => sum + size, body);
  if (end > bytes.length) return 0;
  // The CRC is taken with its own place set to zero.
  const before = crcOf(CRC_32, new Uint8Array(4), 0, 4, crcOf(CRC_32, bytes, 0, 22));
  return crcOf(CRC_32, bytes, 26, end, before) === viewOf(bytes).getInt32(22, true) ? end : 0;
}

/** A packet whose start is missing is left out. */
export async function* readPages(reader: ByteReader): AsyncGenerator<FoundPage> {
  let parts: Uint8Array[] = [];
  let expected = 0;
  for await (const frame of findFrames(reader, 0x4f, LONGEST_PAGE, measurePage)) {
    const bytes = frame.bytes.slice();
    const view = viewOf(bytes);
    const first = (bytes[5] & FIRST) !== 0;
    const afterGap = frame.afterGap || (!first && view.getUint32(18, true) !== expected);
    expected = view.getUint32(18, true) + 1;
    if (afterGap || !(bytes[5] & CONTINUES)) parts = [];
    let headless = (bytes[5] & CONTINUES) !== 0 && parts.length === 0;
    const packets: Uint8Array[] = [];
    let start = 27 + bytes[26];
    let end = start;
    for (const size of bytes.subarray(27, start)) {
      end += size;
      if (size === FULL) continue;
      const part = bytes.subarray(start, end);
      if (!headless) packets.push(parts.length ? concat([...parts, part]) : part);
      [parts, start, headless] = [[], end, false];
    }
    if (end > start && !headless) parts.push(bytes.subarray(start, end));
    const granule = Number(view.getBigInt64(6, true));
    const last = (bytes[5] & LAST) !== 0;
    const serial = view.getUint32(14, true);
    yield { packets, granule, first, last, serial, afterGap, afterDamage: frame.afterGap };
  }
}

export class PageWriter {
  private number = 0;

  constructor(private readonly serial: number) {}

  /** One page, or several where the packets need them. */
  write({ packets, granule, first, last }: Page): Uint8Array {
    const sizes = packets.flatMap(({ length }) => [
      ...Array(Math.floor(length / FULL)).fill(FULL),
      length % FULL,
    ]);
    const body = concat(packets);
    const pages: Uint8Array[] = [];
    for (let from = 0, at = 0; from === 0 || from < sizes.length; from += FULL) {
      const table = Uint8Array.from(sizes.slice(from, from + FULL));
      const byteCount = table.reduce((sum, size) => sum + size, 0);
      const page = concat([
        utf8('OggS'),
        new Uint8Array(23),
        table,
        body.subarray(at, at + byteCount),
      ]);
      at += byteCount;
      const ends = from + FULL >= sizes.length;
      page[5] =
        (sizes[from - 1] === FULL ? CONTINUES : 0) |
        (first && from === 0 ? FIRST : 0) |
        (last && ends ? LAST : 0);
      page[26] = table.length;
      const view = viewOf(page);
      view.setBigInt64(6, BigInt(ends ? granule : -1), true);
      view.setUint32(14, this.serial, true);
      view.setUint32(18, this.number++, true);
      view.setInt32(22, crcOf(CRC_32, page, 0, page.length), true);
      pages.push(page);
    }
    return concat(pages);
  }
}
