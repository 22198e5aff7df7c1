// The vocoder's options, and the combinations of them that cannot work.

import { pitchOptions } from '../../analysis/pitch/tracker.js';
import { highestOf, movable, staysAt } from '../../src/control/contour.js';
import { isMelody } from '../../src/control/melody.js';
import { noteToHz } from '../../src/control/notes.js';
import { MODE_NAMES, parseScale } from '../../src/control/scale.js';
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
import { isEither, isListOf, isText, isWithin } from '../../src/predicates.js';
import { HIGHEST_PITCH } from '../../synthesis/excitation/source.js';

export const MOST_NOTES = 16;
const SAW_HZ = 110;
const TRACKING = "Finding the speaker's pitch";

const hzOf = (note: unknown): unknown => (isText(note) ? noteToHz(note) : note);
const isNote = (note: unknown): note is number | string => isWithin(20, 5000)(hzOf(note));
const isScale = (name: unknown): name is string => isText(name) && parseScale(name) !== undefined;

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
  f0: option(isEither(isNote, isListOf(isNote, 1, MOST_NOTES)), {
    about: "a fixed pitch in place of the speaker's, or several for a chord",
    rule: `a frequency from 20 to 5000 Hz or a note such as A2 or F#3, or a list of up to ${MOST_NOTES}`,
    syntax: 'list',
    unit: 'Hz',
    otherwise: `${SAW_HZ} for saw`,
  }),
  scale: option(isScale, {
    about: 'corrects the pitch to the nearest note of this scale',
    rule: `a key and a mode such as "C major", a list of notes such as "C Eb G", chromatic, or none; the modes are ${MODE_NAMES.join(', ')}`,
    syntax: 'word',
    otherwise: 'none',
  }),
  retuneMs: real({
    about:
      'how long `scale` takes to draw the pitch to a note: 0 is at once, and 200 keeps vibrato',
    unit: 'ms',
    min: 0,
    max: 2000,
    default: 40,
  }),
  mix: real({
    about: 'the share of the result; the rest is the input',
    min: 0,
    max: 1,
    default: 1,
  }),
  formantFollow: real({
    about: 'the share of `pitch` that the formants follow: 0 suits voices, and 1 most instruments',
    min: 0,
    max: 1,
    default: 0,
    group: 'Source and envelope',
  }),
};

export const vocoderOptions = {
  pitch: movable(vocoderControls.pitch),
  formant: movable(vocoderControls.formant),
  stretch: movable(
    real({ about: 'multiplies the duration, and leaves the pitch', min: 0.1, max: 10, default: 1 }),
  ),
  melody: option(isMelody, {
    about: "a tune in place of the speaker's pitch, timed in seconds of the input",
    rule: 'a list of { time, frequencyHz } in order of time, or of notes { time, duration, frequencyHz }',
    syntax: 'none',
  }),
  scale: vocoderControls.scale,
  retuneMs: vocoderControls.retuneMs,
  f0: vocoderControls.f0,
  mix: movable(vocoderControls.mix),
  excitation: choice(['auto', 'residual', 'spectral', 'pulse', 'noise', 'saw'], {
    about:
      "what sounds the envelope: residual or spectral as the sound needs, one voice's own source, any sound's own source, pulses with noise, a whisper, or a sawtooth made flat",
    otherwise:
      'saw with `f0`; pulse with `bands`; residual with `melody` or `scale`; auto with `pitch`, `formant` or `stretch`; else pulse',
    group: 'Source and envelope',
  }),
  formantFollow: vocoderControls.formantFollow,
  bands: integer({
    about: 'reduces the envelope to this many bands, as a channel vocoder does',
    min: 2,
    max: 128,
    otherwise: 'full detail',
    group: 'Source and envelope',
  }),
  minHz: { ...pitchOptions.minHz, group: TRACKING },
  maxHz: { ...pitchOptions.maxHz, group: TRACKING },
  lookAheadMs: { ...pitchOptions.lookAheadMs, group: TRACKING },
  channel: {
    ...channelOptions.channel,
    about: 'the channel whose pitch is followed, counted from 1',
    group: TRACKING,
  },
  ...warningOptions,
};

/** The options of `vocode` and `createVocoder`. */
export type VocoderOptions = Given<typeof vocoderOptions>;
/** The options that a running vocoder can change. */
export type VocoderControls = Given<typeof vocoderControls>;

type Parsed = Settings<typeof vocoderOptions>;
export type VocoderSettings = Omit<Parsed, 'f0' | 'excitation'> & {
  /** Auto is held as residual, with `automatic` set. */
  excitation: Exclude<Parsed['excitation'], 'auto' | undefined>;
  /** Spectral may take the place of residual, where the sound needs it. */
  automatic: boolean;
  /** No excitation was named. */
  implied: boolean;
  f0: number[] | undefined;
};

