// y = mix·(the filtered sound) + (1 − mix)·x, with x delayed by the filter's latency.
import type { Samples } from '../../src/audio.js';
import type { Contour } from '../../src/control/contour.js';
import { Control } from '../../src/control/control.js';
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

  constructor(
    private readonly filter: Processor,
    mix: number | Contour,
    readonly sampleRate: number,
  ) {
    this.inputChannels = this.outputChannels = filter.inputChannels;
    this.latency = filter.latency;
    this.share = new Control(mix, sampleRate, 1);
    this.dry = Array.from({ length: this.inputChannels }, () => new Fifo(this.latency, CHUNK));
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    return this.addDry(input, output, this.filter.process(input, output, length));
  }

  flush(output: readonly Samples[]): number {
    return this.addDry(undefined, output, this.filter.flush(output));
  }

  reset(): void {
    for (const part of [this.filter, ...this.dry]) part.reset();
    this.position = 0;
  }

  private addDry(
    input: readonly Samples[] | undefined,
    output: readonly Samples[],
    length: number,
  ): number {
    const { dry } = this;
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      for (let c = 0; c < dry.length; c++) {
        dry[c].push(input ? input[c] : SILENT_CHUNK, input ? at : 0, count);
      }
      for (let n = 0; n < count; n++) {
        const mix = this.share.next((this.position + at + n - this.latency) / this.sampleRate);
        for (let c = 0; c < dry.length; c++) {
          output[c][at + n] =
            mix * output[c][at + n] + (1 - mix) * dry[c].samples[dry[c].start + n];
        }
      }
      for (let c = 0; c < dry.length; c++) dry[c].drop(count);
    }
    this.position += length;
    return length;
  }
}
