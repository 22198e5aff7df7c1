import type { Samples } from '../src/audio.js';
import type { Relay } from '../src/dsp/streaming/relay.js';

/** The most samples that a stage is given at once. */
export const CHUNK = 4096;

/** One step of the carrier's way. It is given the modulator undelayed, and delays it as it needs. */
export interface Stage {
  /** What it adds to the carrier's lag. */
  readonly latency: number;
  /** Where it is split between two threads. The leader also has the stages before it. */
  readonly relay?: Relay | undefined;
  /** Changes the first `count` samples of the carrier in place. */
  run(modulator: Samples, carrier: Float64Array[], count: number): void;
  reset(): void;
}
