// A file that may hold a sound, a track or a filter.
import { tagAt } from '../../src/formats/audio/bytes.js';
import { guessAudio, SOUND_NAME, sniffAudio } from '../../src/formats/audio/sniff.js';
import type { Decoded } from '../../src/formats/decode-file.js';
import { HEAD_BYTES } from '../../src/formats/file-bytes.js';
import { decodeText } from '../../src/formats/text/text.js';
import { isSdif } from '../../src/formats/tracks/sdif/container.js';
import { meansSptk, type TrackInputOptions } from '../../src/formats/tracks/track-options.js';
import { type Input, openInput } from './input.js';
import { type AudioFileStream, audioOfInput } from './read-audio.js';

export type Opened = { name: string } & (
  | Decoded
  | { format: 'audio'; value: AudioFileStream; voice?: undefined; filter?: undefined }
);

/** The numbers in these binary files may look like MP3 frames by chance. */
const OTHER_SIGNATURES = ['PK\x03\x04', '\x93NUMPY', 'ooBinaryFile', 'MThd'];

async function holdsAudio(input: Input): Promise<boolean> {
  const head = await input.peek(4 * HEAD_BYTES);
  if (isSdif(head) || OTHER_SIGNATURES.some((start) => tagAt(head, 0, start.length) === start))
    return false;
  if (sniffAudio(head) ?? guessAudio(head)) return true;
  // The name decides only which reader explains a file that neither of them knows.
  return SOUND_NAME.test(input.name) && !/^\s*\{|WW_FILTER/i.test(decodeText(head));
}

/** Opens whatever a file holds. A sound must be read to its end, or closed. */
export async function openAny(
  path: string | Input,
  options: TrackInputOptions = {},
): Promise<Opened> {
  const input = typeof path === 'string' ? await openInput(path) : path;
  const { name } = input;
  try {
    if (meansSptk(options) || !(await holdsAudio(input))) {
      const { openDecoded } = await import('./read-track.js');
      return { name, ...(await openDecoded(input, options)) };
    }
    return {
      name,
      format: 'audio',
      value: await audioOfInput(input, { onWarning: options.onWarning }),
    };
  } catch (error) {
    input.close();
    throw error;
  }
}
