// The average of many envelopes: the mean of their |H|², fitted back into their own layout.
import { fftSizeFor } from '../../kernels/spectra/fft.js';
import { exponential, logarithm } from '../../kernels/vector.js';
import { type Envelope, type Layout, SILENCE, setFlat } from '../envelope.js';
import { binWeights, Level } from '../level.js';
import { Sampler } from '../sampler.js';
import { Fitter } from './fit.js';

export class Average {
  private readonly size: number;
  private readonly sampler: Sampler;
  private readonly level: Level;
  private readonly weights: Float64Array | undefined;
  private readonly one: Float64Array;
  private readonly sum: Float64Array;
  private power = 0;
  private count = 0;

  constructor(private readonly layout: Layout) {
    const { frequencies, lambda } = layout;
    this.size = fftSizeFor(Math.max(4096, 8 * layout.size));
    this.sampler = frequencies
      ? new Sampler(layout, frequencies)
      : Sampler.atBins(layout, this.size, layout);
    this.weights = frequencies ? undefined : binWeights(this.size, lambda);
    this.level = new Level(layout);
    this.one = new Float64Array(frequencies?.length ?? this.size / 2 + 1);
    this.sum = this.one.slice();
  }

  add(envelope: Envelope): void {
    const { one, sum, weights } = this;
    const power = this.level.powerOf(envelope);
    this.sampler.logMagnitudes(envelope, one);
    exponential(one, one, 2);
    // A sharp peak may fall on a bin or between two, so each envelope is held to its true power.
    let seen = 0;
    for (let k = 0; weights && k < one.length; k++) seen += one[k] * weights[k];
    const scale = seen ? power / seen : 1;
    for (let k = 0; k < one.length; k++) sum[k] += one[k] * scale;
    this.power += power;
    this.count++;
  }

  result(envelope: Envelope): Envelope {
    const { layout, one } = this;
    if (this.power === 0) {
      setFlat(layout, envelope, SILENCE);
      return envelope;
    }
    logarithm(this.sum, one, 0, 0.5);
    if (layout.frequencies) exponential(one, envelope.values);
    else new Fitter(layout, this.size).fit(one, envelope);
    this.level.setPower(envelope, this.power / this.count);
    return envelope;
  }

  reset(): void {
    this.sum.fill(0);
    this.power = this.count = 0;
  }
}
