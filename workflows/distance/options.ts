import { estimatorOptions } from '../../analysis/frames/frame-analyzer.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { lambdaOption } from '../../src/dsp/warp.js';
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../src/limits.js';
import {
  type Given,
  integer,
  real,
  type Settings,
  toggle,
  warningOptions,
} from '../../src/options.js';

const group = 'Analysis of a sound';

export const distanceOptions = {
  align: toggle('pairs the frames by dynamic time warping, for takes whose timing differs'),
  ignoreLevel: toggle(
    "takes each pair's difference of level out of the log-spectral and Itakura-Saito distances",
  ),
  silenceDb: real({
    about: "a frame this far below its own track's loudest is silent, and is left out of the mean",
    unit: 'dB',
    min: 1,
    max: 400,
    default: 60,
  }),
  order: integer({
    about: 'the mel-cepstral terms after c0 that are compared',
    min: 1,
    max: 256,
    otherwise: "a warped cepstrum's own, or else 24",
  }),
  lambda: lambdaOption('the warping of those terms', "a warped cepstrum's own, or else mel"),
  sampleRate: real({
    about: 'the two are compared up to half of this rate',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: 'the lower of their own, or 90% of it for two sounds whose rates differ',
  }),
  frameSize: { ...estimatorOptions.frameSize, otherwise: 'a power of two near 25 ms', group },
  hop: { ...estimatorOptions.hop, otherwise: '5 ms', group },
  channel: { ...channelOptions.channel, group },
  ...warningOptions,
};

/** How two tracks or sounds are compared. */
export type DistanceOptions = Given<typeof distanceOptions>;
export type DistanceSettings = Settings<typeof distanceOptions>;
