// Reads the voice file: { format: "specenv-voice", version: 1, sampleRate, length, pitch, envelope,
// aperiodicity }. Its two tracks have the fields of the envelope file.
import type { PitchPoint } from '../../control/pitch.js';
import type { TrackSource } from '../../envelope/track.js';
import { inFile } from '../../errors.js';
import { checkVoice, type VoiceSource } from '../../voice.js';
import { LongList } from '../text/long-json.js';
import { checkVersion } from '../tracks/file-version.js';
import { trackOfJson, withFirstFrame } from '../tracks/json.js';
import { checkAgainst } from '../tracks/track-schema.js';
import { voiceFileSchema } from './voice-schema.js';

function partOf(file: Record<string, unknown>, name: string): TrackSource {
  try {
    return trackOfJson(file[name]);
  } catch (error) {
    throw inFile(`the voice's ${name}`, error);
  }
}

function pitchOf(list: unknown): Iterable<PitchPoint> {
  const bare = (point: PitchPoint) => ({ time: point?.time, frequencyHz: point?.frequencyHz });
  if (list instanceof LongList) return { [Symbol.iterator]: () => list.map(bare) };
  return Array.isArray(list) ? list.map(bare) : (list as Iterable<PitchPoint>);
}

export function openJsonVoice(file: Record<string, unknown>): VoiceSource {
  checkVersion(file.version);
  const voice = {
    sampleRate: file.sampleRate as number,
    length: file.length as number,
    pitch: pitchOf(file.pitch),
    envelope: partOf(file, 'envelope'),
    ...(file.aperiodicity != null && { aperiodicity: partOf(file, 'aperiodicity') }),
  };
  checkVoice(voice);
  const [point] = voice.pitch;
  checkAgainst(voiceFileSchema(), {
    ...file,
    pitch: [point],
    envelope: withFirstFrame(file.envelope, voice.envelope),
    aperiodicity: voice.aperiodicity && withFirstFrame(file.aperiodicity, voice.aperiodicity),
  });
  return voice;
}
