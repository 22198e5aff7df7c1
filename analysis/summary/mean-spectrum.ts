// Sums power spectra, and describes their mean.
import { SILENCE } from '../../src/envelope/envelope.js';
import { type Descriptors, spectrumDescriber } from './descriptors.js';

/** A power in dB, held between silence and the largest number, so that JSON can carry it. */
export function powerDb(power: number): number {
  return 10 * Math.log10(Math.min(Math.max(power, SILENCE ** 2), Number.MAX_VALUE));
}

export class MeanSpectrum {
  /** Room for the power at each bin of the next spectrum. */
  readonly next: Float64Array;
  private readonly sum: Float64Array;

  constructor(
    private readonly sampleRate: number,
    private readonly fftSize: number,
  ) {
    this.next = new Float64Array(fftSize / 2 + 1);
    this.sum = this.next.slice();
  }

  add(): void {
    const { next, sum } = this;
    for (let k = 0; k < sum.length; k++) sum[k] += next[k];
  }

  /** The descriptors of the sum over `divisor`, unless it is silent or has overflowed. */
  describe(divisor: number): Descriptors | undefined {
    const amplitudes = this.sum.map((power) => Math.sqrt(power / divisor));
    if (!amplitudes.every(Number.isFinite)) return undefined;
    return spectrumDescriber(this.sampleRate, this.fftSize)(amplitudes);
  }
}
