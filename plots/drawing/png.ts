// A PNG with a palette: the signature, then IHDR, PLTE, IDAT and IEND chunks, each with a CRC-32.
import { zlibSync } from 'fflate';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

/** Palette indices, row by row from the top. */
export interface Bitmap {
  width: number;
  height: number;
  indices: Uint8Array;
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc;
}

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => value >>> shift);

export function encodePng({ width, height, indices }: Bitmap, palette: Uint8Array): Uint8Array {
  // Each row begins with a zero, which says that it is not filtered.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) {
    rows.set(indices.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  }
  const chunks: [string, ArrayLike<number>][] = [
    ['IHDR', [...bigEndian(width), ...bigEndian(height), 8, 3, 0, 0, 0]],
    ['PLTE', palette],
    ['IDAT', zlibSync(rows)],
    ['IEND', []],
  ];
  const file = new Uint8Array(chunks.reduce((sum, [, data]) => sum + 12 + data.length, 8));
  file.set(SIGNATURE);
  let at = 8;
  for (const [name, data] of chunks) {
    const end = at + 8 + data.length;
    file.set([...bigEndian(data.length), ...Array.from(name, (c) => c.charCodeAt(0))], at);
    file.set(data, at + 8);
    file.set(bigEndian(crc32(file.subarray(at + 4, end))), end);
    at = end + 4;
  }
  return file;
}
