// The three kinds of node, as the page and the worklet both know them.
import type { SignalFormat } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { Track } from '../../src/envelope/track.js';
import type { OptionSet } from '../../src/options.js';
import {
  createLiveFilter,
  type LiveFilter,
  liveFilterControls,
} from '../../synthesis/moving/live-filter.js';
import { crossControls } from '../../workflows/cross/options.js';
import { createCrossSynthesizer } from '../../workflows/cross/synthesizer.js';
import { vocoderControls } from '../../workflows/vocoder/options.js';
import { createVocoder } from '../../workflows/vocoder/vocoder.js';

export interface Controlled extends Processor, Partial<Pick<LiveFilter, 'setTrack'>> {
  set(controls: object): void;
}

export interface NodeKind {
  /** The name that the worklet registers. */
  name: string;
  /** With two inputs, the first is a modulator, which is mixed to mono. */
  inputCount: 1 | 2;
  /** Those with a range are the node's AudioParams. */
  controls: OptionSet;
  create(format: SignalFormat, options: object, track: Track): Controlled;
}

/** What a worklet is constructed from. All of it has been checked in the page. */
export interface Order {
  channelCount: number;
  options: object;
  track?: Track | undefined;
}

/** From the page to the worklet, which answers each with `null`. All else that it sends is a warning. */
export type Request =
  | { type: 'track'; track: Track; when: number | undefined }
  | { type: 'set'; controls: object }
  | { type: 'dispose' };

export const CROSS: NodeKind = {
  name: 'specenv-cross',
  inputCount: 2,
  controls: crossControls,
  create: (format, options) => createCrossSynthesizer(format, options),
};

export const FILTER: NodeKind = {
  name: 'specenv-filter',
  inputCount: 1,
  controls: liveFilterControls,
  create: (format, options, track) => createLiveFilter(track, format, options),
};

export const VOCODER: NodeKind = {
  name: 'specenv-vocoder',
  inputCount: 1,
  controls: vocoderControls,
  create: (format, options) => createVocoder(format, options),
};

export interface ParameterDescriptor {
  name: string;
  defaultValue: number;
  minValue: number;
  maxValue: number;
  automationRate: 'k-rate';
}

/** They are read once a block, and the processor glides to each new value. */
export function parametersOf({ controls }: NodeKind): ParameterDescriptor[] {
  return Object.entries(controls).flatMap(([name, { min, max, default: usual }]) =>
    min === undefined || max === undefined
      ? []
      : {
          name,
          defaultValue: Number(usual),
          minValue: min,
          maxValue: max,
          automationRate: 'k-rate',
        },
  );
}
