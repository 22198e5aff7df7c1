// The flags of `convert`. One that has no meaning on the route taken is refused, not ignored.
import { convertOptions } from '../../../src/envelope/convert/convert.js';
import { evaluateOptions } from '../../../src/envelope/evaluate.js';
import { KINDS } from '../../../src/envelope/track.js';
import { SpecenvError } from '../../../src/errors.js';
import { FORMS } from '../../../src/filter/check.js';
import { impulseOptions } from '../../../src/filter/impulse.js';
import {
  trackInputOptions,
  trackOutputOptions,
} from '../../../src/formats/tracks/track-options.js';
import { voiceOutputOptions } from '../../../src/formats/voices/voice-options.js';
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../../src/limits.js';
import { choice, type Given, integer, real } from '../../../src/options.js';
import type { Invocation } from '../../command.js';
import { audioOutputOptions } from '../audio-output.js';

const group = 'Envelopes and filters';

export const conversionOptions = {
  to: choice([...KINDS, ...FORMS.map((form) => `wavewarp-${form}` as const), 'graphic-eq'], {
    about: 'the kind of track or the layout of filter file to make',
    otherwise: 'as the input is',
  }),
  method: { ...convertOptions.method, group },
  order: { ...convertOptions.order, group },
  lambda: { ...convertOptions.lambda, group },
  frequencies: { ...convertOptions.frequencies, group },
  at: real({
    group,
    about: 'keep only the envelope at this time',
    unit: 's',
    min: evaluateOptions.at.min as number,
    max: evaluateOptions.at.max as number,
  }),
  rate: integer({
    about: "the sample rate of the result; a track's formants stay at the same Hz",
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: 'the same',
  }),
  length: { ...impulseOptions.length, group },
  part: choice(['pitch', 'envelope', 'aperiodicity'], {
    group: 'Voices',
    about: 'keep only this part of a voice',
    otherwise: 'the whole voice',
  }),
  framePeriodMs: { ...voiceOutputOptions.framePeriodMs, group: 'Voices' },
  ...audioOutputOptions,
  ...trackInputOptions,
  ...trackOutputOptions,
};

export type Job = Invocation<typeof conversionOptions>;
export type Flags = Given<typeof conversionOptions>;

export const AUDIO_FLAGS = Object.keys(audioOutputOptions);
export const TRACK_FLAGS = Object.keys({ ...trackInputOptions, ...trackOutputOptions });
export const SHAPE_FLAGS = ['method', 'order', 'lambda', 'frequencies'] as const;
export const VOICE_FLAGS = ['part', 'framePeriodMs'];

export function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

export function refuseFlags(options: Flags, names: readonly string[], route: string): void {
  const name = names.find((each) => Reflect.get(options, each) !== undefined);
  if (name) refuse(`\`${name}\` does not apply when converting ${route}`);
}
