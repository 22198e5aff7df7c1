// An input as bytes that can be read at any position, any number of times. A small input is held in
// memory. A large one is read through a window, from its own file or from a nameless copy of a pipe.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type FileBytes, inMemory } from '../../src/formats/file-bytes.js';
import { systemError } from '../system-error.js';
import type { Input } from './input.js';
import { onDisk } from './on-disk.js';

const SMALL_BYTES = 2 ** 20;
const WINDOW_BYTES = 2 ** 18;

/** A track is plain data with nothing to close, so its descriptor goes when it does. */
let descriptors: FinalizationRegistry<number> | undefined;

function windowOn(descriptor: number, size: number, name: string): FileBytes {
  let window = new Uint8Array(WINDOW_BYTES);
  let start = 0;
  let end = 0;
  function fill(offset: number, length: number): void {
    if (length > window.length) window = new Uint8Array(length);
    for (start = end = offset; end < offset + length; ) {
      const count = readSync(descriptor, window, end - start, window.length - (end - start), end);
      if (count === 0) throw new Error('it was cut short while it was open');
      end += count;
    }
  }
  const bytes: FileBytes = {
    size,
    read(offset, length) {
      try {
        if (offset < start || offset + length > end) fill(offset, length);
      } catch (error) {
        throw systemError('read', name, error);
      }
      return window.subarray(offset - start, offset - start + length);
    },
  };
  descriptors ??= new FinalizationRegistry((each) => closeSync(each));
  descriptors.register(bytes, descriptor);
  return bytes;
}

async function copyOfPipe(input: Input, checkSize: (size: number) => void): Promise<FileBytes> {
  const path = join(tmpdir(), `specenv-${randomUUID()}.tmp`);
  const descriptor = openSync(path, 'wx+', 0o600);
  try {
    unlinkSync(path);
    for await (const piece of input.pieces()) {
      checkSize(input.position);
      writeFileSync(descriptor, piece);
    }
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
  return windowOn(descriptor, input.position, input.name);
}

/** All of an input that has not been read from. `checkSize` may refuse it as it grows. */
export async function bytesOfInput(
  input: Input,
  checkSize: (size: number) => void = () => {},
): Promise<FileBytes> {
  const { name, size } = input;
  try {
    if (size !== undefined && size >= SMALL_BYTES)
      return windowOn(openSync(onDisk(name), 'r'), size, name);
    const head = await input.peek(SMALL_BYTES);
    return head.length < SMALL_BYTES ? inMemory(head) : await copyOfPipe(input, checkSize);
  } catch (error) {
    throw systemError('read', name, error);
  }
}
