// EBML (RFC 8794): each element is an identifier, a size and its contents. Both numbers give their
// own length by the place of their first set bit. A recorder leaves the size of a cluster unknown.

export interface Element {
  id: number;
  /** Infinity where it is unknown. */
  size: number;
  /** The bytes before the contents. */
  headBytes: number;
}

export function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => 256 * sum + byte, 0);
}

/** A number without its mark of length, and that length. Nothing, if it is not whole. */
export function numberAt(bytes: Uint8Array, at: number): [number, number] | undefined {
  const width = Math.clz32(bytes[at]) - 23;
  if (width > 8 || at + width > bytes.length) return undefined;
  const top = bytes[at] & (0xff >> width);
  return [top * 256 ** (width - 1) + bigEndian(bytes.subarray(at + 1, at + width)), width];
}

export function elementAt(bytes: Uint8Array, at: number): Element | undefined {
  const idBytes = numberAt(bytes, at)?.[1] ?? Infinity;
  const [size, width] = (idBytes <= 4 && numberAt(bytes, at + idBytes)) || [];
  if (size === undefined || !width) return undefined;
  const id = bigEndian(bytes.subarray(at, at + idBytes));
  return { id, size: size === 2 ** (7 * width) - 1 ? Infinity : size, headBytes: idBytes + width };
}

/** The contents of each child with this identifier. */
export function childrenOf(bytes: Uint8Array | undefined, id: number): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (let at = 0; bytes && at < bytes.length; ) {
    const element = elementAt(bytes, at);
    if (!element) break;
    const start = at + element.headBytes;
    at = start + element.size;
    if (element.id === id) found.push(bytes.subarray(start, at));
  }
  return found;
}
