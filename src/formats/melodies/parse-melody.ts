// A melody, from whichever file holds it: MIDI, a table, our own pitch file, a voice, or Praat's.
import { type Note, noteToHz } from '../../control/notes.js';
import type { PitchPoint } from '../../control/pitch.js';
import { SpecenvError, shown, type Warn } from '../../errors.js';
import { parseOptions } from '../../options.js';
import type { VoiceSource } from '../../voice.js';
import { inMemory } from '../file-bytes.js';
import { NumpyArchive } from '../numpy/npz.js';
import { isZip } from '../numpy/zip-read.js';
import { isJson, parseJson } from '../text/json.js';
import { type DecimalMark, isNumber } from '../text/numbers.js';
import {
  isBinaryPraat,
  type PraatObject,
  praatInBytes,
  praatInText,
  readSampling,
  readTier,
} from '../text/praat.js';
import { checkFileData, isComment, linesOf, refuseLine, textOfFile } from '../text/text.js';
import { isSdif } from '../tracks/sdif/container.js';
import { trackInputOptions } from '../tracks/track-options.js';
import { holdsVoice, openSdifVoice } from '../voices/sdif.js';
import { holdsWorldVoice, openWorldVoice } from '../voices/world.js';
import { type MelodyInputOptions, melodyInputOptions } from './melody-options.js';
import { isMidi, parseMidi } from './midi.js';
import { withRestsInGaps } from './rests.js';
import { TimeTable } from './time-table.js';

const WHAT = 'a melody (MIDI, a table of time and Hz, a pitch file or a PitchTier)';
const HZ = /fre[qck]|fréq|f_?0|hertz|hz/i;
const PITCH = /fre[qck]|fréq|f_?0|pitch|hertz|^hz$/i;
/** Numbers under these may be MIDI's, a piano's keys or a scale's degrees. */
const NOTE = /not[ea]|key|tone|degree|step|chroma|class|number|interval/i;
const OTHER_UNIT =
  /midi|semi|half.?(?:tone|step)|halbton|cents?(?![a-z])|octave|ratio(?!n)|period(?!i)|(?<![a-z])(?:log|(?:st|ct|oct|db|mel|erb|bark|ln|lf0)(?![a-z]))|^f[1-9]/i;

/** A melody that stays under this is in semitones or some other unit. */
const LOWEST_PITCH_HZ = 20;
/** Nearly every tune stays under this as MIDI notes, and only a bass line does in Hz. */
const HIGHEST_NOTE_NUMBER = 100;

function refuse(message: string): never {
  throw new SpecenvError('bad-file', message);
}

function refuseKind(reason: string): never {
  throw new SpecenvError('unsupported-format', `not ${WHAT}: ${reason}`);
}

function fromPraat(object: PraatObject, warn: Warn): PitchPoint[] {
  if (object.className === 'PitchTier') {
    const points = readTier(object).map(({ time, value }) => ({ time, frequencyHz: value }));
    return withRestsInGaps(points, warn);
  }
  if (object.className !== 'Pitch') refuseKind(`it is a Praat ${object.className}`);
  const { count, placeOf } = readSampling(object);
  const ceilingHz = object.real();
  object.count(2);
  const points: PitchPoint[] = [];
  for (let m = 0; m < count; m++) {
    // The intensity, then a frequency and a strength for each candidate. The first is the chosen one.
    object.real();
    const candidates = [];
    for (let left = 2 * object.count(4); left > 0; left--) candidates.push(object.real());
    points.push({ time: placeOf(m), frequencyHz: candidates[0] < ceilingHz ? candidates[0] : 0 });
  }
  return points;
}

function voiceInBytes(bytes: Uint8Array, onWarning: Warn): VoiceSource | undefined {
  const source = inMemory(bytes);
  if (isSdif(bytes))
    return holdsVoice(source) ? openSdifVoice(source) : refuseKind('this SDIF is no voice');
  if (!isZip(bytes)) return undefined;
  const archive = new NumpyArchive(source);
  if (!holdsWorldVoice(archive)) refuseKind('this archive is no voice');
  return openWorldVoice(archive, parseOptions(trackInputOptions, { onWarning }));
}

function fromJson(file: unknown): PitchPoint[] | Note[] {
  const { format, pitch } = file as Record<string, unknown>;
  const list = format === 'specenv-voice' ? pitch : file;
  if (!Array.isArray(list))
    refuseKind(format === 'specenv' ? 'it is an envelope track' : 'this JSON is no list of frames');
  if (list[0]?.formants) refuseKind('it holds formants');
  const areNotes = list[0]?.duration !== undefined;
  return list.map((item, i) => {
    const { time, duration, velocity, frequencyHz } = item ?? {};
    if (frequencyHz === undefined) refuse(`point ${i}: it has no "frequencyHz"`);
    if (!areNotes) return { time, frequencyHz: frequencyHz ?? 0 };
    return { time, duration, frequencyHz, ...(velocity !== undefined && { velocity }) };
  });
}

/** F0 is a heading far more often than a note. */
function isNoteName(cell: string): boolean {
  return noteToHz(cell) !== undefined && !/^f0$/i.test(cell);
}

