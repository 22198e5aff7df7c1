// The controls of a voice that is being sounded, and the combinations of them that cannot work.

import { type Contour, highestOf, movable, staysAt } from '../../src/control/contour.js';
import { isMelody, type Melody } from '../../src/control/melody.js';
import { noteToHz } from '../../src/control/notes.js';
import { MODE_NAMES, parseScale } from '../../src/control/scale.js';
import { formantControl } from '../../src/envelope/formant-shift.js';
import { SpecenvError } from '../../src/errors.js';
import {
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
import { HIGHEST_PITCH, LOWEST_PITCH_HZ } from '../../src/voice.js';
import { MOST_NOTES } from '../excitation/excitation.js';
import type { Mixture } from '../excitation/mixed.js';

const SAW_HZ = 110;
/** The heading in `--help`. */
export const SOURCE_GROUP = 'Source and envelope';

const hzOf = (note: unknown): unknown => (isText(note) ? noteToHz(note) : note);
const isNote = (note: unknown): note is number | string => isWithin(20, 5000)(hzOf(note));
const isScale = (name: unknown): name is string => isText(name) && parseScale(name) !== undefined;

/** Those that can change while a voice sounds. */
export const voiceControls = {
  pitch: real({
    about: 'raises or lowers the pitch, and leaves the formants',
    unit: 'semitones',
    min: -36,
    max: 36,
    default: 0,
  }),
  formant: { ...formantControl(), about: 'raises or lowers the formants, and leaves the pitch' },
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
    group: SOURCE_GROUP,
  }),
};

/** What `synthesizeVoice` and the vocoder have in common. */
export const soundingOptions = {
  pitch: movable(voiceControls.pitch),
  formant: movable(voiceControls.formant),
  stretch: movable(
    real({ about: 'multiplies the duration, and leaves the pitch', min: 0.1, max: 10, default: 1 }),
  ),
  melody: option(isMelody, {
    about: "a tune in place of the speaker's pitch, timed in seconds of the input",
    rule: 'a list of { time, frequencyHz } in order of time, or of notes { time, duration, frequencyHz }',
    syntax: 'none',
  }),
  scale: voiceControls.scale,
  retuneMs: voiceControls.retuneMs,
  f0: voiceControls.f0,
  formantFollow: voiceControls.formantFollow,
  bands: integer({
    about: 'reduces the envelope to this many bands, as a channel vocoder does',
    min: 2,
    max: 128,
    otherwise: 'full detail',
    group: SOURCE_GROUP,
  }),
};

export const synthesizeVoiceOptions = {
  ...soundingOptions,
  excitation: choice(['pulse', 'noise', 'saw'], {
    about: 'what sounds the envelope: pulses with noise, a whisper, or a sawtooth made flat',
    otherwise: 'saw with `f0`; else pulse',
    group: SOURCE_GROUP,
  }),
  ...warningOptions,
};

/** The options of `synthesizeVoice`. */
export type SynthesizeVoiceOptions = Given<typeof synthesizeVoiceOptions>;
export type VoiceControls = Given<typeof voiceControls>;

type Sounding = Settings<typeof soundingOptions & typeof warningOptions>;
export type VoiceSettings = Omit<Sounding, 'f0'> & {
  excitation: string;
  f0: number[] | undefined;
  mix: number | Contour;
};

/** In Hz. */
export function notesOf(f0: Sounding['f0']): number[] | undefined {
  return f0 === undefined ? f0 : [f0].flat().map((note) => Number(hzOf(note)));
}

/** A saw has a note even if none is given. */
export function fixedNotes({ f0, melody }: Sounding, excitation: string): number[] | undefined {
  return notesOf(f0 ?? (excitation === 'saw' && !melody ? SAW_HZ : undefined));
}

/** The option that sets the pitch outright, which takes a single pitch to start from. */
export function tuningIn({ f0, melody, scale }: VoiceSettings): string | undefined {
  if (f0) return 'f0';
  if (melody) return 'melody';
  return scale === undefined || scale === 'none' ? undefined : 'scale';
}

function tooHigh(
  name: string,
  hz: number,
  pitch: number | Contour,
  sampleRate: number,
): string | undefined {
  const highestHz = hz * 2 ** (highestOf(pitch) / 12);
  if (highestHz <= HIGHEST_PITCH * sampleRate) return undefined;
  return `\`${name}\`${pitch === 0 ? '' : ' with `pitch`'} gives ${Math.round(highestHz)} Hz, but a sample rate of ${sampleRate} Hz carries a pitch only up to ${HIGHEST_PITCH * sampleRate} Hz`;
}

/** Why these settings cannot work, if they cannot. With numbers for controls, it makes no garbage. */
export function conflictIn(settings: VoiceSettings, sampleRate: number): string | undefined {
  const { excitation, pitch, f0, melody } = settings;
  const tuning = tuningIn(settings);
  if (excitation === 'noise' && (tuning || !staysAt(pitch, 0))) {
    return `\`${staysAt(pitch, 0) ? tuning : 'pitch'}\` cannot work with \`excitation\` noise, because a whisper has no pitch; \`formant\` makes it sound higher or lower`;
  }
  if (!f0) return undefined;
  if (melody) return '`f0` cannot work with `melody`, because each sets the pitch';
  let topHz = 0;
  for (let i = 0; i < f0.length; i++) topHz = Math.max(topHz, f0[i]);
  return tooHigh('f0', topHz, pitch, sampleRate);
}

function faultIn(melody: Melody, sampleRate: number): string | undefined {
  let topHz = 0;
  for (const { time, frequencyHz } of melody) {
    topHz = Math.max(topHz, frequencyHz);
    if (frequencyHz === 0 || frequencyHz >= LOWEST_PITCH_HZ) continue;
    return `\`melody\` has ${frequencyHz} Hz at ${time} s, but a pitch must be at least ${LOWEST_PITCH_HZ} Hz, or 0 for a rest`;
  }
  return topHz === 0 ? '`melody` has only rests' : tooHigh('melody', topHz, 0, sampleRate);
}

/** Refuses what cannot work. */
export function checkSettings(settings: VoiceSettings, sampleRate: number): void {
  const { melody } = settings;
  const conflict = conflictIn(settings, sampleRate) ?? (melody && faultIn(melody, sampleRate));
  if (conflict) throw new SpecenvError('bad-option', conflict);
}

export function synthesisSettings(
  given: SynthesizeVoiceOptions,
  sampleRate: number,
): VoiceSettings & { excitation: Mixture } {
  const parsed = parseOptions(synthesizeVoiceOptions, given);
  const excitation = parsed.excitation ?? (parsed.f0 === undefined ? 'pulse' : 'saw');
  const settings = { ...parsed, excitation, f0: fixedNotes(parsed, excitation), mix: 1 };
  checkSettings(settings, sampleRate);
  return settings;
}

/** For a sound that was unvoiced throughout: warns if an option needed it to have a pitch. */
export function warnOfNoPitch(settings: VoiceSettings, reason: string): void {
  const { excitation, pitch, onWarning } = settings;
  const name = staysAt(pitch, 0) ? tuningIn(settings) : 'pitch';
  if (!name || excitation === 'saw') return;
  onWarning({ code: 'inexact', message: `\`${name}\` had nothing to move: ${reason}` });
}
