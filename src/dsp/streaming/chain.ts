// Processors in series, as one. Each starts only when the latency before it has passed, so an
// envelope track or a sweep lines up with the sound wherever in the chain it stands. Each tail
// rings out through all that follows.
import { allocateChannels, type Samples } from '../../audio.js';
import { SpecenvError, shown } from '../../errors.js';
import { copy } from './copy.js';
import { guarded } from './guard.js';
import type { Processor } from './processor.js';

const BLOCK = 4096;

class Chain implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  /** The input of each link, and then the output of the last. */
  private readonly buffers: Float64Array[][];
  /** How much of each link's latency is still to pass. */
  private readonly waiting: number[];
  private flushing = 0;
  /** The part of the last buffer that `flush` has yet to hand over. */
  private from = 0;
  private to = 0;

  constructor(private readonly links: Processor[]) {
    this.inputChannels = links[0].inputChannels;
    this.outputChannels = links[links.length - 1].outputChannels;
    this.waiting = links.map((link) => link.latency);
    this.latency = this.waiting.reduce((sum, latency) => sum + latency);
    const counts = [this.inputChannels, ...links.map((link) => link.outputChannels)];
    this.buffers = counts.map((count) => allocateChannels(count, BLOCK));
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { buffers, links } = this;
    for (let at = 0; at < length; at += BLOCK) {
      const count = Math.min(BLOCK, length - at);
      for (let c = 0; c < this.inputChannels; c++) copy(input[c], at, buffers[0][c], 0, count);
      this.passOn(0, links[0].process(buffers[0], buffers[1], count));
      this.handOver(0, output, at, count);
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    while (this.from === this.to && this.flushing < this.links.length) {
      this.from = 0;
      this.to = this.links[this.flushing].flush(this.buffers[this.flushing + 1]);
      if (this.to > 0) this.passOn(this.flushing, this.to);
      else this.flushing++;
    }
    const count = Math.min(output[0].length, this.to - this.from);
    this.handOver(this.from, output, 0, count);
    this.from += count;
    return count;
  }

  private handOver(from: number, output: readonly Samples[], to: number, count: number): void {
    const last = this.buffers[this.links.length];
    for (let c = 0; c < last.length; c++) copy(last[c], from, output[c], to, count);
  }

  /** Takes what one link wrote through the rest. Silence stands in for latency on the way. */
  private passOn(link: number, length: number): void {
    const { buffers, links, waiting } = this;
    let count = length;
    for (let i = link + 1; i < links.length && count > 0; i++) {
      const early = Math.min(waiting[i - 1], count);
      if (early > 0) for (const samples of buffers[i]) samples.copyWithin(0, early, count);
      waiting[i - 1] -= early;
      count -= early;
      if (count > 0) links[i].process(buffers[i], buffers[i + 1], count);
    }
    if (count === length) return;
    for (const samples of buffers[links.length]) {
      samples.copyWithin(length - count, 0, count).fill(0, 0, length - count);
    }
  }

  reset(): void {
    this.links.forEach((link, i) => {
      link.reset();
      this.waiting[i] = link.latency;
    });
    this.flushing = 0;
    this.from = 0;
    this.to = 0;
  }
}

function rateOf(links: Processor[]): number | undefined {
  return links.find((link) => link?.sampleRate)?.sampleRate;
}

function faultOf(link: Processor, index: number, links: Processor[]): string | undefined {
  if (typeof link?.process !== 'function') return `must be a processor, not ${shown(link)}`;
  if (links.indexOf(link) < index) return 'is already in it: make another';
  if ((link.ratio ?? 1) !== 1) return 'changes the number of samples, which no link may do';
  const rate = rateOf(links);
  if ((link.sampleRate ?? rate) !== rate) {
    return `was made for ${link.sampleRate} Hz, but one before it for ${rate} Hz`;
  }
  const given = links[index - 1]?.outputChannels ?? link.inputChannels;
  if (given === link.inputChannels) return undefined;
  return `takes ${link.inputChannels} channels, but the one before it gives ${given}`;
}

/** Joins effects, filters and other processors in series, as one processor. */
export function chain(...links: Processor[]): Processor {
  if (links.length === 0) throw new SpecenvError('bad-option', 'a chain needs a processor');
  links.forEach((link, index) => {
    const fault = faultOf(link, index, links);
    if (fault) throw new SpecenvError('bad-option', `link ${index + 1} of the chain ${fault}`);
  });
  return guarded(new Chain(links), rateOf(links));
}
