// The vocoder's options, and the combinations of them that cannot work.

import { pitchOptions } from '../../analysis/pitch/tracker.js';
import { movable, staysAt } from '../../src/control/contour.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import type { RelayOffer } from '../../src/dsp/streaming/relay.js';
import { SpecenvError } from '../../src/errors.js';
import {
  checkControls,
  choice,
  type Given,
  parseOptions,
  type Settings,
  warningOptions,
} from '../../src/options.js';
import {
  checkSettings,
  conflictIn,
  fixedNotes,
  notesOf,
  SOURCE_GROUP,
  soundingOptions,
  tuningIn,
  voiceControls,
} from '../../synthesis/voice/options.js';

const TRACKING = "Finding the speaker's pitch";

/** Those that `set` can change while the vocoder runs. */
export const vocoderControls = voiceControls;

const { formantFollow, bands, ...musicalOptions } = soundingOptions;

export const vocoderOptions = {
  ...musicalOptions,
  mix: movable(vocoderControls.mix),
  excitation: choice(['auto', 'residual', 'spectral', 'pulse', 'noise', 'saw'], {
    about:
      "what sounds the envelope: residual or spectral as the sound needs, one voice's own source, any sound's own source, pulses with noise, a whisper, or a sawtooth made flat",
    otherwise:
      'saw with `f0`; pulse with `bands`; residual with `melody` or `scale`; auto with `pitch`, `formant` or `stretch`; else pulse',
    group: SOURCE_GROUP,
  }),
  formantFollow,
  bands,
  minHz: { ...pitchOptions.minHz, group: TRACKING },
  maxHz: { ...pitchOptions.maxHz, group: TRACKING },
  voicingThreshold: { ...pitchOptions.voicingThreshold, group: TRACKING },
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
  offer?: RelayOffer | undefined;
};

function defaultExcitation(given: VocoderOptions): NonNullable<Parsed['excitation']> {
  const { f0, pitch, formant, stretch, melody, scale } = given;
  if (f0 !== undefined) return 'saw';
  const moves = (pitch ?? formant ?? stretch ?? melody ?? scale) !== undefined;
  return moves && given.bands === undefined ? 'auto' : 'pulse';
}

/** What only the vocoder's own excitations and `mix` can get wrong. */
function ownConflictIn(settings: VocoderSettings): string | undefined {
  const { excitation, f0, mix, stretch } = settings;
  if (excitation === 'residual' && f0) {
    return "`f0` cannot work with `excitation` residual, which follows the speaker's pitch; use saw or pulse, or move it with `pitch`";
  }
  if (excitation === 'spectral' && tuningIn(settings)) {
    return `\`${tuningIn(settings)}\` cannot work with \`excitation\` spectral, which follows no single pitch; use residual or pulse`;
  }
  if (excitation === 'spectral' && settings.bands) {
    return '`bands` cannot work with `excitation` spectral; use pulse, saw or noise';
  }
  if (staysAt(mix, 1) || staysAt(stretch, 1)) return undefined;
  return '`mix` cannot work with `stretch`, because the input and the result would be out of step';
}

export function vocoderSettings(given: VocoderOptions, sampleRate: number): VocoderSettings {
  const parsed = parseOptions(vocoderOptions, given);
  const asked = parsed.excitation ?? defaultExcitation(given);
  const excitation = asked === 'auto' ? 'residual' : asked;
  const f0 = fixedNotes(parsed, excitation);
  const implied = !parsed.excitation;
  const settings: VocoderSettings = { ...parsed, excitation, automatic: false, implied, f0 };
  settings.automatic = asked === 'auto' && !tuningIn(settings) && !parsed.bands;
  const conflict = ownConflictIn(settings);
  if (conflict) throw new SpecenvError('bad-option', conflict);
  checkSettings(settings, sampleRate);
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
  const conflict = ownConflictIn(settings) ?? conflictIn(settings, sampleRate);
  if (!conflict) return;
  Object.assign(settings, { pitch, formant, formantFollow, f0, scale, retuneMs, mix });
  throw new SpecenvError('bad-option', conflict);
}
