import { estimatorOptions } from '../../analysis/frames/frame-analyzer.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { amountOptions } from '../../src/envelope/edit/morph/amount.js';
import { type Given, real, type Settings, toggle, warningOptions } from '../../src/options.js';

/** Those that `set` can change while it runs. */
export const morphControls = {
  amount: real({
    about: 'how far to morph, where 0 is the first and 1 the second',
    min: 0,
    max: 1,
    default: 0.5,
  }),
};

export const morphOptions = {
  ...amountOptions,
  followLoudness: toggle("morphs the loudness too, rather than keeping the first sound's"),
  maxBoostDb: real({
    about: 'the most that any band of the first sound is raised',
    unit: 'dB',
    min: 0,
    max: 120,
    default: 40,
  }),
  ...estimatorOptions,
  method: { ...estimatorOptions.method, otherwise: 'auto' },
  frameSize: { ...estimatorOptions.frameSize, otherwise: "the method's own" },
  hop: { ...estimatorOptions.hop, otherwise: "10 ms for auto, or else the method's own" },
  channel: {
    ...channelOptions.channel,
    about: "the first sound's channel to analyse, counted from 1",
  },
  ...warningOptions,
};

/** How one sound is morphed towards another. */
export type MorphOptions = Given<typeof morphOptions>;
export type MorphSettings = Settings<typeof morphOptions>;
