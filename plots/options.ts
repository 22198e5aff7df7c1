// The options that views share, and the axes that follow from them.

import { estimatorOptions } from '../analysis/frames/frame-analyzer.js';
import { METHODS, type MethodName } from '../analysis/methods.js';
import { channelOptions } from '../src/dsp/mixdown.js';
import { SpecenvError } from '../src/errors.js';
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../src/limits.js';
import {
  choice,
  integer,
  option,
  real,
  type Settings,
  text,
  warningOptions,
} from '../src/options.js';
import { isEither, isListOf, isOneOf, isText } from '../src/predicates.js';
import type { Axis, FigureOptions } from './drawing/figure.js';
import { createScale, hertzLabel, SCALES, type ScaleKind } from './drawing/scale.js';

const size = { unit: 'pixels', min: 320, max: 4000, otherwise: 'to suit the view' };

export const figureOptions = {
  title: text({ about: 'the heading of the picture' }),
  width: integer({ about: 'the width of the picture', ...size }),
  height: integer({ about: 'the height of the picture', ...size, min: 200 }),
  ...warningOptions,
};

const hertz = { unit: 'Hz', min: 0, max: MAX_SAMPLE_RATE };

export const frequencyOptions = {
  scale: choice(SCALES, {
    about: 'the frequency axis',
    otherwise: 'linear for a response, and otherwise bark',
  }),
  fromHz: real({ about: 'the lowest frequency shown', ...hertz, otherwise: '0, or 20 for log' }),
  toHz: real({ about: 'the highest frequency shown', ...hertz, otherwise: 'half the sample rate' }),
  rangeDb: real({
    about: 'how far below the highest level to show',
    unit: 'dB',
    min: 1,
    max: 400,
    otherwise: '80 for a spectrogram, and otherwise up to 120',
  }),
};

const METHOD_NAMES = Object.keys(METHODS) as MethodName[];
const method = isOneOf(METHOD_NAMES);

/** For the views of one moment, which can hold several sources. */
export const momentOptions = {
  at: real({
    about: 'the moment to draw',
    unit: 's',
    min: -1e9,
    max: 1e9,
    otherwise: 'the loudest',
  }),
  labels: option(isListOf(isText), {
    about: 'what the legend calls each track and filter',
    rule: 'a list of names',
    syntax: 'list',
    otherwise: "each one's kind and order",
  }),
  sampleRate: real({
    about: 'the rate that a filter runs at, since it has none of its own',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: "the other sources', or 48000",
  }),
  method: option(isEither(method, isListOf(method, 1)), {
    about: "the estimators of a sound's envelope, to lay over each other",
    rule: `one or more of ${METHOD_NAMES.join(', ')}`,
    syntax: 'list',
    choices: METHOD_NAMES,
    otherwise: 'lpc, unless tracks or filters follow the sound',
  }),
  order: estimatorOptions.order,
  frameSize: estimatorOptions.frameSize,
  window: estimatorOptions.window,
  lambda: estimatorOptions.lambda,
  ...channelOptions,
  ...figureOptions,
};

export type MomentSettings = Settings<typeof momentOptions>;

export function sized(
  { title, width, height }: Settings<typeof figureOptions>,
  caption: string,
  usual: { width?: number; height: number },
): FigureOptions {
  return { title, caption, width: width ?? usual.width ?? 860, height: height ?? usual.height };
}

export function frequencyAxis(
  settings: Partial<Settings<typeof frequencyOptions>>,
  sampleRate: number,
  usual: ScaleKind,
): Axis {
  const kind = settings.scale ?? usual;
  const max = Math.min(settings.toHz ?? Infinity, sampleRate / 2);
  const min = settings.fromHz ?? (kind === 'log' ? Math.min(20, max / 10) : 0);
  if (max - min < 0.001) {
    throw new SpecenvError(
      'bad-option',
      `\`fromHz\` must be below \`toHz\` and half the sample rate, but the range is ${min} to ${max} Hz`,
    );
  }
  if (kind === 'log' && min === 0) {
    throw new SpecenvError('bad-option', '`fromHz` must be above 0 on a log `scale`');
  }
  const title = kind === 'bark' ? 'Frequency (Hz, Bark scale)' : 'Frequency (Hz)';
  return { title, scale: createScale(kind, min, max), label: hertzLabel };
}
