// An audio file that can be read again and again, in bounded memory. A short one is remembered, a
// long one is opened again, and a long pipe is kept in a temporary file.
import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { Loop } from '../../workflows/pairing.js';
import { ScratchFile } from '../write/scratch-file.js';
import { type AudioFileStream, openAudio } from './read-audio.js';

/** Samples in all channels together: 8 MiB. */
const REMEMBERED = 2 ** 20;
const BLOCK = 8192;

export interface OpenLoop extends Loop {
  close(): void;
}

/** `first` is the file at `path`, opened and not yet read. */
export function loopAudio(path: string, first: AudioFileStream): OpenLoop {
  const { sampleRate, channelCount } = first;
  const isFile = path !== '-' && statSync(path, { throwIfNoEntry: false })?.isFile();
  const spool = isFile ? undefined : new ScratchFile(tmpdir(), `a copy of ${first.name}`);
  const remembered: Float64Array[][] = [];
  const spooled: number[] = [];
  const room = isFile && (first.length ?? 0) * channelCount > REMEMBERED ? 0 : REMEMBERED;
  let total = 0;
  let read = false;

  async function* firstTime(): AsyncGenerator<Float64Array[]> {
    for await (const block of first.blocks) {
      total += block[0].length * channelCount;
      if (total <= room) remembered.push(block.map((samples) => samples.slice()));
      else if (spool) {
        spooled.push(block[0].length);
        for (const { buffer, byteOffset, byteLength } of block) {
          await spool.write(new Uint8Array(buffer, byteOffset, byteLength));
        }
      }
      yield block;
    }
    read = true;
  }

  async function* again(): AsyncGenerator<Float64Array[]> {
    if (total > room && !spool) {
      // Whatever there was to warn of has been said.
      yield* (await openAudio(path, { onWarning: () => undefined })).blocks;
      return;
    }
    yield* remembered;
    let buffer = new Float64Array(spooled.length && BLOCK * channelCount);
    let position = 0;
    for (const length of spooled) {
      if (buffer.length < length * channelCount) buffer = new Float64Array(length * channelCount);
      spool?.read(new Uint8Array(buffer.buffer, 0, 8 * length * channelCount), position);
      position += 8 * length * channelCount;
      yield Array.from({ length: channelCount }, (_, c) =>
        buffer.subarray(c * length, (c + 1) * length),
      );
    }
  }

  return {
    sampleRate,
    channelCount,
    blocks: () => (read ? again() : firstTime()),
    close() {
      first.close();
      spool?.discard();
    },
  };
}
