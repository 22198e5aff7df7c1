// The vocoder's options, and the combinations of them that cannot work.

import { pitchOptions } from '../../analysis/pitch/tracker.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { SpecenvError } from '../../src/errors.js';
import {
  checkControls,
  choice,
  type Given,
  integer,
  option,
  parseOptions,
  real,
  type Settings,
  warningOptions,
} from '../../src/options.js';
import { isEither, isListOf, isWithin } from '../../src/predicates.js';
import { HIGHEST_PITCH } from '../../synthesis/excitation/source.js';

export const MOST_NOTES = 16;
const SAW_HZ = 110;
const noteHz = isWithin(20, 5000);

/** Those that `set` can change while the vocoder runs. */
export const vocoderControls = {
  pitch: real({
    about: 'raises or lowers the pitch, and leaves the formants',
    unit: 'semitones',
    min: -36,
    max: 36,
    default: 0,
  }),
  formant: real({
    about: 'raises or lowers the formants, and leaves the pitch',
    unit: 'semitones',
    min: -24,
    max: 24,
    default: 0,
  }),
  f0: option(isEither(noteHz, isListOf(noteHz, 1, MOST_NOTES)), {
    about: "a fixed pitch in place of the speaker's, or several for a chord",
    rule: `a frequency from 20 to 5000 Hz, or a list of up to ${MOST_NOTES}`,
    syntax: 'list',
    unit: 'Hz',
    otherwise: `${SAW_HZ} for saw`,
  }),
  mix: real({
    about: 'the share of the result; the rest is the input',
    min: 0,
    max: 1,
    default: 1,
  }),
};

export const vocoderOptions = {
  excitation: choice(['residual', 'pulse', 'noise', 'saw'], {
    about:
      "what sounds the envelope: the voice's own source, pulses with noise, a whisper, or a sawtooth made flat",
    otherwise: 'saw with a fixed pitch; residual to shift or stretch without bands; else pulse',
  }),
  ...vocoderControls,
  stretch: real({
    about: 'multiplies the duration, and leaves the pitch',
    min: 0.1,
    max: 10,
    default: 1,
  }),
  bands: integer({
    about: 'reduces the envelope to this many bands, as a channel vocoder does',
    min: 2,
    max: 128,
    otherwise: 'full detail',
  }),
  minHz: pitchOptions.minHz,
  maxHz: pitchOptions.maxHz,
  lookAheadMs: pitchOptions.lookAheadMs,
  channel: {
    ...channelOptions.channel,
    about: 'the channel whose pitch is followed, counted from 1',
  },
  ...warningOptions,
};

/** The options of `vocode` and `createVocoder`. */
export type VocoderOptions = Given<typeof vocoderOptions>;
/** The options that a running vocoder can change. */
export type VocoderControls = Given<typeof vocoderControls>;

type Parsed = Settings<typeof vocoderOptions>;
export type VocoderSettings = Omit<Parsed, 'f0'> & {
  excitation: NonNullable<Parsed['excitation']>;
  f0: number[] | undefined;
};

function defaultExcitation(given: VocoderOptions): VocoderSettings['excitation'] {
  if (given.f0 !== undefined) return 'saw';
  const moves = (given.pitch ?? given.formant ?? given.stretch) !== undefined;
  return moves && given.bands === undefined ? 'residual' : 'pulse';
}

function notesOf(f0: Parsed['f0']): number[] | undefined {
  return f0 === undefined ? f0 : [f0].flat();
}

function conflictIn(settings: VocoderSettings, sampleRate: number): string | undefined {
  const { excitation, pitch, f0, mix, stretch } = settings;
  if (excitation === 'noise' && (pitch !== 0 || f0 !== undefined)) {
    return `\`${pitch === 0 ? 'f0' : 'pitch'}\` cannot work with \`excitation\` noise, because a whisper has no pitch; \`formant\` makes it sound higher or lower`;
  }
  if (excitation === 'residual' && f0 !== undefined) {
    return "`f0` cannot work with `excitation` residual, which follows the speaker's pitch; use saw or pulse, or move it with `pitch`";
  }
  if (mix !== 1 && stretch !== 1) {
    return '`mix` cannot work with `stretch`, because the input and the result would be out of step';
  }
  let topHz = 0;
  for (let i = 0; f0 && i < f0.length; i++) topHz = Math.max(topHz, f0[i]);
  const highestHz = topHz * 2 ** (pitch / 12);
  if (highestHz <= HIGHEST_PITCH * sampleRate) return undefined;
  return `\`f0\`${pitch === 0 ? '' : ' with `pitch`'} gives ${Math.round(highestHz)} Hz, but a sample rate of ${sampleRate} Hz carries a pitch only up to ${HIGHEST_PITCH * sampleRate} Hz`;
}

function checked(settings: VocoderSettings, sampleRate: number): VocoderSettings {
  const conflict = conflictIn(settings, sampleRate);
  if (conflict) throw new SpecenvError('bad-option', conflict);
  return settings;
}

export function vocoderSettings(given: VocoderOptions, sampleRate: number): VocoderSettings {
  const parsed = parseOptions(vocoderOptions, given);
  const excitation = parsed.excitation ?? defaultExcitation(given);
  const f0 = notesOf(parsed.f0 ?? (excitation === 'saw' ? SAW_HZ : undefined));
  return checked({ ...parsed, excitation, f0 }, sampleRate);
}

/** Changes the controls that are given, making no garbage. If they are refused, none changes. */
export function changeSettings(
  settings: VocoderSettings,
  controls: VocoderControls,
  sampleRate: number,
): void {
  checkControls(vocoderControls, controls);
  const { pitch, formant, f0, mix } = settings;
  settings.pitch = controls.pitch ?? pitch;
  settings.formant = controls.formant ?? formant;
  settings.f0 = controls.f0 === undefined ? f0 : notesOf(controls.f0);
  settings.mix = controls.mix ?? mix;
  const conflict = conflictIn(settings, sampleRate);
  if (!conflict) return;
  Object.assign(settings, { pitch, formant, f0, mix });
  throw new SpecenvError('bad-option', conflict);
}
