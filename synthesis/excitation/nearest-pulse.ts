// Where a voiced wave's pulse lies: the centre of its energy, taken round a circle of one period T.
// With e the squared slope, which stresses the formants that the pulse excites over the first
// partial, and w a triangle two periods long,
//
//   z = Σ wₙ·eₙ·e^(2πjn / T) / Σ wₙ·eₙ.

export class NearestPulse {
  /** |z| at the last `find`: 1 for a train of clicks, and 0 for a sine or for silence. */
  sharpness = 0;

  /** The distance from `at` to the pulse, within half a period. It reads a period to each side. */
  find(signal: Float64Array, at: number, period: number): number {
    const centre = Math.round(at);
    const reach = Math.floor(period);
    const stepRe = Math.cos((2 * Math.PI) / period);
    const stepIm = Math.sin((2 * Math.PI) / period);
    let re = 0;
    let im = 0;
    let total = 0;
    for (let n = 0, cosine = 1, sine = 0; n < reach; n++) {
      const later = (signal[centre + n + 1] - signal[centre + n]) ** 2;
      const earlier = (signal[centre - n] - signal[centre - n - 1]) ** 2;
      const weight = 1 - n / period;
      total += weight * (later + earlier);
      re += weight * (later + earlier) * cosine;
      im += weight * (later - earlier) * sine;
      const next = cosine * stepRe - sine * stepIm;
      sine = sine * stepRe + cosine * stepIm;
      cosine = next;
    }
    this.sharpness = total > 0 ? Math.sqrt((re / total) ** 2 + (im / total) ** 2) : 0;
    return (Math.atan2(im, re) * period) / (2 * Math.PI);
  }
}
