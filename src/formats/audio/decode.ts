// Any audio file that we read, to samples. Each format's code is loaded only when it is met.
import { collectAudio } from '../../audio.js';
import { inFile, SpecenvError, shown, type Warn } from '../../errors.js';
import { type Given, parseOptions, text, warningOptions } from '../../options.js';
import type { AudioFile, DecodedStream } from './audio-file.js';
import { type ByteReader, readerOf } from './byte-reader.js';
import { id3Length, tagAt } from './bytes.js';
import { damaged, unknownFormat, unsupported } from './refusal.js';
import { guessAudio, SNIFF_BYTES, sniffAudio } from './sniff.js';
import { readWav } from './wav/wav-read.js';

export const decodeAudioOptions = {
  name: text({ about: 'what messages call the file', otherwise: '"the audio file"' }),
  ...warningOptions,
};

export type DecodeAudioOptions = Given<typeof decodeAudioOptions>;

/** An MP3 that starts in mid-frame shows itself within this many bytes. */
const GUESS_BYTES = 2 ** 14;

async function skipTags(reader: ByteReader): Promise<void> {
  for (
    let length = id3Length(await reader.peek(10));
    length;
    length = id3Length(await reader.peek(10))
  ) {
    reader.passOver('ID3 tags');
    await reader.seek(reader.position + length);
    // Some taggers leave their padding out of the size.
    const padding = (await reader.peek(SNIFF_BYTES)).findIndex((byte) => byte !== 0);
    if (padding > 3) await reader.read(padding);
  }
}

async function readByKind(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  if ((await reader.peek(1)).length === 0) throw new SpecenvError('bad-file', `${name} is empty`);
  await skipTags(reader);
  const kind =
    sniffAudio(await reader.peek(SNIFF_BYTES)) ?? guessAudio(await reader.peek(GUESS_BYTES));
  if (kind === 'WAV') return readWav(reader, warn);
  if (kind === 'AIFF') return (await import('./aiff/aiff-read.js')).readAiff(reader, warn);
  if (kind === 'FLAC')
    return (await import('./compressed/flac/flac-read.js')).readFlac(reader, warn);
  if (kind === 'MP3') return (await import('./compressed/mp3-read.js')).readMp3(reader, warn);
  if (kind === 'Ogg Vorbis' || kind === 'Ogg Opus')
    return (await import('./compressed/ogg/ogg-read.js')).readOgg(reader, warn);
  if (kind === 'WebM or Matroska')
    return (await import('./compressed/webm/webm-read.js')).readWebm(reader, warn);
  const head = await reader.peek(SNIFF_BYTES);
  if (head.length < 12 && (reader.position > 0 || /^(RIF|FORM|ID3)/.test(tagAt(head, 0)))) {
    throw damaged(name, 'its header ends before any samples');
  }
  if (!kind && head.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13))) {
    throw new SpecenvError('unsupported-format', `${name} is text, not audio`);
  }
  throw kind ? unsupported(name, kind) : unknownFormat(name);
}

/** Reads a file's header. Every error, then or later, names the file. */
export async function decodeStream(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const named = (error: unknown): unknown =>
    (error as SpecenvError)?.code === 'io' ? error : inFile(reader.name, error);
  const stream = await readByKind(reader, warn).catch((error) => Promise.reject(named(error)));
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    try {
      yield* stream.blocks;
    } catch (error) {
      throw named(error);
    }
  }
  return { ...stream, blocks: blocks() };
}

export async function collectFile(stream: DecodedStream): Promise<AudioFile> {
  return { ...(await collectAudio(stream)), format: stream.format, metadata: stream.metadata };
}

/** Decodes a whole WAV, AIFF, FLAC, MP3, Ogg or WebM file that is in memory. */
export async function decodeAudio(
  bytes: Uint8Array | ArrayBuffer,
  options?: DecodeAudioOptions,
): Promise<AudioFile> {
  const { name = 'the audio file', onWarning } = parseOptions(decodeAudioOptions, options);
  const view = Object(bytes)[Symbol.toStringTag] === 'ArrayBuffer' ? new Uint8Array(bytes) : bytes;
  if (!ArrayBuffer.isView(view) || view.BYTES_PER_ELEMENT !== 1) {
    throw new SpecenvError(
      'bad-file',
      `${name} must be a Uint8Array or an ArrayBuffer, not ${shown(bytes)}`,
    );
  }
  return collectFile(await decodeStream(readerOf(view, name), onWarning));
}
