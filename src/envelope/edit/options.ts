// The edits, in the order in which they are made.

import { movable } from '../../control/contour.js';
import { SpecenvError } from '../../errors.js';
import { MAX_FFT_SIZE } from '../../limits.js';
import {
  type Given,
  integer,
  type Option,
  option,
  parseOptions,
  real,
  type Settings,
  toggle,
  warningOptions,
} from '../../options.js';
import { formantOption } from '../formant-shift.js';
import type { TrackSource } from '../track.js';
import { amountOptions } from './morph/amount.js';

function trackOption(about: string): Option<TrackSource | undefined> {
  const isTrack = (value: unknown): boolean => 'frames' in Object(value);
  return option((value): value is TrackSource => isTrack(value), {
    about,
    rule: 'a track',
    syntax: 'none',
  });
}

export const editOptions = {
  morph: trackOption('a second track to move towards, by `amount`'),
  ...amountOptions,
  formant: formantOption(48),
  sharpen: real({
    about:
      'deepens the formants about the broad slope, keeping the power: 1 doubles them in dB, and -1 removes them',
    min: -1,
    max: 4,
    default: 0,
  }),
  flatten: movable(
    real({
      about: 'levels the whole envelope, keeping the power: 1 makes it flat',
      min: 0,
      max: 1,
      default: 0,
    }),
  ),
  invert: toggle('turns the envelope into its reciprocal'),
  multiply: trackOption('a track to multiply by'),
  divide: trackOption('a track to divide by'),
  tiltDb: real({
    about: 'a slope to add, which pivots at 1 kHz and levels off below 50 Hz',
    unit: 'dB per octave',
    min: -24,
    max: 24,
    default: 0,
  }),
  gainDb: movable(real({ about: 'a gain to add', unit: 'dB', min: -200, max: 200, default: 0 })),
  ceilingDb: real({
    about: 'a level to cut the envelope off at, which tames `invert` and `divide`',
    unit: 'dB',
    min: -200,
    max: 200,
    otherwise: 'none',
  }),
  smoothMs: real({
    about: 'smooths the power over about this long',
    unit: 'ms',
    min: 0,
    max: 2000,
    default: 0,
  }),
  freeze: real({
    about: 'keeps only the envelope at this time, as a fixed filter',
    unit: 's',
    min: -1e9,
    max: 1e9,
  }),
  average: toggle('keeps only the mean power over time, as a fixed filter'),
  stretch: movable(real({ about: 'multiplies the duration', min: 0.001, max: 1000, default: 1 })),
  order: integer({
    about: 'the order of the result; a curve has one more point than this',
    min: 1,
    max: MAX_FFT_SIZE / 8,
    otherwise: 'the same, or as much more as the edit needs',
  }),
  ...warningOptions,
};

/** The edits to make to a track. */
export type EditOptions = Given<typeof editOptions>;
export type EditSettings = Settings<typeof editOptions>;

export function parseEditOptions(options: EditOptions = {}): EditSettings {
  const settings = parseOptions(editOptions, options);
  const stray = Object.keys(amountOptions).find((name) => Reflect.get(options, name) !== undefined);
  if (stray && !settings.morph) {
    throw new SpecenvError('bad-option', `\`${stray}\` needs a second track, given as \`morph\``);
  }
  if (settings.average && settings.freeze !== undefined) {
    throw new SpecenvError('bad-option', '`average` and `freeze` each leave one frame: pick one');
  }
  return settings;
}
