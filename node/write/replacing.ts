// The one rule for every output: a file is replaced only when that loses nothing that the user did
// not ask to lose. Naming a file as the output asks to lose it, except that
//   - a recording never gives way to a track, a plot, a report or an impulse response;
//   - a file that was read only in part is not replaced, since the result lacks the rest;
//   - a file that nobody named, as in a folder of results, stays unless its bytes would not change.
import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { SpecenvError, type Warn } from '../../src/errors.js';
import type { Loss } from '../../src/formats/audio/byte-reader.js';
import { guessAudio, SOUND_NAME, sniffAudio } from '../../src/formats/audio/sniff.js';
import { onDisk } from '../read/on-disk.js';
import type { ScratchFile } from './scratch-file.js';

/** What is being written. */
export interface Content {
  isAudio?: boolean;
  /** The samples, if the sound is only a filter's impulse response. */
  response?: ArrayLike<number> | undefined;
  warn?: Warn;
}

const HEAD_BYTES = 2 ** 14;
const PIECE_BYTES = 2 ** 18;

/** What reading each file has left behind, and the files that nobody asked to lose. */
const losses = new Map<string, Map<string, boolean>>();
const unasked = new Map<string, string>();

/** The same through any link or spelling, and different once the file has changed. */
function identityOf({ dev, ino, size, mtimeMs }: Stats): string {
  return `${dev}:${ino}:${size}:${mtimeMs}`;
}

export function noteLoss(file: Stats, { what, grave }: Loss): void {
  const known = losses.get(identityOf(file)) ?? new Map();
  losses.set(identityOf(file), known.set(what, grave));
}

/** Keeps any file at this path from being replaced by different bytes, for the reason given. */
export function protectFile(path: string, why: string): void {
  const file = statSync(onDisk(path), { throwIfNoEntry: false });
  if (file) unasked.set(identityOf(file), why);
}

/** The metadata that reading this file has passed over. */
export function passedOverIn(path: string): string[] {
  const file = statSync(onDisk(path), { throwIfNoEntry: false });
  return file ? lossesOf(file, false) : [];
}

/** A file's bytes, each piece valid until the next. */
export function* piecesOf(path: string, size: number = PIECE_BYTES): Generator<Uint8Array> {
  const descriptor = openSync(onDisk(path), 'r');
  try {
    const room = new Uint8Array(size);
    for (let count = readSync(descriptor, room); count; count = readSync(descriptor, room))
      yield room.subarray(0, count);
  } finally {
    closeSync(descriptor);
  }
}

export function holdsRecording(path: string): boolean {
  try {
    const [head = new Uint8Array(0)] = piecesOf(path, HEAD_BYTES);
    return Boolean(sniffAudio(head) ?? (SOUND_NAME.test(path) && guessAudio(head)));
  } catch {
    // A file that may be written but not read is judged by its name.
    return SOUND_NAME.test(path);
  }
}

function refuse(path: string, why: string): never {
  throw new SpecenvError('io', `${path} is not replaced: ${why}`);
}

function lossesOf(old: Stats, grave: boolean): string[] {
  const known = [...(losses.get(identityOf(old)) ?? [])];
  return known.flatMap(([what, isGrave]) => (isGrave === grave ? [what] : []));
}

function checkLosses(path: string, old: Stats): void {
  const lost = lossesOf(old, true).join(' and ');
  if (lost) refuse(path, `that would lose ${lost}; name another output`);
}

/** Refuses, before any work, what is known to break the rule. */
export function checkReplacing(path: string, old: Stats, { isAudio }: Content): void {
  if (!isAudio && holdsRecording(path))
    refuse(path, 'it is a recording, and the result is not a sound; name another output');
  checkLosses(path, old);
}

function holdsTheSame(path: string, old: Stats, file: ScratchFile): boolean {
  if (old.size !== file.size) return false;
  const room = new Uint8Array(PIECE_BYTES);
  let at = 0;
  for (const piece of piecesOf(path)) {
    if (Buffer.compare(piece, file.read(room.subarray(0, piece.length), at))) return false;
    at += piece.length;
  }
  return true;
}

async function whyNoResponse(
  path: string,
  response: Content['response'],
): Promise<string | undefined> {
  if (!response || !holdsRecording(path)) return undefined;
  const { isResponse } = await import('./response-mark.js');
  if (await isResponse(piecesOf(path), response)) return undefined;
  return 'it may be a recording, and the result is only an impulse response; name another output, or delete it first';
}

/** The last word, once every input has been read and `file` is whole. */
export async function confirmReplacing(
  path: string,
  old: Stats,
  file: ScratchFile,
  { response, warn }: Content,
): Promise<void> {
  checkLosses(path, old);
  const why = (await whyNoResponse(path, response)) ?? unasked.get(identityOf(old));
  if (why && !holdsTheSame(path, old, file)) refuse(path, why);
  const lost = lossesOf(old, false).join(' and ');
  if (lost) warn?.({ code: 'dropped', message: `${path} is replaced without ${lost}` });
}
