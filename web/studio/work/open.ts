// Finds out what a file is: a sound, notes, a melody or a filter.
import { checkAudio } from '../../../src/audio.js';
import { hasNotes, type Melody } from '../../../src/control/melody.js';
import type { PitchPoint } from '../../../src/control/pitch.js';
import { inFile, SpecenvError, type Warn } from '../../../src/errors.js';
import { isMidi, parseMidi } from '../../../src/formats/melodies/midi.js';
import { parseMelody } from '../../../src/formats/melodies/parse-melody.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { drawnFrom } from '../model/drawn-pitch.js';
import type { KeptFile, Settings, SoundFile } from '../model/settings.js';
import { bytesOf } from './parts.js';
import { audioOf, checkSize } from './render.js';

const DATA_NAME = /\.(json|csv|tsv|txt|sdif|npz|pitch|pitchtier|midi?)$/i;

export async function openSound(file: KeptFile, onWarning: Warn): Promise<SoundFile> {
  const audio = await audioOf(file, onWarning);
  const { sampleRate, channelCount } = checkAudio(audio, file.name);
  const { length } = audio.channels[0];
  if (length === 0) throw new SpecenvError('bad-audio', `${file.name} has no samples`);
  checkSize(file.name, length * channelCount);
  const format = audio.format ?? 'pcm16';
  return { ...file, seconds: length / sampleRate, sampleRate, channelCount, format };
}

/** Of notes that overlap, the one that began last is sung, and of a chord the highest. */
function pointsOf(melody: Melody): readonly PitchPoint[] {
  if (!hasNotes(melody)) return melody;
  const notes = melody.toSorted((a, b) => a.time - b.time || a.frequencyHz - b.frequencyHz);
  return notes.flatMap(({ time, duration, frequencyHz }, i) => {
    const end = Math.min(time + duration, notes[i + 1]?.time ?? Infinity);
    return [
      { time, frequencyHz },
      { time: end, frequencyHz },
      { time: end, frequencyHz: 0 },
    ];
  });
}

function settingsFrom(bytes: Uint8Array, file: KeptFile, at: Place, onWarning: Warn): Patch {
  const melody = (): Patch => {
    const drawn = drawnFrom(pointsOf(parseMelody(bytes, { onWarning })), at.first.seconds);
    return { mode: 'voice', drawn };
  };
  if (isMidi(bytes) && at.mode !== 'voice') {
    return { mode: 'cross', carrier: 'notes', notes: parseMidi(bytes, { onWarning }), midi: file };
  }
  // A bare table could be either a melody or a curve, so the mode decides.
  const head = new TextDecoder().decode(bytes.subarray(0, 200));
  if (isMidi(bytes) || /^time,frequencyHz\s|Pitch/.test(head)) return melody();
  if (at.mode === 'voice') {
    try {
      return melody();
    } catch (error) {
      if ((error as SpecenvError).code !== 'unsupported-format') throw error;
    }
  }
  parseTrack(bytes, { trackRate: at.first.sampleRate, onWarning });
  return { mode: 'filter', track: file };
}

type Patch = Partial<Settings>;
export type Place = Pick<Settings, 'mode' | 'first'>;

/** The settings that a file makes, or nothing if it is to be taken for a sound. */
export async function openData(
  file: KeptFile,
  place: Place,
  onWarning: Warn,
): Promise<Patch | undefined> {
  if (!DATA_NAME.test(file.name) && !isMidi(await bytesOf(file.blob.slice(0, 32))))
    return undefined;
  const warn: Warn = ({ code, message }) =>
    onWarning({ code, message: `${file.name}: ${message}` });
  try {
    return settingsFrom(await bytesOf(file.blob), file, place, warn);
  } catch (error) {
    throw inFile(file.name, error);
  }
}
