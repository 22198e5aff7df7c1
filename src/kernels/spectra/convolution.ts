// Spectra that stay in a workspace, for a convolution to multiply and sum. Each is the real parts of
// its bins and then the imaginary ones, both padded to a whole number of cache lines.
import { KERNELS } from '../compiled/convolution.js';
import { createWorkspace } from '../workspace.js';
import { forwardPortable, inversePortable } from './fft-portable.js';
import type { Spectrum } from './spectrum.js';
import { fillTwiddles, twiddleCount } from './twiddles.js';

interface Kernels {
  realFft(...addressesAndCounts: number[]): void;
  realIfft(...addressesAndCounts: number[]): void;
  multiplyAdd(a: number, b: number, sum: number, halfBytes: number, adding: boolean): void;
}

export class ConvolutionSpace {
  /** Each has `size` samples. */
  readonly signals: Float64Array[];
  readonly spectra: Spectrum[];
  private readonly sum: Spectrum;
  private readonly run: Kernels | undefined;
  private readonly table: Float64Array;
  private readonly x: Float64Array;
  private readonly work: Float64Array;

  constructor(size: number, signalCount: number, spectrumCount: number) {
    const half = size / 2 + 8;
    const { run, arrays } = createWorkspace<Kernels, Float64Array[][]>(KERNELS, ({ f64 }) => [
      [f64(twiddleCount(size)), f64(size), f64(size)],
      Array.from({ length: signalCount }, () => f64(size)),
      Array.from({ length: spectrumCount + 1 }, () => f64(2 * half)),
    ]);
    this.run = run;
    [[this.table, this.x, this.work], this.signals] = arrays;
    [this.sum, ...this.spectra] = arrays[2].map((both) => ({
      re: both.subarray(0, size / 2 + 1),
      im: both.subarray(half, half + size / 2 + 1),
    }));
    if (run) fillTwiddles(this.table);
  }

  /** A signal that is shorter than the transform is followed by zeros. */
  forward(signal: Float64Array, { re, im }: Spectrum): void {
    const { run, table, x, work } = this;
    if (!run) return forwardPortable(signal, { re, im });
    x.set(signal);
    run.realFft(
      x.length,
      table.byteOffset,
      x.byteOffset,
      signal.length,
      work.byteOffset,
      re.byteOffset,
      im.byteOffset,
    );
  }

  /** Adds a·b to the sum, or starts the sum with it. */
  multiply(a: Spectrum, b: Spectrum, adding: boolean): void {
    const { re, im } = this.sum;
    if (this.run) {
      const half = im.byteOffset - re.byteOffset;
      return this.run.multiplyAdd(a.re.byteOffset, b.re.byteOffset, re.byteOffset, half, adding);
    }
    for (let k = 0; k < re.length; k++) {
      re[k] = (adding ? re[k] : 0) + a.re[k] * b.re[k] - a.im[k] * b.im[k];
      im[k] = (adding ? im[k] : 0) + a.re[k] * b.im[k] + a.im[k] * b.re[k];
    }
  }

  /** The inverse transform of the sum, into one of `signals`. */
  inverse(signal: Float64Array): void {
    const { run, table, work, sum } = this;
    if (!run) return inversePortable(sum, signal);
    run.realIfft(
      signal.length,
      table.byteOffset,
      sum.re.byteOffset,
      sum.im.byteOffset,
      work.byteOffset,
      signal.byteOffset,
    );
  }
}
