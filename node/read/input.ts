// Opens a file, a named pipe or standard input as bytes whose start can be looked at first.
import { closeSync, fstatSync, open, openSync, read, readSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { SpecenvError } from '../../src/errors.js';
import { ByteReader, type ByteSource, type Loss } from '../../src/formats/audio/byte-reader.js';
import { takeTurn, turnIsDue } from '../event-loop.js';
import { checkPath, codeOf, systemError } from '../system-error.js';
import { noteLoss } from '../write/replacing.js';
import { onDisk } from './on-disk.js';

const STANDARD_INPUT = 0;
const RETRY_MS = 2;

/** A second reader would get what the first had left, and take it for a damaged file. */
let standardInputTaken = false;

/** An open input: `peek` at it, then `read` it or take its `pieces`, and `close` it. */
export class Input extends ByteReader {
  constructor(
    source: ByteSource,
    /** Safe to call more than once. */
    readonly close: () => void,
  ) {
    super(source);
  }
}

async function readPipe(descriptor: number, target: Uint8Array): Promise<number> {
  for (;;) {
    try {
      return (await promisify(read)(descriptor, target, 0, target.length, null)).bytesRead;
    } catch (error) {
      // Windows reports a pipe's end as an error. Elsewhere, a pipe may have been left non-blocking.
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

async function openDescriptor(path: string): Promise<{ descriptor: number; size?: number }> {
  if (path === '-') return { descriptor: STANDARD_INPUT };
  const place = onDisk(path);
  const stats = statSync(place);
  if (stats.isDirectory()) throw Object.assign(new Error(path), { code: 'EISDIR' });
  // Opening a named pipe waits for its writer.
  if (!stats.isFile()) return { descriptor: await promisify(open)(place, 'r') };
  const descriptor = openSync(place, 'r');
  return { descriptor, size: fstatSync(descriptor).size };
}

/** Opens a path, or standard input for `-`. */
export async function openInput(path: string): Promise<Input> {
  checkPath(path);
  if (path === '-' && standardInputTaken)
    throw new SpecenvError('bad-option', 'only one input can be - (standard input)');
  standardInputTaken ||= path === '-';
  const name = path === '-' ? 'standard input' : path;
  const fail = (error: unknown): never => {
    throw systemError('read', name, error);
  };
  const { descriptor, size } = await openDescriptor(path).catch(fail);
  const stats = fstatSync(descriptor);
  let closed = false;

  async function pull(target: Uint8Array, position: number): Promise<number> {
    if (turnIsDue()) await takeTurn();
    if (closed) throw new Error('it has been closed');
    if (size === undefined) return readPipe(descriptor, target);
    return readSync(descriptor, target, 0, target.length, position);
  }

  const onLoss = (loss: Loss): void => noteLoss(stats, loss);
  return new Input(
    { name, size, onLoss, pull: (target, at) => pull(target, at).catch(fail) },
    () => {
      if (!closed && path !== '-') closeSync(descriptor);
      closed = true;
    },
  );
}
