// What each mode calls its sounds, and its presets.
import { midiToHz, type Note } from '../../../src/control/notes.js';
import { CURVES } from './curve.js';
import type { Choices, Mode, Settings, Slot } from './settings.js';

export interface Preset {
  name: string;
  choices: Choices;
  /** The other settings that it makes. */
  also?(settings: Settings): Partial<Settings>;
}

interface ModeNotes {
  blurb: string;
  /** Each sound's title, and its part in the result. */
  slots: Partial<Record<Slot, [string, string]>>;
  presets: Preset[];
}

const chord =
  (...keys: number[]) =>
  (): Partial<Settings> => ({ carrier: 'chord', chord: keys });
const sound = (): Partial<Settings> => ({ carrier: 'sound' });

/** A minor, F, C and G. */
const PROGRESSION = [
  [45, 57, 60, 64],
  [41, 57, 60, 65],
  [48, 55, 60, 64],
  [43, 55, 59, 62],
];
const LONGEST_CHORD_SECONDS = 2;

function choir({ first: { seconds } }: Settings): Partial<Settings> {
  const count = Math.max(PROGRESSION.length, Math.ceil(seconds / LONGEST_CHORD_SECONDS));
  const duration = seconds / count;
  const notes: Note[] = Array.from({ length: count }, (_, i) =>
    PROGRESSION[i % PROGRESSION.length].map((key) => ({
      time: i * duration,
      duration,
      frequencyHz: midiToHz(key),
    })),
  ).flat();
  return { carrier: 'notes', notes, midi: undefined };
}

export const MODES: Record<Mode, ModeNotes> = {
  cross: {
    blurb: 'Make any sound talk.',
    slots: { first: ['Voice', 'modulator'], second: ['Instrument', 'carrier'] },
    presets: [
      { name: 'Talking sound', choices: {}, also: sound },
      { name: 'Talking chord', choices: { noiseDb: -30 }, also: chord(48, 55, 58, 63, 67) },
      { name: 'Choir', choices: { noiseDb: -30 }, also: choir },
      { name: 'Robot', choices: { bands: 20, noiseDb: -24 }, also: chord(36, 48) },
      { name: 'Vintage', choices: { bands: 10, noiseDb: -24 }, also: chord(50, 57, 62, 65) },
      { name: 'Giant', choices: { formant: -6, depth: 1.2 }, also: sound },
    ],
  },
  voice: {
    blurb: 'Change a voice, or tune it.',
    slots: { first: ['Voice', ''] },
    presets: [
      { name: 'Natural', choices: {} },
      { name: 'Tuned', choices: { scale: 'A minor pentatonic', retuneMs: 0 } },
      { name: 'Monster', choices: { pitch: -9, formant: -5 } },
      { name: 'Child', choices: { pitch: 12, formant: 4.5 } },
      { name: 'Robot', choices: { excitation: 'saw' } },
      { name: 'Whisper', choices: { excitation: 'noise' } },
      { name: 'Slow', choices: { stretch: 2 } },
    ],
  },
  morph: {
    blurb: "Give one sound another's colour.",
    slots: { first: ['Sound', 'is heard'], second: ['Target', 'lends its colour'] },
    presets: [
      { name: 'A hint', choices: { amount: 0.25 } },
      { name: 'Halfway', choices: {} },
      { name: 'All the way', choices: { amount: 1 } },
      { name: 'Slow change', choices: { amount: 1, sweep: true, interpolation: 'lsf' } },
    ],
  },
  filter: {
    blurb: 'Draw the tone of a sound.',
    slots: { first: ['Sound', ''] },
    presets: Object.entries(CURVES).map(([name, curve]) => ({
      name,
      choices: {},
      also: () => ({ curve, track: undefined }),
    })),
  },
};

export function withChoices({ mode, choices }: Settings, own: Choices): Partial<Settings> {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return { choices: { ...choices, [mode]: Object.fromEntries(given.sort()) } };
}

export function withPreset(settings: Settings, { choices, also }: Preset): Partial<Settings> {
  return { ...withChoices(settings, choices), ...also?.(settings) };
}

export function isOn(settings: Settings, preset: Preset): boolean {
  const text = (choices: Choices): string => String(Object.entries(choices).sort());
  return (
    text(preset.choices) === text(settings.choices[settings.mode]) &&
    Object.entries(preset.also?.(settings) ?? {}).every(
      ([name, value]) => JSON.stringify(value) === JSON.stringify(Reflect.get(settings, name)),
    )
  );
}
