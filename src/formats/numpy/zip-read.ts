// The members of a ZIP archive, found from the directory at its end. A stored member stays in the
// file, and a deflated one is unpacked into memory.
import { inflateSync } from 'fflate';
import { SpecenvError } from '../../errors.js';
import { tagAt, viewOf } from '../audio/bytes.js';
import { type FileBytes, inMemory, piecesOf } from '../file-bytes.js';
import { crc32 } from './crc.js';

const STORED = 0;
const DEFLATED = 8;
const SEE_EXTRA = 0xffff_ffff;
const END_RECORD = 22;
const LONGEST_COMMENT = 0xffff;
const MAX_UNPACKED_BYTES = 2 ** 30;

interface Member {
  name: string;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

export function isZip(head: Uint8Array): boolean {
  return tagAt(head, 0) === 'PK\x03\x04';
}

function refuse(): never {
  throw new SpecenvError('bad-file', 'the archive is cut short or damaged');
}

/** A copy of a record, which must begin with its signature. */
function recordAt(source: FileBytes, offset: number, length: number, signature = ''): Uint8Array {
  if (offset < 0 || offset + length > source.size) refuse();
  const bytes = Uint8Array.from(source.read(offset, length));
  return tagAt(bytes, 0, signature.length) === signature ? bytes : refuse();
}

function wideAt(bytes: Uint8Array, at: number): number {
  return at + 8 > bytes.length ? refuse() : Number(viewOf(bytes).getBigUint64(at, true));
}

function findDirectory(source: FileBytes): { count: number; offset: number } {
  const length = Math.min(source.size, END_RECORD + LONGEST_COMMENT);
  const tail = recordAt(source, source.size - length, length);
  let at = length - END_RECORD;
  while (at >= 0 && !(tail[at] === 0x50 && tagAt(tail, at) === 'PK\x05\x06')) at--;
  if (at < 0) refuse();
  if (at >= 20 && tagAt(tail, at - 20) === 'PK\x06\x07') {
    const wide = recordAt(source, wideAt(tail, at - 12), 56, 'PK\x06\x06');
    return { count: wideAt(wide, 32), offset: wideAt(wide, 48) };
  }
  const view = viewOf(tail);
  return { count: view.getUint16(at + 10, true), offset: view.getUint32(at + 16, true) };
}

/** Replaces those of the numbers that did not fit in 32 bits, from a header's extra field. */
function widened(numbers: number[], extra: Uint8Array): number[] {
  const view = viewOf(extra);
  let at = 0;
  while (at + 4 <= extra.length && view.getUint16(at, true) !== 1)
    at += 4 + view.getUint16(at + 2, true);
  let index = 0;
  return numbers.map((value) =>
    value === SEE_EXTRA ? wideAt(extra, at + 4 + 8 * index++) : value,
  );
}

function* membersOf(source: FileBytes): Generator<Member> {
  let { count, offset: at } = findDirectory(source);
  for (; count > 0; count--) {
    const view = viewOf(recordAt(source, at, 46, 'PK\x01\x02'));
    const [nameLength, extraLength, comment] = [28, 30, 32].map((i) => view.getUint16(i, true));
    const rest = recordAt(source, at + 46, nameLength + extraLength);
    const narrow = [24, 20, 42].map((i) => view.getUint32(i, true));
    const [size, packedSize, offset] = widened(narrow, rest.subarray(nameLength));
    const name = new TextDecoder().decode(rest.subarray(0, nameLength));
    const [method, crc] = [view.getUint16(10, true), view.getUint32(16, true)];
    yield { name, method, crc, size, packedSize, offset };
    at += 46 + nameLength + extraLength + comment;
  }
}

function unpack(packed: FileBytes, { name, method, size }: Member): FileBytes {
  if (method === STORED) return packed;
  if (method !== DEFLATED)
    throw new SpecenvError('unsupported-format', `${name} is neither stored nor deflated`);
  if (Math.max(size, packed.size) > MAX_UNPACKED_BYTES) {
    throw new SpecenvError(
      'limit',
      `${name} is past the limit of 1 GiB for a compressed array; save it with numpy.savez`,
    );
  }
  const bytes = packed.read(0, packed.size);
  try {
    return inMemory(inflateSync(bytes, { out: new Uint8Array(size) }));
  } catch {
    return refuse();
  }
}

function open(source: FileBytes, member: Member): FileBytes {
  const view = viewOf(recordAt(source, member.offset, 30, 'PK\x03\x04'));
  const start = member.offset + 30 + view.getUint16(26, true) + view.getUint16(28, true);
  if (start + member.packedSize > source.size) refuse();
  const read: FileBytes['read'] = (offset, length) => source.read(start + offset, length);
  const content = unpack({ size: member.packedSize, read }, member);
  let crc = 0;
  for (const piece of piecesOf(content)) crc = crc32(piece, crc);
  return crc === member.crc ? content : refuse();
}

/** Each member by name, to be opened when it is wanted. */
export function openZip(source: FileBytes): Map<string, () => FileBytes> {
  return new Map(Array.from(membersOf(source), (each) => [each.name, () => open(source, each)]));
}
