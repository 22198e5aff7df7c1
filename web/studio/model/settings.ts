// All that the studio is set to, as plain data. Settings decide the result, and can be undone.
// The view decides only how it is seen and heard.
import type { Note } from '../../../src/control/notes.js';
import type { SampleFormat } from '../../../src/formats/audio/audio-file.js';
import { CURVES, type CurvePoint } from './curve.js';
import type { Drawn } from './drawn-pitch.js';

export type Mode = 'cross' | 'voice' | 'morph' | 'filter';
export const SLOTS = ['first', 'second'] as const;
export const ROLES = [...SLOTS, 'result'] as const;
export type Slot = (typeof SLOTS)[number];
export type Role = (typeof ROLES)[number];

export interface KeptFile {
  id: string;
  name: string;
  blob: Blob;
  /** The studio made it, so the user has no copy for the command to read. */
  made: boolean;
}

export interface SoundFile extends KeptFile {
  seconds: number;
  sampleRate: number;
  channelCount: number;
  /** That of a result made from it, as the command would pick. */
  format: SampleFormat;
}

/** The controls that differ from their defaults, by the names of the library's options. */
export type Choices = Record<string, number | string | boolean | undefined>;

export interface Settings {
  mode: Mode;
  first: SoundFile;
  second: SoundFile;
  choices: Record<Mode, Choices>;
  /** What cross-synthesis shapes: the second sound, one chord throughout, or notes in time. */
  carrier: 'sound' | 'chord' | 'notes';
  /** As MIDI numbers. */
  chord: number[];
  notes: Note[];
  /** Where the notes came from, until they are changed. */
  midi?: KeptFile | undefined;
  drawn: Drawn;
  curve: CurvePoint[];
  /** An opened track, which takes the curve's place. */
  track?: KeptFile | undefined;
}

/** In seconds of the first sound. */
export interface Span {
  from: number;
  to: number;
}

export interface View {
  heard: Role;
  picture: 'spectrogram' | 'waveform' | 'pitch';
  showsPitch: boolean;
  showsFormants: boolean;
  /** Left out, each is the whole sound. */
  zoom?: Span | undefined;
  loop?: Span | undefined;
  keys: 'hold' | 'record';
  /** The lowest key on the screen, as a MIDI number. */
  lowestKey: number;
  volumeDb: number;
  /** Left out, it is the system's. */
  theme?: 'light' | 'dark' | undefined;
}

export function firstSettings(first: SoundFile, second: SoundFile): Settings {
  return {
    mode: 'cross',
    first,
    second,
    choices: { cross: {}, voice: { pitch: -9, formant: -5 }, morph: {}, filter: {} },
    carrier: 'sound',
    chord: [],
    notes: [],
    drawn: {},
    curve: CURVES.Telephone,
  };
}

export const FIRST_VIEW: View = {
  heard: 'result',
  picture: 'spectrogram',
  showsPitch: true,
  showsFormants: false,
  keys: 'hold',
  lowestKey: 48,
  volumeDb: -6,
};

export function takesTwo(mode: Mode): boolean {
  return mode === 'cross' || mode === 'morph';
}

/** A new first sound leaves behind what was drawn on the old one. */
export function withSound(slot: Slot, file: SoundFile): Partial<Settings> {
  return slot === 'first' ? { first: file, drawn: {} } : { second: file, carrier: 'sound' };
}