function defaultExcitation(given: VocoderOptions): NonNullable<Parsed['excitation']> {
  const { f0, pitch, formant, stretch, melody, scale, bands } = given;
  if (f0 !== undefined) return 'saw';
  const moves = (pitch ?? formant ?? stretch ?? melody ?? scale) !== undefined;
  return moves && bands === undefined ? 'auto' : 'pulse';
}

function notesOf(f0: Parsed['f0']): number[] | undefined {
  return f0 === undefined ? f0 : [f0].flat().map((note) => Number(hzOf(note)));
}

/** The option that sets the pitch outright, which takes a single pitch to start from. */
function tuningIn({ f0, melody, scale }: VocoderSettings): string | undefined {
  if (f0) return 'f0';
  if (melody) return 'melody';
  return scale === undefined || scale === 'none' ? undefined : 'scale';
}

function conflictIn(settings: VocoderSettings, sampleRate: number): string | undefined {
  const { excitation, pitch, f0, melody, mix, stretch } = settings;
  const tuning = tuningIn(settings);
  if (excitation === 'noise' && (tuning || !staysAt(pitch, 0))) {
    return `\`${staysAt(pitch, 0) ? tuning : 'pitch'}\` cannot work with \`excitation\` noise, because a whisper has no pitch; \`formant\` makes it sound higher or lower`;
  }
  if (excitation === 'residual' && f0) {
    return "`f0` cannot work with `excitation` residual, which follows the speaker's pitch; use saw or pulse, or move it with `pitch`";
  }
  if (excitation === 'spectral' && tuning) {
    return `\`${tuning}\` cannot work with \`excitation\` spectral, which follows no single pitch; use residual or pulse`;
  }
  if (excitation === 'spectral' && settings.bands) {
    return '`bands` cannot work with `excitation` spectral; use pulse, saw or noise';
  }
  if (f0 && melody) return '`f0` cannot work with `melody`, because each sets the pitch';
  if (!staysAt(mix, 1) && !staysAt(stretch, 1)) {
    return '`mix` cannot work with `stretch`, because the input and the result would be out of step';
  }
  let topHz = 0;
  for (let i = 0; f0 && i < f0.length; i++) topHz = Math.max(topHz, f0[i]);
  const highestHz = topHz * 2 ** (highestOf(pitch) / 12);
  if (highestHz <= HIGHEST_PITCH * sampleRate) return undefined;
  return `\`f0\`${pitch === 0 ? '' : ' with `pitch`'} gives ${Math.round(highestHz)} Hz, but a sample rate of ${sampleRate} Hz carries a pitch only up to ${HIGHEST_PITCH * sampleRate} Hz`;
}

export function vocoderSettings(given: VocoderOptions, sampleRate: number): VocoderSettings {
  const parsed = parseOptions(vocoderOptions, given);
  const asked = parsed.excitation ?? defaultExcitation(given);
  const excitation = asked === 'auto' ? 'residual' : asked;
  const f0 = notesOf(parsed.f0 ?? (excitation === 'saw' && !parsed.melody ? SAW_HZ : undefined));
  const implied = !parsed.excitation;
  const settings: VocoderSettings = { ...parsed, excitation, automatic: false, implied, f0 };
  settings.automatic = asked === 'auto' && !tuningIn(settings) && !parsed.bands;
  const conflict = conflictIn(settings, sampleRate);
  if (conflict) throw new SpecenvError('bad-option', conflict);
  return settings;
}

/** Changes the controls that are given, making no garbage. If they are refused, none changes. */
export function changeSettings(
  settings: VocoderSettings,
  controls: VocoderControls,
  sampleRate: number,
): void {
  checkControls(vocoderControls, controls);
  const { pitch, formant, formantFollow, f0, scale, retuneMs, mix } = settings;
  settings.pitch = controls.pitch ?? pitch;
  settings.formant = controls.formant ?? formant;
  settings.formantFollow = controls.formantFollow ?? formantFollow;
  settings.f0 = controls.f0 === undefined ? f0 : notesOf(controls.f0);
  settings.scale = controls.scale ?? scale;
  settings.retuneMs = controls.retuneMs ?? retuneMs;
  settings.mix = controls.mix ?? mix;
  const conflict = conflictIn(settings, sampleRate);
  if (!conflict) return;
  Object.assign(settings, { pitch, formant, formantFollow, f0, scale, retuneMs, mix });
  throw new SpecenvError('bad-option', conflict);
}
