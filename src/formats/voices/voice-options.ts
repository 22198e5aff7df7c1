// What a voice's file may leave unsaid, and how one is to be written.
import { choice, type Given, real, type Settings, warningOptions } from '../../options.js';
import { trackInputOptions } from '../tracks/track-options.js';

export const VOICE_FORMATS = ['json', 'sdif', 'npz'] as const;

/** A file format that voices are written in. */
export type VoiceFormat = (typeof VOICE_FORMATS)[number];

export const voiceInputOptions = {
  trackRate: { ...trackInputOptions.trackRate, about: 'the sample rate of an .npz that has no fs' },
  ...warningOptions,
};

export const voiceOutputOptions = {
  trackFormat: choice(VOICE_FORMATS, {
    about: 'the file format of the voice to write',
    otherwise: 'by its extension, or json',
  }),
  framePeriodMs: real({
    about: 'the time between the frames of a voice as .npz',
    unit: 'ms',
    min: 0.5,
    max: 100,
    otherwise: '5, as in WORLD',
  }),
  ...warningOptions,
};

/** What settles the things that a voice's file leaves unsaid. */
export type VoiceInputOptions = Given<typeof voiceInputOptions>;

/** How a voice is written. */
export type VoiceOutputOptions = Given<typeof voiceOutputOptions>;
export type VoiceOutputSettings = Settings<typeof voiceOutputOptions>;
