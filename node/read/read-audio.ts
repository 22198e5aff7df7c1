// Audio from a file, a named pipe or standard input, recognised by its content.
import { readOnce } from '../../src/audio.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import type { AudioFile, DecodedStream } from '../../src/formats/audio/audio-file.js';
import { collectFile, decodeStream } from '../../src/formats/audio/decode.js';
import { advisesFfmpeg } from '../../src/formats/audio/refusal.js';
import { type Given, parseOptions, warningOptions } from '../../src/options.js';
import { type Input, openInput } from './input.js';

export type ReadAudioOptions = Given<typeof warningOptions>;

/** An open audio file. It closes itself when a loop over its blocks ends, for whatever reason. */
export interface AudioFileStream extends DecodedStream {
  /** The path, or "standard input". */
  name: string;
  /** Closes a file whose blocks will not be read. Safe to call more than once. */
  close(): void;
}

/** What is written under these names is lossy, whatever they held. */
const LOSSY_NAME = /\.(mp[234]|m4[ab]|mov|aac|og[ga]|opus|webm|ac3|wma)$/i;
const LOSSLESS_CODEC = /pcm|float|flac|alac|lossless/i;

async function decodeAny(input: Input, warn: Warn): Promise<DecodedStream & { stop?(): void }> {
  try {
    return await decodeStream(input, warn);
  } catch (error) {
    // Text is never handed on, since ffmpeg would follow it as a playlist.
    if (!(error instanceof SpecenvError) || !advisesFfmpeg(error)) throw error;
    return (await import('./through-ffmpeg.js')).decodeThroughFfmpeg(input, error, warn);
  }
}

/** As `openAudio`, for an input that has been looked at. */
export async function audioOfInput(
  input: Input,
  options?: ReadAudioOptions,
): Promise<AudioFileStream> {
  const { onWarning } = parseOptions(warningOptions, options);
  const { name } = input;
  const { stop, ...stream } = await decodeAny(input, onWarning).catch((error) => {
    input.close();
    throw error;
  });
  if (LOSSY_NAME.test(name) && LOSSLESS_CODEC.test(stream.codec))
    input.leaveOut('its lossless coding');
  function close(): void {
    stop?.();
    input.close();
  }
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    try {
      yield* stream.blocks;
    } finally {
      close();
    }
  }
  return { ...stream, name, blocks: readOnce(blocks(), name), close };
}

/** Opens an audio file of any length, to be read block by block. `-` is standard input. */
export async function openAudio(
  path: string,
  options?: ReadAudioOptions,
): Promise<AudioFileStream> {
  const settings = parseOptions(warningOptions, options);
  return audioOfInput(await openInput(path), settings);
}

/** Reads a whole audio file, through ffmpeg where its format needs that. `-` is standard input. */
export async function readAudio(path: string, options?: ReadAudioOptions): Promise<AudioFile> {
  return collectFile(await openAudio(path, options));
}
