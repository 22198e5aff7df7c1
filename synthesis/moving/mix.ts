// y = mix·(the filtered sound) + (1 − mix)·x, with x delayed by the filter's latency.
import { allocateChannels, type Samples } from '../../src/audio.js';
import type { Contour } from '../../src/control/contour.js';
import { Control } from '../../src/control/control.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { Fifo } from '../../src/dsp/streaming/fifo.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';

const CHUNK = 1024;
const SILENT_CHUNK = new Float64Array(CHUNK);

export class Mix implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly share: Control;
  /** How many samples it has given. */
  position = 0;
  private readonly dry: Fifo[];
  private readonly block: Float64Array[];
  private readonly wet: Float64Array[];

  constructor(
    private readonly filter: Processor,
    mix: number | Contour,
    readonly sampleRate: number,
  ) {
    this.inputChannels = this.outputChannels = filter.inputChannels;
    this.latency = filter.latency;
    this.share = new Control(mix, sampleRate, 1);
    this.dry = Array.from({ length: this.inputChannels }, () => new Fifo(this.latency, CHUNK));
    this.block = allocateChannels(this.inputChannels, CHUNK);
    this.wet = allocateChannels(this.inputChannels, CHUNK);
  }

  /** Input and output may be the same arrays. */
  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { dry, wet } = this;
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      for (let c = 0; c < dry.length; c++) {
        dry[c].push(input[c], at, count);
        copy(input[c], at, this.block[c], 0, count);
      }
      this.filter.process(this.block, wet, count);
      this.blend(wet, 0, output, at, count);
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    const length = this.filter.flush(output);
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      for (const dry of this.dry) dry.push(SILENT_CHUNK, 0, count);
      this.blend(output, at, output, at, count);
    }
    return length;
  }

  reset(): void {
    for (const part of [this.filter, ...this.dry]) part.reset();
    this.position = 0;
  }

  private blend(
    wet: readonly Samples[],
    from: number,
    output: readonly Samples[],
    to: number,
    count: number,
  ): void {
    const { dry } = this;
    for (let n = 0; n < count; n++) {
      const mix = this.share.next((this.position + n - this.latency) / this.sampleRate);
      for (let c = 0; c < dry.length; c++) {
        output[c][to + n] = mix * wet[c][from + n] + (1 - mix) * dry[c].samples[dry[c].start + n];
      }
    }
    for (let c = 0; c < dry.length; c++) dry[c].drop(count);
    this.position += count;
  }
}
