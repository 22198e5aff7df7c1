// What formant finding takes and gives.
import { type Given, integer, real, type Settings, warningOptions } from '../../src/options.js';

/** Resonances under this are the slope of the source, or rumble. */
export const LOWEST_FORMANT_HZ = 90;
/** An all-pole track's own poles are listed up to this height and width, unless others are given. */
export const ALL_POLE_CEILING_HZ = 5500;
export const ALL_POLE_BANDWIDTH_HZ = 700;

export const formantOptions = {
  count: integer({ about: 'the most formants in a frame', min: 1, max: 32, default: 5 }),
  ceilingHz: real({
    about: 'the top of the band where formants are sought',
    unit: 'Hz',
    min: 500,
    max: 24_000,
    otherwise: `chosen for the voice, and ${ALL_POLE_CEILING_HZ} for an all-pole track`,
  }),
  maxBandwidthHz: real({
    about: 'the widest resonance that counts as a formant',
    unit: 'Hz',
    min: 1,
    max: 24_000,
    otherwise: `any that holds its place, and ${ALL_POLE_BANDWIDTH_HZ} for an all-pole track`,
  }),
  ...warningOptions,
};

/** The options of `findFormants`. */
export type FormantOptions = Given<typeof formantOptions>;
export type FormantSettings = Settings<typeof formantOptions>;

/** One resonance, and the envelope's level there. */
export interface Resonance {
  frequencyHz: number;
  bandwidthHz: number;
  levelDb: number;
}

/** The formants at `time` in seconds, lowest first. */
export interface FormantFrame {
  time: number;
  formants: Resonance[];
}
