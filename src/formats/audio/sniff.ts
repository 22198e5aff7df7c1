// Recognises audio by its first bytes, whatever the file is called.
import { tagAt } from './bytes.js';

/** How much of a file `sniffAudio` should be given. */
export const SNIFF_BYTES = 4096;

/** The name of the audio format that starts this way, whether or not it can be read. */
export function sniffAudio(head: Uint8Array): string | undefined {
  return /^RIFF....WAVE/s.test(tagAt(head, 0, 12)) ? 'WAV' : undefined;
}
