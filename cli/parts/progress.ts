import type { AudioStream } from '../../src/audio.js';
import type { Context } from '../command.js';

/** The same stream, moving the progress bar as it is read. */
export function withProgress<Stream extends AudioStream>(
  stream: Stream,
  progress: Context['progress'],
): Stream {
  const { length } = stream;
  if (!length) return stream;
  async function* blocks(total: number): AsyncGenerator<Float64Array[]> {
    let read = 0;
    for await (const block of stream.blocks) {
      yield block;
      read += block[0].length;
      progress(read / total);
    }
  }
  return { ...stream, blocks: blocks(length) };
}
