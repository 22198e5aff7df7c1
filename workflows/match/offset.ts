// Adds a constant to each channel, so that an offset can be led round a filter that would boost it.
import type { Samples } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';

export class Offset implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency = 0;

  constructor(private readonly offsets: readonly number[]) {
    this.inputChannels = this.outputChannels = offsets.length;
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    for (let c = 0; c < this.offsets.length; c++) {
      for (let n = 0; n < length; n++) output[c][n] = input[c][n] + this.offsets[c];
    }
    return length;
  }

  flush(): number {
    return 0;
  }

  reset(): void {}
}
