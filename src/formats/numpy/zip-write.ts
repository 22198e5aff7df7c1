// A ZIP archive of stored members, written in one pass. Each member's size and checksum follow its
// data, and sizes have 64 bits throughout, as in NumPy's own archives.
import { concat, uint, utf8 } from '../audio/bytes.js';
import { crc32 } from './crc.js';

const ZIP64_VERSION = 45;
const SIZES_FOLLOW = 8;
const JANUARY_1980 = 33;
const SEE_EXTRA = 0xffff_ffff;

/** Little-endian fields, each as its width and value. */
function fields(signature: string, ...pairs: [number, number][]): Uint8Array {
  return concat([utf8(signature), ...pairs.map(([width, value]) => uint(width, value))]);
}

/** What the two headers of a member have in common, and then its name and 64-bit numbers. */
function describe(name: string, crc: number, wide: number[]): [Uint8Array, Uint8Array] {
  const extra = concat([uint(2, 1), uint(2, 8 * wide.length), ...wide.map((n) => uint(8, n))]);
  const kind = fields('', [2, ZIP64_VERSION], [2, SIZES_FOLLOW], [4, 0], [2, JANUARY_1980]);
  const sizes = fields('', [4, crc], [4, SEE_EXTRA], [4, SEE_EXTRA]);
  const lengths = fields('', [2, name.length], [2, extra.length]);
  return [concat([kind, sizes, lengths]), concat([utf8(name), extra])];
}

/** A member's content is asked for only when those before it have been written. */
export function* zipped(members: Iterable<[string, Iterable<Uint8Array>]>): Generator<Uint8Array> {
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const [name, pieces] of members) {
    const header = concat([utf8('PK\x03\x04'), ...describe(name, 0, [0, 0])]);
    yield header;
    let [size, crc] = [0, 0];
    for (const piece of pieces) {
      size += piece.length;
      crc = crc32(piece, crc);
      yield piece;
    }
    const trailer = fields('PK\x07\x08', [4, crc], [8, size], [8, size]);
    yield trailer;
    const [common, named] = describe(name, crc, [size, size, offset]);
    const place = fields('', [10, 0], [4, SEE_EXTRA]);
    directory.push(concat([fields('PK\x01\x02', [2, ZIP64_VERSION]), common, place, named]));
    offset += header.length + size + trailer.length;
  }
  const listing = concat(directory);
  const count = directory.length;
  yield concat([
    listing,
    fields('PK\x06\x06', [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]),
    fields('', [8, count], [8, count], [8, listing.length], [8, offset]),
    fields('PK\x06\x07', [4, 0], [8, offset + listing.length], [4, 1]),
    fields('PK\x05\x06', [4, 0], [2, count], [2, count], [4, listing.length]),
    fields('', [4, Math.min(offset, SEE_EXTRA)], [2, 0]),
  ]);
}
