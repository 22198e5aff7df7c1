import type { Samples } from '../../audio.js';

/**
 * The contract of everything that has memory. A processor takes blocks of any size, gives the same
 * output however the signal is cut, never changes its input, and allocates when it is constructed.
 */
export interface Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  /** The rate of the input, in Hz. A caller's own processor may leave it out. */
  readonly sampleRate?: number;
  /** How many output samples come before the one that answers the first input sample. */
  readonly latency: number;
  /** Output samples for each input sample. Only what resamples or stretches has it. */
  readonly ratio?: number;
  /** Where a stretch moves, `ratio` is its most, and this is the length of the result so far. */
  outputLength?(inputLength: number): number;
  /**
   * Takes the first `length` samples of each input channel (all, by default) and returns how many
   * it wrote to each output channel. That is `length`, or with a `ratio` at most
   * `ceil(length * ratio) + 1`. Input and output are different arrays.
   */
  process(input: readonly Samples[], output: readonly Samples[], length?: number): number;
  /**
   * After the last block, writes as much as fits of what is left (the latency, then any ringing)
   * and returns the count. Call it until it returns 0, and `reset` before any new input.
   */
  flush(output: readonly Samples[]): number;
  /** Returns to the state just after construction. */
  reset(): void;
}
