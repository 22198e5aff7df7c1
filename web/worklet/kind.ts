// What the audio thread must know of one kind of node.
import type { SignalFormat } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { Track } from '../../src/envelope/track.js';
import type { OptionSet } from '../../src/options.js';
import type { Request } from './protocol.js';

export interface Controlled extends Processor {
  set?(controls: object): void;
}

export interface NodeKind<Made extends Controlled = Controlled> {
  /** The name that the worklet registers. */
  name: string;
  /** The input whose channels the output has. */
  mainInput?: number;
  /** The input that is mixed to mono, and is the processor's first channel. */
  sideInput?: number;
  /** Those with a range and a default are the node's AudioParams. */
  controls: OptionSet;
  create(format: SignalFormat, options: object, track: Track): Made;
  /** Obeys a request of this kind's own, which is due `delaySeconds` after the next sample. */
  obey?(processor: Made, request: Request, delaySeconds: number): void;
}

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
    min === undefined || max === undefined || typeof usual !== 'number'
      ? []
      : { name, defaultValue: usual, minValue: min, maxValue: max, automationRate: 'k-rate' },
  );
}
