// The options of cross-synthesis, and the combinations of them that cannot work.
import { estimatorOptions } from '../../analysis/frames/frame-analyzer.js';
import { movable } from '../../src/control/contour.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { formantControl } from '../../src/envelope/formant-shift.js';
import { SpecenvError } from '../../src/errors.js';
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../src/limits.js';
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

/** Those that can move, as plain numbers. */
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
  formant: { ...formantControl(), about: "raises or lowers the modulator's formants" },
  warp: warpOption,
  mix: real({
    about: 'the share of the result; the rest is the carrier',
    min: 0,
    max: 1,
    default: 1,
  }),
};

const levelOptions = {
  noiseDb: real({
    about:
      "fills the carrier's empty bands with noise at this level, relative to the carrier; -30 gives a dark one its consonants",
    unit: 'dB',
    min: -120,
    max: 0,
    otherwise: 'no noise',
  }),
  gateDb: real({
    about:
      "silences the result where the modulator's rms level stays under this, as in a noisy room",
    unit: 'dBFS',
    min: -120,
    max: 0,
    otherwise: 'no gate',
  }),
};

/** What `set` can change while it runs. */
export const crossChanges = { ...crossControls, ...levelOptions };

const group = 'Filter bank';

export const crossOptions = {
  flatten: movable(crossControls.flatten),
  depth: movable(crossControls.depth),
  formant: movable(crossControls.formant),
  warp: movable(crossControls.warp),
  mix: movable(crossControls.mix),
  ...levelOptions,
  floorDb: real({
    about: "how far below the carrier's level a band counts as empty, and is not raised",
    unit: 'dB',
    min: -90,
    max: 0,
    otherwise: '-55 for the filter bank, or else -40; and at least 20 dB under any added noise',
  }),
  rate: integer({
    about: 'the sample rate of the result',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: "the modulator's",
  }),
  ...channelOptions,
  bands: integer({
    about: 'uses this many Bark-spaced bands, as a channel vocoder does',
    min: 2,
    max: 256,
    otherwise: 'bands 70 Hz apart, widening to 3% of their frequency',
    group,
  }),
  live: { ...toggle('keep the latency under 15 ms, at some cost in clarity'), group },
  ...estimatorOptions,
  method: {
    ...estimatorOptions.method,
    about: 'how the envelopes are measured',
    otherwise:
      'filter-bank; but lpc is implied by `order`, `window`, `lambda`, `preemphasis` or any option of the engine',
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
  ...warningOptions,
};

export type CrossOptions = Given<typeof crossOptions>;
export type CrossControls = Given<typeof crossChanges>;
export type CrossSettings = Settings<typeof crossOptions>;

/** A carrier is taken to be silent below this power, −90 dBFS, where 16-bit noise lies. */
export const CARRIER_SILENCE = 1e-9;

const ESTIMATOR_OPTIONS = ['order', 'lambda', 'window', 'preemphasis'] as const;
const ENGINE_OPTIONS = ['engine', 'update', 'phase', 'fftSize'] as const;

function firstGiven(
  settings: CrossSettings,
  names: readonly (keyof CrossSettings)[],
): string | undefined {
  return names.find((name) => settings[name] !== undefined);
}

function namesModel({ method }: CrossSettings): 'method' | undefined {
  return method === undefined || method === 'filter-bank' ? undefined : 'method';
}

/** The first option given that asks for estimated envelopes and an engine, not the filter bank. */
export function modelOption(settings: CrossSettings): string | undefined {
  return namesModel(settings) ?? firstGiven(settings, [...ESTIMATOR_OPTIONS, ...ENGINE_OPTIONS]);
}

function refuse(reason: string, clash: string | undefined): void {
  if (clash) throw new SpecenvError('bad-option', `${reason}, so it cannot go with \`${clash}\``);
}

export function crossSettings(options: CrossOptions | undefined): CrossSettings {
  const settings = parseOptions(crossOptions, options);
  if (settings.bands) {
    const clash = namesModel(settings) ?? firstGiven(settings, ['order', 'lambda']);
    refuse('`bands` is an envelope of its own', clash);
  }
  if (settings.method === 'filter-bank') {
    refuse('the filter bank is set by `bands`', firstGiven(settings, ESTIMATOR_OPTIONS));
  }
  if (settings.live) {
    refuse('only the filter bank is quick enough for `live`', modelOption(settings));
  }
  return settings;
}
