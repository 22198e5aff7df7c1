// Files that are written from pieces, and streams that wait on disk for a format that must know
// their length or walk them twice.
import { ByteWriter, PIECE_BYTES } from '../../src/formats/byte-writer.js';
import { type FileBytes, withOwnWindow } from '../../src/formats/file-bytes.js';
import type { Sink } from './output.js';
import type { ScratchFile } from './scratch-file.js';

/** Small pieces are gathered, to spare the system. */
export async function writePieces(sink: Sink, pieces: Iterable<Uint8Array>): Promise<void> {
  const out = new ByteWriter();
  for (const piece of pieces) {
    out.add(piece);
    if (out.length >= PIECE_BYTES) await sink.write(out.take());
  }
  await sink.write(out.take());
}

/** What has been written to a scratch file. */
export function bytesOfScratch(file: ScratchFile): FileBytes {
  let window = new Uint8Array(0);
  return withOwnWindow({
    size: file.size,
    read(offset, length) {
      if (length > window.length) window = new Uint8Array(length);
      return file.read(window.subarray(0, length), offset);
    },
  });
}
