// Takes mains hum out of an unvoiced frame, where it would otherwise set the level of the pauses and
// come back as rumble or buzz. An offset and a sinusoid of 50 or 60 Hz, whichever fits better, are
// fitted to the frame by least squares, under its window's weights. So short a frame cannot tell those
// from their neighbours, and loses much of what it has below 80 Hz. No consonant has anything there.

const MAINS_HZ = [50, 60];

/** One of a set that is orthonormal under the weights. */
class Shape {
  /** How much of it the frame last measured has. */
  amount = 0.5;
  private readonly values: Float64Array;
  private readonly weighted: Float64Array;

  /** It is made orthogonal to the `earlier` ones by Gram and Schmidt's method. */
  constructor(weights: Float64Array, valueAt: (n: number) => number, earlier: Shape[]) {
    const values = weights.map((_, n) => valueAt(n));
    for (const shape of earlier) shape.measure(values).remove(values);
    const norm = Math.sqrt(values.reduce((sum, value, n) => sum + weights[n] * value * value, 0));
    this.values = values.map((value) => value / norm);
    this.weighted = this.values.map((value, n) => weights[n] * value);
  }

  measure(frame: Float64Array): this {
    let amount = 0;
    for (let n = 0; n < frame.length; n++) amount += this.weighted[n] * frame[n];
    this.amount = amount;
    return this;
  }

  remove(frame: Float64Array): void {
    const { values, amount } = this;
    for (let n = 0; n < frame.length; n++) frame[n] -= amount * values[n];
  }
}

export class HumFilter {
  private readonly offset: Shape;
  private readonly mains: { cosine: Shape; sine: Shape }[];

  constructor(sampleRate: number, weights: Float64Array) {
    this.offset = new Shape(weights, () => 1, []);
    this.mains = MAINS_HZ.map((hz) => {
      const step = (2 * Math.PI * hz) / sampleRate;
      const cosine = new Shape(weights, (n) => Math.cos(step * n), [this.offset]);
      return { cosine, sine: new Shape(weights, (n) => Math.sin(step * n), [this.offset, cosine]) };
    });
  }

  /** Fills `frame`, which is as long as the weights, from index `first` of a signal. */
  clean(signal: Float64Array, first: number, frame: Float64Array): void {
    const { mains } = this;
    const base = signal[first + (frame.length >> 1)];
    for (let n = 0; n < frame.length; n++) frame[n] = signal[first + n] - base;
    this.offset.measure(frame).remove(frame);
    let best = 0;
    for (let i = 0, most = 0; i < mains.length; i++) {
      const { cosine, sine } = mains[i];
      const power = cosine.measure(frame).amount ** 2 + sine.measure(frame).amount ** 2;
      if (power > most) best = i;
      most = Math.max(most, power);
    }
    mains[best].cosine.remove(frame);
    mains[best].sine.remove(frame);
  }
}