/** A name counts only beside a number, since a heading such as F1 looks like one too. */
function holdsNoteNames(text: string): boolean {
  for (const line of linesOf(text)) {
    if (isComment(line.text)) continue;
    const words = line.text.split(/[\s,;|"]+/);
    if (words.some(isNoteName) && words.some((word) => isNumber(word.replace(/m?s$/, ''))))
      return true;
  }
  return false;
}

function pitchColumnOf(table: TimeTable): number {
  const headed = (pattern: RegExp): number[] =>
    table.others.filter((column) => pattern.test(table.header[column] ?? ''));
  const named = [...headed(PITCH), ...headed(NOTE).filter((column) => table.isFilled(column))];
  const inHz = named.find((column) => !OTHER_UNIT.test(table.header[column]));
  return inHz ?? named[0] ?? table.onlyColumn('head the pitch "frequencyHz"');
}

/** In Hz, with 0 for a rest. Numbers that may well be in another unit are refused. */
function pitchesIn(table: TimeTable): number[] {
  const column = pitchColumnOf(table);
  const heading = table.header[column] ?? '';
  let highestBare = 0;
  const pitches = table.rows.map((row) => {
    const cell = row.cells[column] ?? '';
    const named = noteToHz(cell);
    if (named !== undefined) return named;
    const unit = table.unitIn(row, column);
    if (unit && !HZ.test(unit)) refuseLine(row.line, `its pitch must be in Hz, not ${shown(cell)}`);
    // Some trackers mark an unvoiced frame by a negative guess.
    const value = Math.max(table.numberIn(row, column) ?? 0, 0);
    if (!unit) highestBare = Math.max(highestBare, value);
    return value;
  });
  const advice = 'head the column "Hz" if it is, or write notes by name, as A3';
  if (OTHER_UNIT.test(heading)) refuse(`its pitch must be in Hz, not ${shown(heading)}`);
  if (highestBare === 0 || HZ.test(heading)) return pitches;
  if (NOTE.test(heading)) refuse(`its pitch must be in Hz, not ${shown(heading)}: ${advice}`);
  if (highestBare >= LOWEST_PITCH_HZ && highestBare < HIGHEST_NOTE_NUMBER)
    refuse(
      `its pitch must be in Hz, but reaches only ${highestBare}, as MIDI notes would: ${advice}`,
    );
  return pitches;
}

function fromTable(text: string, mark: DecimalMark | undefined, warn: Warn): PitchPoint[] | Note[] {
  const table = new TimeTable(text, WHAT, mark, holdsNoteNames(text) ? isNoteName : undefined);
  if (table.header.includes('sampleRate')) refuseKind('it is an envelope track');
  if (table.header.includes('f1Hz')) refuseKind('it holds formants');
  const pitches = pitchesIn(table);
  const durationColumn = table.columnHeaded(/^dur/i);
  const lengthColumn = durationColumn ?? table.columnHeaded(/^(?:end|stop|offset)/i);
  if (lengthColumn === undefined) {
    const points = table.risingTimes().map((time, i) => ({ time, frequencyHz: pitches[i] }));
    return withRestsInGaps(points, warn);
  }
  const notes = table.rows.map((row, i) => {
    const time = table.timeIn(row);
    const value = table.numberIn(row, lengthColumn) ?? refuseLine(row.line, 'its note has no end');
    const duration = durationColumn === undefined ? value - time : value;
    return { time, duration, frequencyHz: pitches[i] };
  });
  return notes.filter((note) => note.frequencyHz > 0);
}

function checked<Melody extends PitchPoint[] | Note[]>(melody: Melody): Melody {
  for (const [i, point] of melody.entries()) {
    for (const [name, value] of Object.entries(point)) {
      if (Number.isFinite(value) && (value >= 0 || name === 'time')) continue;
      refuse(`point ${i}: its ${name} cannot be ${shown(value)}`);
    }
    if (!('duration' in point) && point.time < melody[i - 1]?.time)
      refuse(`point ${i}: times must rise, but ${point.time} follows ${melody[i - 1].time}`);
  }
  const highestHz = melody.reduce((most, { frequencyHz }) => Math.max(most, frequencyHz), 0);
  if (highestHz === 0) refuse('the melody has no pitch at any time');
  if (highestHz < LOWEST_PITCH_HZ)
    refuse(`a melody is in Hz, but this reaches only ${highestHz}; \`pitch\` takes semitones`);
  melody.sort((p, q) => p.time - q.time);
  return melody;
}

/**
 * Reads a melody from a file's text or bytes. MIDI, and a table with durations, give notes. A table
 * of time and Hz, a pitch file and Praat's PitchTier or Pitch give points, with 0 Hz for a rest.
 */
export function parseMelody(
  data: string | Uint8Array,
  options?: MelodyInputOptions,
): PitchPoint[] | Note[] {
  const { decimalMark, onWarning } = parseOptions(melodyInputOptions, options);
  checkFileData(data);
  if (typeof data !== 'string') {
    if (isMidi(data)) return parseMidi(data, { onWarning });
    const voice = voiceInBytes(data, onWarning);
    if (voice) return checked(Array.from(voice.pitch));
    if (isBinaryPraat(data)) return checked(fromPraat(praatInBytes(data), onWarning));
  }
  const text = textOfFile(data, WHAT);
  const praat = praatInText(text);
  if (praat) return checked(fromPraat(praat, onWarning));
  return checked(
    isJson(text) ? fromJson(parseJson(text)) : fromTable(text, decimalMark, onWarning),
  );
}
