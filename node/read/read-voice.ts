// Voices from a file, a named pipe or standard input, recognised by content.
import { voiceIn } from '../../src/formats/voices/parse-voice.js';
import {
  type VoiceInputOptions,
  voiceInputOptions,
} from '../../src/formats/voices/voice-options.js';
import { parseOptions } from '../../src/options.js';
import { collectVoice, type Voice, type VoiceSource } from '../../src/voice.js';
import { openDecoded } from './read-track.js';
import { withInput } from './with-input.js';

/**
 * Opens a voice of any length: JSON, SDIF, or pyworld's arrays as .npz. The frames of a long file
 * are read afresh on each walk. There is nothing to close. `-` is standard input.
 */
export async function openVoice(path: string, options?: VoiceInputOptions): Promise<VoiceSource> {
  const settings = parseOptions(voiceInputOptions, options);
  return withInput(path, async (input) => voiceIn(await openDecoded(input, settings)));
}

/** Reads a whole voice: JSON, SDIF, or pyworld's arrays as .npz. `-` is standard input. */
export async function readVoice(path: string, options?: VoiceInputOptions): Promise<Voice> {
  return collectVoice(await openVoice(path, options));
}
