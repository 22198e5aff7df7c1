import type { Samples } from '../src/audio.js';

/** The most samples that a stage is given at once. */
export const CHUNK = 4096;

/** One step of the carrier's way. It is given the modulator undelayed, and delays it as it needs. */
export interface Stage {
  /** What it adds to the carrier's lag. */
  readonly latency: number;
  /** Changes the first `count` samples of the carrier in place. */
  run(modulator: Samples, carrier: Float64Array[], count: number): void;
  reset(): void;
}
