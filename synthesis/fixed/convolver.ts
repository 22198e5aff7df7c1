// Long FIR filters by FFT. The response is cut into partitions of one block each; every block of
// input is transformed once, and the products that fall due together are summed before one inverse
// transform. A response that fits one partition gets a block that fills the rest of its transform.
import type { Samples } from '../../src/audio.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { ConvolutionSpace } from '../../src/kernels/spectra/convolution.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';

const LARGEST_SIZE = 2 ** 17;

export interface ConvolverOptions {
  /** The latency, a power of two. Left out, it is whatever runs fastest. */
  blockSize?: number | undefined;
  /** How many taps come before time zero, and so add to the latency. */
  lead?: number;
  /** There is a response from each input to each output, in order of input. */
  crossed?: boolean;
}

function plan(
  taps: number,
  blockSize: number | undefined,
): { size: number; block: number; span: number } {
  const size = blockSize
    ? fftSizeFor(2 * blockSize)
    : Math.min(LARGEST_SIZE, fftSizeFor(Math.max(512, 8 * taps)));
  const whole = !blockSize && 2 * taps <= size;
  return whole
    ? { size, block: size - taps + 1, span: taps }
    : { size, block: size / 2, span: size / 2 };
}

export class Convolver implements Processor {
  readonly outputChannels: number;
  readonly latency: number;
  private readonly block: number;
  /** For each response, its partitions' spectra. */
  private readonly partitions: Spectrum[][];
  /** For each input, its last transform's worth of samples, and the spectra of earlier ones. */
  private readonly recent: Float64Array[];
  private readonly spectra: Spectrum[][];
  /** For each output, the last inverse transform, whose final block has not wrapped round. */
  private readonly results: Float64Array[];
  /** For each output, the input and the response of each path that leads to it. */
  private readonly paths: [number, number][][];
  private readonly space: ConvolutionSpace;
  private readonly tail: Tail;
  private filled = 0;

  /** The responses have one length. One response serves every channel, and one channel every response. */
  constructor(
    responses: readonly Samples[],
    readonly inputChannels: number,
    { blockSize, lead = 0, crossed = false }: ConvolverOptions = {},
  ) {
    const taps = responses[0].length;
    const { size, block, span } = plan(taps, blockSize);
    const count = Math.ceil(taps / span);
    const outputs = crossed
      ? responses.length / inputChannels
      : Math.max(inputChannels, responses.length);
    const space = new ConvolutionSpace(
      size,
      inputChannels + outputs,
      (inputChannels + responses.length) * count,
    );
    const spectra = (): Spectrum[] => space.spectra.splice(0, count);
    this.outputChannels = outputs;
    this.block = block;
    this.latency = block + lead;
    this.space = space;
    this.partitions = responses.map((response) =>
      spectra().map((spectrum, i) => {
        space.forward(new Float64Array(response.subarray(i * span, (i + 1) * span)), spectrum);
        return spectrum;
      }),
    );
    this.recent = space.signals.slice(0, inputChannels);
    this.spectra = this.recent.map(spectra);
    this.results = space.signals.slice(inputChannels);
    this.paths = this.results.map((_, c) =>
      crossed
        ? this.recent.map((_, input) => [input, input * outputs + c])
        : [[c % inputChannels, c % responses.length]],
    );
    this.tail = new Tail(this, block + taps - 1);
  }

  process(
    input: readonly Samples[],
    output: readonly Samples[],
    length: number = input[0].length,
  ): number {
    const { recent, results, block } = this;
    for (let at = 0; at < length; ) {
      const count = Math.min(length - at, block - this.filled);
      const place = recent[0].length - block + this.filled;
      for (let c = 0; c < recent.length; c++) copy(input[c], at, recent[c], place, count);
      for (let c = 0; c < results.length; c++) copy(results[c], place, output[c], at, count);
      at += count;
      this.filled += count;
      if (this.filled === block) this.transform();
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const samples of [...this.recent, ...this.results]) samples.fill(0);
    for (const { re, im } of this.spectra.flat()) im.set(re.fill(0));
    this.filled = 0;
    this.tail.reset();
  }

  private transform(): void {
    const { recent, results, spectra, partitions, paths, space } = this;
    for (let c = 0; c < spectra.length; c++) {
      spectra[c].unshift(spectra[c].pop() as Spectrum);
      space.forward(recent[c], spectra[c][0]);
    }
    for (let c = 0; c < results.length; c++) {
      for (let p = 0; p < paths[c].length; p++) {
        const input = spectra[paths[c][p][0]];
        const response = partitions[paths[c][p][1]];
        for (let i = 0; i < input.length; i++) space.multiply(input[i], response[i], p + i > 0);
      }
      space.inverse(results[c]);
    }
    for (let c = 0; c < recent.length; c++) recent[c].copyWithin(0, this.block);
    this.filled = 0;
  }
}
