// The small pieces that audio headers are made of.

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A few bytes as characters, such as a chunk's name. */
export function tagAt(bytes: Uint8Array, at: number, length = 4): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** A little-endian whole number of any width. */
export function uint(width: number, value: number): Uint8Array {
  return Uint8Array.from({ length: width }, (_, i) => Math.floor(value / 256 ** i) % 256);
}

export function bigUint(width: number, value: number): Uint8Array {
  return uint(width, value).reverse();
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** A chunk: name, size, contents, and a byte of padding if the size is odd. AIFF's size is `bigUint`. */
export function chunk(id: string, parts: readonly Uint8Array[], order = uint): Uint8Array {
  const body = concat(parts);
  return concat([utf8(id), order(4, body.length), body, new Uint8Array(body.length % 2)]);
}

/** Text up to its first zero byte: UTF-8, or the older Windows encoding if it is not that. */
export function textOf(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const part = end < 0 ? bytes : bytes.subarray(0, end);
  const text = new TextDecoder().decode(part);
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(part) : text;
}

/** The length of the ID3v2 tag that starts here, or 0. Its size is in four bytes of seven bits. */
export function id3Length(bytes: Uint8Array, at = 0): number {
  if (tagAt(bytes, at, 3) !== 'ID3' || at + 10 > bytes.length || bytes[at + 3] > 4) return 0;
  const size = bytes.subarray(at + 6, at + 10).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
  return size + (bytes[at + 5] & 0x10 ? 20 : 10);
}
