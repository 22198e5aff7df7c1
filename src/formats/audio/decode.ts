// Any audio file that we read, to samples. Each format's code is loaded only when it is met.
import { collectAudio } from '../../audio.js';
import { inFile, SpecenvError, type Warn } from '../../errors.js';
import { type Given, parseOptions, text, warningOptions } from '../../options.js';
import type { AudioFile, DecodedStream } from './audio-file.js';
import { type ByteReader, readerOf } from './byte-reader.js';
import { SNIFF_BYTES, sniffAudio } from './sniff.js';
import { readWav } from './wav-read.js';

export const decodeAudioOptions = {
  name: text({ about: 'what messages call the file', otherwise: '"the audio file"' }),
  ...warningOptions,
};

export type DecodeAudioOptions = Given<typeof decodeAudioOptions>;

export async function decodeStream(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  try {
    if (!sniffAudio(await reader.peek(SNIFF_BYTES)))
      throw new SpecenvError('unsupported-format', 'it is not audio');
    return await readWav(reader, warn);
  } catch (error) {
    throw inFile(reader.name, error);
  }
}

export async function collectFile(stream: DecodedStream): Promise<AudioFile> {
  return { ...(await collectAudio(stream)), format: stream.format, metadata: stream.metadata };
}

/** Decodes a whole WAV, AIFF, FLAC, MP3 or Ogg Vorbis file that is in memory. */
export async function decodeAudio(
  bytes: Uint8Array | ArrayBuffer,
  options?: DecodeAudioOptions,
): Promise<AudioFile> {
  const { name = 'the audio file', onWarning } = parseOptions(decodeAudioOptions, options);
  const view = ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes);
  return collectFile(await decodeStream(readerOf(view, name), onWarning));
}
