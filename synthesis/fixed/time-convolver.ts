// A fixed FIR filter, run in the time domain.
import { allocateChannels, type Samples } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { fir } from '../../src/kernels/filters/direct.js';

export class TimeConvolver implements Processor {
  readonly outputChannels: number;
  private readonly pasts: Float64Array[];
  private readonly tail: Tail;

  /** `latency` is how many of the taps come before time zero. */
  constructor(
    private readonly taps: Float64Array,
    readonly inputChannels: number,
    readonly latency = 0,
  ) {
    this.outputChannels = inputChannels;
    this.pasts = allocateChannels(inputChannels, taps.length - 1);
    this.tail = new Tail(this, taps.length - 1);
  }

  process(
    input: readonly Samples[],
    output: readonly Samples[],
    length: number = input[0].length,
  ): number {
    for (let c = 0; c < this.pasts.length; c++)
      fir(this.taps, this.pasts[c], input[c], output[c], 0, length);
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const past of this.pasts) past.fill(0);
    this.tail.reset();
  }
}
