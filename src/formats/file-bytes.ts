// Bytes that are read in pieces, at any position, so that a binary track need not fit in memory.

export interface FileBytes {
  size: number;
  /** Bytes that lie within `size`. They are valid until the next read. */
  read(offset: number, length: number): Uint8Array;
}

export function inMemory(bytes: Uint8Array): FileBytes {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}
