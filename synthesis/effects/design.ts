// What an effect's file declares: its options, and how to build the unit that makes its wet signal.
// Mixing, tails and the processor contract belong to `RunningEffect`, once for all of them.
import type { SignalFormat } from '../../src/audio.js';
import { type Contour, movable } from '../../src/control/contour.js';
import type { Stage } from '../../src/filter/stages.js';
import { type DelaySpace, inDelaySpace } from '../../src/kernels/effects/delays.js';
import { type Option, type OptionSet, real, type Settings } from '../../src/options.js';

/** The most samples that a unit is given at once. */
export const CHUNK = 1024;
/** A tail ends when it has fallen by 120 dB, which is this many nepers. */
export const TAIL_NEPERS: number = 6 * Math.LN10;
export const MAX_TAIL_SECONDS = 600;

/** Turns a dry signal into a wet one: `Signal` is one channel, or all of them. */
export interface Unit<Values, Signal = Float64Array[]> {
  /** Where it differs from the input's. */
  readonly outputChannels?: number;
  /** Of the wet signal. The dry one is delayed to match. */
  readonly latency?: number;
  /** The arrays that it must be given, where they have to be in its own memory. */
  readonly buffers?: { dry: Signal; wet: Signal };
  /** Starts moving towards these settings, and returns how many samples they ring for. */
  set(settings: Values): number;
  /** May colour `dry` in place. */
  process(dry: Signal, wet: Signal, length: number): void;
  /** Falls silent, and jumps to the last settings. */
  reset(): void;
}

export interface Design<Set extends OptionSet = OptionSet> {
  about: string;
  options: Set;
  /** The options that cannot move once the effect is running. */
  fixed?: readonly string[];
  /** More of those, for some settings. */
  alsoFixed?(settings: Settings<Set>): readonly string[];
  /** Refuses settings that are each in range but do not go together. */
  check?(settings: Settings<Set>, format: SignalFormat): void;
  create(settings: Settings<Set>, format: SignalFormat): Unit<Settings<Set>>;
  /** The wet signal's transfer function, where it has a closed form. */
  transfer?(settings: Settings<Set>, sampleRate: number): Stage;
}

export interface CommonOptions extends OptionSet {
  mix: Option<number | Contour>;
  tailSeconds: Option<number | undefined>;
}

/** The options of every effect. */
export function commonOptions(mix: number): Pick<CommonOptions, 'mix' | 'tailSeconds'> {
  return {
    mix: movable(real({ about: 'the share of the wet signal', min: 0, max: 1, default: mix })),
    tailSeconds: real({
      about: 'how long to go on after the input ends',
      unit: 's',
      min: 0,
      max: MAX_TAIL_SECONDS,
      otherwise: 'until the tail has fallen by 120 dB',
    }),
  };
}

export function feedbackOption(gain: number): Option<number> {
  return real({ about: 'the feedback gain', min: -1, max: 1, exclusive: true, default: gain });
}

/** How many times a sound goes round a loop of this gain before it has died away. */
export function roundTrips(gain: number): number {
  return Math.ceil(-TAIL_NEPERS / Math.log(Math.abs(gain)));
}

/** A unit for each channel, as one. */
export function perChannel<Values>(
  count: number,
  create: (channel: number) => Unit<Values, Float64Array>,
): Unit<Values> {
  const units = Array.from({ length: count }, (_, channel) => create(channel));
  return {
    set: (settings) => Math.max(...units.map((unit) => unit.set(settings))),
    process(dry, wet, length): void {
      for (let c = 0; c < count; c++) units[c].process(dry[c], wet[c], length);
    },
    reset(): void {
      for (const unit of units) unit.reset();
    },
  };
}

/** A unit whose lines and signals share one workspace, for the kernels. `build` must only construct. */
export function resident<Values>(
  outputChannels: number,
  build: (space: DelaySpace) => Unit<Values>,
): Unit<Values> {
  return inDelaySpace((space) => {
    const chunks = (): Float64Array[] =>
      Array.from({ length: outputChannels }, () => space.f64(CHUNK));
    return Object.assign(build(space), { buffers: { dry: chunks(), wet: chunks() } });
  });
}
