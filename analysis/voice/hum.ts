// Takes mains hum out of an unvoiced frame, where it would otherwise set the level of the pauses and
// come back as rumble or buzz. An offset and sinusoids of 50 and 60 Hz are fitted to the frame by least
// squares, under its window's weights. So short a frame cannot tell those from their neighbours, and
// loses most of what it has below 100 Hz. No consonant has anything there.

const MAINS_HZ = [50, 60];

export class HumFilter {
  /** Orthonormal under the weights, by Gram and Schmidt's method; and the same times the weights. */
  private readonly shapes: Float64Array[] = [];
  private readonly weighted: Float64Array[] = [];

  constructor(
    sampleRate: number,
    private readonly weights: Float64Array,
  ) {
    this.add(() => 1);
    for (const hz of MAINS_HZ) {
      const step = (2 * Math.PI * hz) / sampleRate;
      this.add((n) => Math.cos(step * n));
      this.add((n) => Math.sin(step * n));
    }
  }

  /** Fills `frame`, which is as long as the weights, from index `first` of a signal. */
  clean(signal: Float64Array, first: number, frame: Float64Array): void {
    const base = signal[first + (frame.length >> 1)];
    for (let n = 0; n < frame.length; n++) frame[n] = signal[first + n] - base;
    this.remove(frame);
  }

  private remove(frame: Float64Array): void {
    for (let i = 0; i < this.shapes.length; i++) {
      const shape = this.shapes[i];
      const weighted = this.weighted[i];
      let amount = 0;
      for (let n = 0; n < frame.length; n++) amount += weighted[n] * frame[n];
      for (let n = 0; n < frame.length; n++) frame[n] -= amount * shape[n];
    }
  }

  private add(valueAt: (n: number) => number): void {
    const { weights } = this;
    const shape = weights.map((_, n) => valueAt(n));
    this.remove(shape);
    const norm = Math.sqrt(shape.reduce((sum, value, n) => sum + weights[n] * value * value, 0));
    this.shapes.push(shape.map((value) => value / norm));
    this.weighted.push(shape.map((value, n) => (weights[n] * value) / norm));
  }
}
