// Writes a voice in any format, a piece at a time.
import { SpecenvError } from '../../errors.js';
import { parseOptions } from '../../options.js';
import { checkVoice, type VoiceSource } from '../../voice.js';
import { gathered } from '../byte-writer.js';
import { textOfBytes } from '../text/text.js';
import { voiceAsJson } from './json-encoder.js';
import { voiceAsSdif } from './sdif.js';
import {
  type VoiceOutputOptions,
  type VoiceOutputSettings,
  voiceOutputOptions,
} from './voice-options.js';
import { voiceAsWorld, WORLD_PERIOD_MS } from './world.js';

export function checkVoiceOutput({ trackFormat, framePeriodMs }: VoiceOutputSettings): void {
  if (framePeriodMs === undefined || trackFormat === 'npz') return;
  throw new SpecenvError('bad-option', '`framePeriodMs` applies only to a voice as .npz');
}

/** The bytes of the file. Each piece is valid until the next. */
export function encodeVoice(
  voice: VoiceSource,
  settings: VoiceOutputSettings,
): Iterable<Uint8Array> {
  checkVoiceOutput(settings);
  const summary = checkVoice(voice);
  const { trackFormat, framePeriodMs = WORLD_PERIOD_MS } = settings;
  if (trackFormat === 'npz') return voiceAsWorld(voice, summary, framePeriodMs);
  return trackFormat === 'sdif' ? voiceAsSdif(voice) : voiceAsJson(voice);
}

/** A voice as the content of a file: text for JSON (the default), bytes for SDIF and pyworld's .npz. */
export function formatVoice(
  voice: VoiceSource,
  options?: VoiceOutputOptions & { trackFormat?: 'json' },
): string;
export function formatVoice(
  voice: VoiceSource,
  options: VoiceOutputOptions & { trackFormat: 'sdif' | 'npz' },
): Uint8Array;
export function formatVoice(voice: VoiceSource, options?: VoiceOutputOptions): string | Uint8Array;
export function formatVoice(voice: VoiceSource, options?: VoiceOutputOptions): string | Uint8Array {
  const settings = parseOptions(voiceOutputOptions, options);
  const pieces = encodeVoice(voice, settings);
  return (settings.trackFormat ?? 'json') === 'json' ? textOfBytes(pieces) : gathered(pieces);
}
