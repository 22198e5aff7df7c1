// Bytes that are read in pieces, at any position, so that a binary track need not fit in memory.

export interface FileBytes {
  size: number;
  /** Bytes that lie within `size`. They are valid until the next read. */
  read(offset: number, length: number): Uint8Array;
}

/** How many bytes show what a file is. */
export const HEAD_BYTES = 4096;

export function inMemory(bytes: Uint8Array): FileBytes {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

const WINDOW_BYTES = 2 ** 18;

/** The same bytes for one of several walks that go side by side, and would steal each other's window. */
export function withOwnWindow(source: FileBytes): FileBytes {
  let window = new Uint8Array(0);
  let [start, end] = [0, 0];
  return {
    size: source.size,
    read(offset, length) {
      if (offset < start || offset + length > end) {
        const size = Math.min(Math.max(length, WINDOW_BYTES), source.size - offset);
        if (size > window.length) window = new Uint8Array(size);
        window.set(source.read(offset, size));
        [start, end] = [offset, offset + size];
      }
      return window.subarray(offset - start, offset - start + length);
    },
  };
}

/** All of the bytes, a window at a time. Each piece is valid until the next. */
export function* piecesOf(source: FileBytes): Generator<Uint8Array> {
  for (let at = 0; at < source.size; at += WINDOW_BYTES)
    yield source.read(at, Math.min(WINDOW_BYTES, source.size - at));
}
