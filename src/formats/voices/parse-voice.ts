// A voice from a file's text or bytes.
import { SpecenvError } from '../../errors.js';
import { parseOptions } from '../../options.js';
import { collectVoice, type Voice, type VoiceSource } from '../../voice.js';
import { type Decoded, decodeData } from '../decode-file.js';
import { type VoiceInputOptions, voiceInputOptions } from './voice-options.js';

export function voiceIn(decoded: Decoded): VoiceSource {
  if (decoded.voice) return decoded.voice;
  throw new SpecenvError(
    'unsupported-format',
    `not a voice: it is ${'form' in decoded.value ? 'a filter' : 'a track'}, with no pitch; analyze with \`find\` voice makes one`,
  );
}

/** Reads a voice from a file's text or bytes: JSON, SDIF, or pyworld's arrays as .npz. */
export function parseVoice(data: string | Uint8Array, options?: VoiceInputOptions): Voice {
  return collectVoice(voiceIn(decodeData(data, parseOptions(voiceInputOptions, options))));
}
