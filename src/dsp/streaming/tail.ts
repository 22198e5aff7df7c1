// `flush` for any processor whose remainder is its answer to silence. The silence goes in by fixed
// chunks, so that the tail is the same however it is asked for.
import { allocateChannels, type Samples } from '../../audio.js';
import { copy } from './copy.js';
import type { Processor } from './processor.js';

const CHUNK = 512;
/** Ringing has ended when a chunk's peak is this far below the tail's: 160 dB. */
const QUIET = 1e-8;
const LONGEST_RING = 2 ** 22;

export class Tail {
  private readonly silence: Float64Array[];
  private readonly chunk: Float64Array[];
  private ready = 0;
  private at = 0;
  private made = 0;
  private peak = 0;
  private ringing = true;

  /** Gives `least` samples, and then, if the processor `rings`, more until it is quiet. */
  constructor(
    private readonly processor: Omit<Processor, 'flush' | 'reset' | 'latency'>,
    private readonly least: number,
    private readonly rings = false,
  ) {
    const ratio = processor.ratio ?? 1;
    this.silence = allocateChannels(processor.inputChannels, CHUNK);
    this.chunk = allocateChannels(processor.outputChannels, Math.ceil(CHUNK * ratio) + 1);
  }

  flush(output: readonly Samples[]): number {
    let given = 0;
    while (given < output[0].length && (this.at < this.ready || this.refill())) {
      const count = Math.min(this.ready - this.at, output[0].length - given);
      for (let c = 0; c < output.length; c++) copy(this.chunk[c], this.at, output[c], given, count);
      this.at += count;
      given += count;
    }
    return given;
  }

  reset(): void {
    this.ready = this.at = this.made = this.peak = 0;
    this.ringing = true;
  }

  private refill(): boolean {
    const owed = this.least - this.made;
    if (owed <= 0 && !(this.rings && this.ringing && -owed < LONGEST_RING)) return false;
    const count = this.processor.process(this.silence, this.chunk);
    this.ready = this.rings ? count : Math.min(count, owed);
    this.at = 0;
    this.made += this.ready;
    let peak = 0;
    for (const samples of this.chunk) {
      for (let n = 0; n < count; n++) peak = Math.max(peak, Math.abs(samples[n]));
    }
    this.peak = Math.max(this.peak, peak);
    this.ringing = peak > QUIET * this.peak;
    return true;
  }
}
