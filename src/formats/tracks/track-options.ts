// What a track file may leave unsaid, and how one is to be written.
import { KINDS } from '../../envelope/track.js';
import { MAX_FFT_SIZE, MAX_FRAME_SIZE, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../limits.js';
import { choice, type Given, integer, real, type Settings, warningOptions } from '../../options.js';

export const TRACK_FORMATS = ['json', 'csv', 'sdif', 'sptk', 'npz'] as const;

/** A file format that tracks are written in. */
export type TrackFormat = (typeof TRACK_FORMATS)[number];

const sptkFormat = choice(['float32', 'float64'], {
  about: 'the numbers in SPTK frames: float32 for SPTK 3, float64 for SPTK 4',
  default: 'float32',
});

export const trackInputOptions = {
  trackRate: real({
    about: 'the sample rate of a file that stores none, such as a typed curve or SPTK frames',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
  }),
  curveUnit: choice(['db', 'linear'], {
    about: "the unit of a typed curve's levels",
    otherwise: 'as its header says',
  }),
  decimalMark: choice(['point', 'comma'], {
    about: 'the decimal mark of a typed curve or a CSV track',
    otherwise: 'as its numbers show',
  }),
  sptkKind: choice(KINDS, { about: "read the track as SPTK's headerless frames, of this kind" }),
  sptkOrder: integer({
    about: 'the order of SPTK frames, each of which holds one number more',
    min: 0,
    max: MAX_FFT_SIZE / 2,
  }),
  sptkHop: real({
    about: 'the frame period of SPTK frames',
    unit: 'samples',
    min: 1,
    max: MAX_FRAME_SIZE,
  }),
  sptkLambda: real({
    about: 'the warping of SPTK frames, which SPTK calls alpha',
    min: -1,
    max: 1,
    exclusive: true,
    default: 0,
  }),
  sptkFormat,
  ...warningOptions,
};

export const trackOutputOptions = {
  trackFormat: choice(TRACK_FORMATS, {
    about: 'the file format of the track to write',
    otherwise: 'by its extension, or json',
  }),
  sptkFormat,
  ...warningOptions,
};

/** What settles the things that a track file leaves unsaid. */
export type TrackInputOptions = Given<typeof trackInputOptions>;
export type TrackInputSettings = Settings<typeof trackInputOptions>;

/** How a track is written. */
export type TrackOutputOptions = Given<typeof trackOutputOptions>;
export type TrackOutputSettings = Settings<typeof trackOutputOptions>;
