// What the demo shows: each ability as a command, and as the library call that gives the same sound.
import { analyze } from '../../analysis/analyze.js';
import type { Audio } from '../../src/audio.js';
import type { Warn } from '../../src/errors.js';
import { effect } from '../../synthesis/effects/effects.js';
import { filter } from '../../synthesis/filter.js';
import { crossSynthesize } from '../../workflows/cross/cross.js';
import { matchEq } from '../../workflows/match/match.js';
import { morph } from '../../workflows/morph/morph.js';
import type { VocoderOptions } from '../../workflows/vocoder/options.js';
import { vocode } from '../../workflows/vocoder/vocoder.js';

export const SOURCES = ['voice', 'strings', 'noise'] as const;
export type Source = (typeof SOURCES)[number];

export interface Ability {
  /** Of its file. */
  name: string;
  title: string;
  about: string;
  before: Source[];
  /** All but the output. */
  command: string;
  make(sounds: Record<Source, Audio>, common: { onWarning: Warn }): Audio;
}

function vocoded(
  source: Source,
  flags: string,
  options: VocoderOptions,
): Pick<Ability, 'before' | 'command' | 'make'> {
  return {
    before: [source],
    command: `specenv vocode ${source}.wav ${flags}`,
    make: (sounds, common) => vocode(sounds[source], { ...options, ...common }),
  };
}

export const ABILITIES: Ability[] = [
  {
    name: 'talking',
    title: 'Cross-synthesis',
    about: "The strings keep their notes and take the voice's words.",
    before: ['voice', 'strings'],
    command: 'specenv cross voice.wav strings.wav',
    make: ({ voice, strings }, common) => crossSynthesize(voice, strings, common),
  },
  {
    name: 'monster',
    title: 'Pitch and formants',
    about: 'How high a voice is and how large its speaker seems move apart from each other.',
    ...vocoded('voice', '--pitch -9 --formant -5', { pitch: -9, formant: -5 }),
  },
  {
    name: 'tuned',
    title: 'Tuning',
    about: 'The pitch is raised, and then pulled to the notes of a scale.',
    ...vocoded('voice', "--pitch 12 --scale 'A minor pentatonic' --retune-ms 0", {
      pitch: 12,
      scale: 'A minor pentatonic',
      retuneMs: 0,
    }),
  },
  {
    name: 'chord',
    title: 'A talking chord',
    about: "Three fixed notes take the place of the speaker's pitch.",
    ...vocoded('voice', '--f0 C3,G3,Eb4', { f0: ['C3', 'G3', 'Eb4'] }),
  },
  {
    name: 'slow',
    title: 'Time',
    about: 'The voice takes longer, at the same pitch.',
    ...vocoded('voice', '--stretch 1.6', { stretch: 1.6 }),
  },
  {
    name: 'transposed',
    title: 'Transposing music',
    about: 'A whole chord moves up a fourth, and keeps its timbre.',
    ...vocoded('strings', '--pitch 5 --excitation spectral', { pitch: 5, excitation: 'spectral' }),
  },
  {
    name: 'morph',
    title: 'Morphing',
    about: "The strings begin with their own envelope and end with the voice's.",
    before: ['strings', 'voice'],
    command: 'specenv morph strings.wav voice.wav --amount 0,1',
    make: ({ strings, voice }, common) => morph(strings, voice, { amount: [0, 1], ...common }),
  },
  {
    name: 'whisper',
    title: 'Envelopes as data',
    about: "The voice's envelopes go to a file, and from there filter noise into a whisper.",
    before: ['voice', 'noise'],
    command: 'specenv analyze voice.wav -o voice.json\nspecenv filter noise.wav --with voice.json',
    make: ({ voice, noise }, common) => filter(noise, analyze(voice, common), common),
  },
  {
    name: 'matched',
    title: 'Match EQ',
    about: "The noise takes the strings' average spectrum.",
    before: ['noise', 'strings'],
    command: 'specenv match noise.wav strings.wav',
    make: ({ noise, strings }, common) => matchEq(noise, strings, common),
  },
  {
    name: 'hall',
    title: 'Reverb',
    about: 'The voice in a stereo hall that rings for two seconds.',
    before: ['voice'],
    command: 'specenv effect reverb voice.wav --rt60 2 --channels 2',
    make: ({ voice }) => effect(voice, 'reverb', { rt60: 2, channels: 2 }),
  },
];
