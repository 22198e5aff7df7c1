// A recursive filter that never changes, as a processor: one kernel, and its state for each channel.
import { allocateChannels, type Samples } from '../../src/audio.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { type Cascade, runSections } from '../../src/kernels/filters/sections.js';

const CHUNK = 4096;

/** Filters the first `count` samples of a block, in place. */
export type Kernel = (state: Float64Array, block: Float64Array, count: number) => void;

export class RecursiveFilter implements Processor {
  readonly outputChannels: number;
  readonly latency = 0;
  private readonly states: Float64Array[];
  private readonly block = new Float64Array(CHUNK);
  private readonly tail: Tail;

  constructor(
    private readonly kernel: Kernel,
    stateSize: number,
    readonly inputChannels: number,
  ) {
    this.outputChannels = inputChannels;
    this.states = allocateChannels(inputChannels, stateSize);
    this.tail = new Tail(this, stateSize, true);
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { block, states } = this;
    for (let c = 0; c < states.length; c++) {
      for (let at = 0; at < length; at += CHUNK) {
        const count = Math.min(CHUNK, length - at);
        copy(input[c], at, block, 0, count);
        this.kernel(states[c], block, count);
        copy(block, 0, output[c], at, count);
      }
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const state of this.states) state.fill(0);
    this.tail.reset();
  }
}

export function cascadeProcessor(cascade: Cascade, channelCount: number): Processor {
  const kernel: Kernel = (state, block, count) => runSections(cascade, state, block, block, count);
  return new RecursiveFilter(kernel, 2 * cascade.count, channelCount);
}
