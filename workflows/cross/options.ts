// The options of cross-synthesis, and the combinations of them that cannot work.
import { estimatorOptions } from '../../analysis/frame-analyzer.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { SpecenvError } from '../../src/errors.js';
import {
  type Given,
  integer,
  parseOptions,
  real,
  type Settings,
  toggle,
  warningOptions,
} from '../../src/options.js';
import { engineOptions } from '../../synthesis/engines/options.js';
import { warpOption } from '../../synthesis/moving/shaper.js';

/** Those that `set` can change while it runs. */
export const crossControls = {
  flatten: real({
    about: "how much of the carrier's own envelope to take out",
    min: 0,
    max: 1,
    default: 1,
  }),
  depth: real({
    about: "how much of the modulator's envelope to apply; above 1 exaggerates it",
    min: 0,
    max: 2,
    default: 1,
  }),
  formant: real({
    about: "raises or lowers the modulator's formants",
    unit: 'semitones',
    min: -24,
    max: 24,
    default: 0,
  }),
  warp: warpOption,
  mix: real({
    about: 'the share of the result; the rest is the carrier',
    min: 0,
    max: 1,
    default: 1,
  }),
};

export const crossOptions = {
  ...crossControls,
  floorDb: real({
    about: "how far below the carrier's level a band counts as empty, and is not raised",
    unit: 'dB',
    min: -90,
    max: 0,
    otherwise: '-55 for the filter bank, or else -40',
  }),
  bands: integer({
    about: 'uses this many Bark-spaced bands, as a channel vocoder does',
    min: 2,
    max: 256,
    otherwise: 'bands 70 Hz apart, widening to 3% of their frequency',
  }),
  live: toggle('keep the latency under 15 ms, at some cost in clarity'),
  ...estimatorOptions,
  method: {
    ...estimatorOptions.method,
    otherwise: 'a filter bank; lpc once any other estimator or engine option is given',
  },
  frameSize: {
    ...estimatorOptions.frameSize,
    otherwise: '21 ms for the filter bank, or else 14 ms',
  },
  hop: {
    ...estimatorOptions.hop,
    otherwise: 'a third of the frame for the filter bank, or else a quarter',
  },
  lambda: {
    ...estimatorOptions.lambda,
    otherwise: 'bark, or 0 for the direct and lattice engines',
  },
  ...engineOptions,
  ...channelOptions,
  ...warningOptions,
};

export type CrossOptions = Given<typeof crossOptions>;
export type CrossControls = Given<typeof crossControls>;
export type CrossSettings = Settings<typeof crossOptions>;

/** A carrier is taken to be silent below this power, −90 dBFS, where 16-bit noise lies. */
export const CARRIER_SILENCE = 1e-9;

const MODEL_OPTIONS = [
  'method',
  'order',
  'lambda',
  'window',
  'engine',
  'update',
  'phase',
  'fftSize',
] as const;

/** The first option given that asks for estimated envelopes and an engine, not the filter bank. */
export function modelOption(settings: CrossSettings): string | undefined {
  return MODEL_OPTIONS.find((name) => settings[name] !== undefined);
}

export function crossSettings(options: CrossOptions | undefined): CrossSettings {
  const settings = parseOptions(crossOptions, options);
  const clash = MODEL_OPTIONS.slice(0, 3).find((name) => settings[name] !== undefined);
  if (settings.bands && clash) {
    throw new SpecenvError(
      'bad-option',
      `\`bands\` is an envelope of its own, so it cannot go with \`${clash}\``,
    );
  }
  return settings;
}
