// What a track file may leave unsaid, and how one is to be written.
import { KINDS } from '../../envelope/track.js';
import { MAX_FFT_SIZE, MAX_FRAME_SIZE, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../limits.js';
import {
  choice,
  type Given,
  integer,
  option,
  real,
  type Settings,
  warningOptions,
} from '../../options.js';
import { isEither, isText } from '../../predicates.js';

export const TRACK_FORMATS = ['json', 'csv', 'sdif', 'sptk', 'npz'] as const;

/** A file format that tracks are written in. */
export type TrackFormat = (typeof TRACK_FORMATS)[number];

const group = 'Reading tracks and curves';
const sptkGroup = "SPTK's frames";

const sptkFormat = choice(['float32', 'float64'], {
  group: sptkGroup,
  about: 'the numbers in SPTK frames: float32 for SPTK 3, float64 for SPTK 4',
  default: 'float32',
});

export const trackInputOptions = {
  trackRate: real({
    group,
    about:
      'the sample rate of a file that stores none, such as a typed curve, a list of filters or SPTK frames',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
  }),
  curveUnit: choice(['db', 'linear'], {
    group,
    about: "the unit of a typed curve's levels",
    otherwise: 'as its header says',
  }),
  curveColumn: option(
    isEither(isText, (value): value is number => Number.isInteger(value) && (value as number) > 0),
    {
      group,
      about: "the column that holds a typed curve's levels",
      rule: 'a heading, or a number from 1',
      syntax: 'number-or-word',
      otherwise: 'as its header shows',
    },
  ),
  curveAxis: choice(['linear', 'log'], {
    group,
    about: "the frequency axis on which straight lines join a typed curve's points",
    otherwise: "linear, but log for an equaliser's files",
  }),
  decimalMark: choice(['point', 'comma'], {
    group,
    about: 'the decimal mark of a typed curve or a CSV track',
    otherwise: 'as its numbers show',
  }),
  sptkKind: choice(KINDS, {
    group: sptkGroup,
    about: "read the track as SPTK's headerless frames, of this kind",
  }),
  sptkOrder: integer({
    group: sptkGroup,
    about: 'the order of SPTK frames, each of which holds one number more',
    min: 0,
    max: MAX_FFT_SIZE / 2,
  }),
  sptkHop: real({
    group: sptkGroup,
    about: 'the frame period of SPTK frames',
    unit: 'samples',
    min: 1,
    max: MAX_FRAME_SIZE,
  }),
  sptkLambda: real({
    group: sptkGroup,
    about: 'the warping of SPTK frames, which SPTK calls alpha',
    min: -1,
    max: 1,
    exclusive: true,
    default: 0,
  }),
  sptkGamma: real({
    group: sptkGroup,
    about:
      'the gamma of mel-generalised cepstra, which are converted as they are read; -c N is -1/N',
    min: -1,
    max: 1,
    otherwise: '0, a plain cepstrum',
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

/** SPTK's frames have no signature, so only the options tell of them. */
export function meansSptk({ sptkKind, sptkGamma }: TrackInputOptions): boolean {
  return sptkKind !== undefined || sptkGamma !== undefined;
}

/** What settles the things that a track file leaves unsaid. */
export type TrackInputOptions = Given<typeof trackInputOptions>;
export type TrackInputSettings = Settings<typeof trackInputOptions>;

/** How a track is written. */
export type TrackOutputOptions = Given<typeof trackOutputOptions>;
export type TrackOutputSettings = Settings<typeof trackOutputOptions>;
