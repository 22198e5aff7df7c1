// Each mode's controls, in words for someone who knows no signal processing. A control's name is
// that of the library's option, whose declaration gives its default and its choices.
import { numberLabel } from '../../../plots/drawing/scale.js';
import type { OptionSet } from '../../../src/options.js';
import { filterOptions } from '../../../synthesis/filter.js';
import { crossOptions } from '../../../workflows/cross/options.js';
import { morphOptions } from '../../../workflows/morph/options.js';
import { vocoderOptions } from '../../../workflows/vocoder/options.js';
import type { Choices, Mode } from './settings.js';

export interface Control {
  name: string;
  label: string;
  hint?: string;
  /** A slider's least, most and step. Without it, the control is a menu or a switch. */
  range?: [number, number, number];
  show?(value: number): string;
  /** What it reads when it is left out and has no fixed default. */
  unset?: string;
  /** The end of the slider past which it is left out. */
  unsetAt?: 'low' | 'high';
  /** A menu's words for the option's choices. */
  words?: Record<string, string>;
  advanced?: boolean;
  /** Why it can do nothing beside these choices, if that is so. */
  idle?(choices: Choices): string | false;
}

export const OPTIONS: Record<Mode, OptionSet> = {
  cross: crossOptions,
  voice: vocoderOptions,
  morph: morphOptions,
  filter: filterOptions,
};

const percent = (value: number): string => `${Math.round(100 * value)}%`;
const unit = (name: string) => (value: number) => `${numberLabel(value)} ${name}`;
const semitones = (value: number): string => `${value > 0 ? '+' : ''}${numberLabel(value)} st`;
const share = (name: string, label: string, hint: string, most = 1): Control => {
  return { name, label, hint, range: [0, most, 0.05], show: percent };
};
const advanced = (...controls: Control[]): Control[] =>
  controls.map((control) => ({ unset: 'automatic', ...control, advanced: true }));

export function needsPitch({ excitation }: Choices): string | false {
  if (excitation === 'noise') return 'A whisper has no pitch';
  return excitation === 'spectral' && 'Needs a source that follows one voice';
}

const usesModel = ({ method = 'filter-bank' }: Choices): boolean => method !== 'filter-bank';
const bankHasNone = ({ method }: Choices): string | false =>
  method === 'filter-bank' && 'The filter bank has none';

const FORMANT: Control = {
  name: 'formant',
  label: 'Formant',
  hint: 'Down is a giant, and up is a child',
  range: [-24, 24, 0.5],
  show: semitones,
};
const BANDS: Control = {
  name: 'bands',
  label: 'Bands',
  hint: 'Fewer sound like a vintage vocoder',
  range: [4, 48, 1],
  unset: 'full detail',
  unsetAt: 'high',
};
const METHOD: Control = { name: 'method', label: 'Method' };
const ORDER: Control = { name: 'order', label: 'Order', range: [2, 96, 1] };
const LAMBDA: Control = { name: 'lambda', label: 'Warping λ', range: [0, 0.9, 0.01] };
const ENGINE: Control = { name: 'engine', label: 'Engine' };
const level = { show: unit('dB'), unset: 'off', unsetAt: 'low' } as const;

export const CONTROLS: Record<Mode, Control[]> = {
  cross: [
    FORMANT,
    {
      ...BANDS,
      idle: (choices) =>
        (usesModel(choices) || (choices.order ?? choices.lambda) !== undefined) &&
        'Only the filter bank has bands',
    },
    {
      name: 'noiseDb',
      label: 'Consonant noise',
      hint: 'Adds the hiss of s, t and f',
      range: [-50, 0, 1],
      ...level,
    },
    share('depth', 'Articulation', 'How strongly the words shape the sound', 2),
    {
      name: 'gateDb',
      label: 'Gate',
      hint: 'Silences room noise between words',
      range: [-80, -10, 1],
      ...level,
    },
    share('mix', 'Mix', 'The rest is the plain instrument'),
    ...advanced(
      METHOD,
      { ...ORDER, idle: bankHasNone },
      { ...LAMBDA, idle: bankHasNone },
      ENGINE,
      share('flatten', 'Flatten carrier', 'How much of its own envelope is taken out'),
    ),
  ],
  voice: [
    {
      name: 'pitch',
      label: 'Pitch',
      hint: '12 semitones make an octave',
      range: [-24, 24, 0.5],
      show: semitones,
      idle: (choices) => choices.excitation === 'noise' && needsPitch(choices),
    },
    FORMANT,
    {
      name: 'stretch',
      label: 'Stretch',
      hint: 'Shorter or longer, at the same pitch',
      range: [0.25, 3, 0.05],
      show: (value) => `× ${value}`,
    },
    {
      name: 'excitation',
      label: 'Excitation',
      hint: 'What makes the sound under the words',
      unset: 'Automatic',
      words: {
        residual: 'The voice itself',
        spectral: 'Music or chords',
        pulse: 'Clean pulses',
        noise: 'Whisper',
        saw: 'Robot buzz',
      },
    },
    { name: 'scale', label: 'Scale', hint: 'Pulls the pitch to its notes', idle: needsPitch },
    {
      name: 'retuneMs',
      label: 'Retune time',
      hint: 'Short is robotic, and long is natural',
      range: [0, 300, 5],
      show: unit('ms'),
      idle: (choices) => needsPitch(choices) || (!choices.scale && 'Pick a scale first'),
    },
    {
      ...share('mix', 'Mix', 'The rest is the original voice'),
      idle: ({ stretch }) => stretch !== undefined && 'A stretched voice is out of step',
    },
    ...advanced(
      {
        ...BANDS,
        idle: (choices) => choices.excitation === 'spectral' && needsPitch(choices),
      },
      share('formantFollow', 'Formants follow pitch', '0 suits voices, and 100% instruments'),
    ),
  ],
  morph: [
    share('amount', 'Amount', "From the sound's own colour to the target's"),
    { name: 'sweep', label: 'Sweep', hint: 'Start at 0, and reach the amount at the end' },
    {
      name: 'interpolation',
      label: 'Path',
      hint: 'How one colour becomes the other',
      words: { db: 'Fade', lsf: 'Glide (LSF)', transport: 'Glide (transport)' },
    },
    { name: 'followLoudness', label: 'Morph the loudness too' },
    ...advanced(METHOD, ORDER, LAMBDA, {
      name: 'maxBoostDb',
      label: 'Most boost',
      range: [0, 60, 1],
      show: unit('dB'),
    }),
  ],
  filter: [
    { name: 'inverse', label: 'Invert', hint: 'Take the shape out of the sound instead' },
    ...advanced(ENGINE, { name: 'phase', label: 'Phase' }),
  ],
};
