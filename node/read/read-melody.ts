// Melodies and contours from a file, a named pipe or standard input, recognised by content.
import type { Contour } from '../../src/control/contour.js';
import type { Note } from '../../src/control/notes.js';
import type { PitchPoint } from '../../src/control/pitch.js';
import type { Warn } from '../../src/errors.js';
import {
  type MelodyInputOptions,
  melodyInputOptions,
} from '../../src/formats/melodies/melody-options.js';
import { parseMidi } from '../../src/formats/melodies/midi.js';
import { parseContour } from '../../src/formats/melodies/parse-contour.js';
import { parseMelody } from '../../src/formats/melodies/parse-melody.js';
import { type Given, parseOptions, warningOptions } from '../../src/options.js';
import type { Input } from './input.js';
import { warningOf, wholeOfInput, withInput } from './with-input.js';

function readWith<Settings extends { onWarning: Warn }, Result>(
  path: string | Input,
  settings: Settings,
  parse: (bytes: Uint8Array, settings: Settings) => Result,
): Promise<Result> {
  return withInput(path, async (input) =>
    parse(await wholeOfInput(input), warningOf(input, settings)),
  );
}

/** Reads a melody: notes from MIDI, or points from a table, a pitch file or Praat's PitchTier. */
export async function readMelody(
  path: string,
  options?: MelodyInputOptions,
): Promise<PitchPoint[] | Note[]> {
  return readWith(path, parseOptions(melodyInputOptions, options), parseMelody);
}

/** Reads the notes of a MIDI file, from all of its tracks but the drums. */
export async function readMidi(
  path: string,
  options?: Given<typeof warningOptions>,
): Promise<Note[]> {
  return readWith(path, parseOptions(warningOptions, options), parseMidi);
}

/** As `readMidi`, for an input that has been looked at. */
export function notesOfInput(input: Input, onWarning: Warn): Promise<Note[]> {
  return readWith(input, { onWarning }, parseMidi);
}

/** Reads a control that moves, from a table of time and value. */
export async function readContour(path: string, options?: MelodyInputOptions): Promise<Contour> {
  return readWith(path, parseOptions(melodyInputOptions, options), parseContour);
}
