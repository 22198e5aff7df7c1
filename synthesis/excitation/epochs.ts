// Marks, one to a period, on the strongest part of a voiced wave. Each is one period after the last,
// and then drawn part of the way to the centre of the energy there, so that none drifts off its pulse.

const PULL = 0.3;

/** How far around the place asked for `Epochs.near` reads, in periods. */
export const EPOCH_REACH = 1.75;

/** The distance from `at` to the centre of the energy, taken round a circle of one period. */
function offsetOfPulse(signal: Float64Array, at: number, period: number): number {
  const centre = Math.round(at);
  const reach = Math.floor(period);
  const stepRe = Math.cos((2 * Math.PI) / period);
  const stepIm = Math.sin((2 * Math.PI) / period);
  let re = 0;
  let im = 0;
  for (let n = 0, cosine = 1, sine = 0; n < reach; n++) {
    // The slope stresses the formants, which the pulse excites, over the first partial.
    const later = (signal[centre + n + 1] - signal[centre + n]) ** 2;
    const earlier = (signal[centre - n] - signal[centre - n - 1]) ** 2;
    const weight = 1 - n / period;
    re += weight * (later + earlier) * cosine;
    im += weight * (later - earlier) * sine;
    const next = cosine * stepRe - sine * stepIm;
    sine = sine * stepRe + cosine * stepIm;
    cosine = next;
  }
  return (Math.atan2(im, re) * period) / (2 * Math.PI);
}

export class Epochs {
  /** How far marks have been moved against the wave, for the caller to use up. */
  pulled = 0;
  /** In input samples. */
  private mark = Infinity;

  /**
   * The mark nearest to `time`, where `signal[0]` is input sample `origin`. The signal must still
   * hold the last mark: ask at every frame, or `reset`.
   */
  near(signal: Float64Array, origin: number, time: number, period: number): number {
    const wanted = time - origin;
    let mark = this.mark - origin;
    if (mark > wanted + period) {
      mark = wanted + offsetOfPulse(signal, wanted, period);
    }
    while (mark < wanted - period / 2) {
      mark += period;
      const pull = PULL * offsetOfPulse(signal, mark, period);
      mark += pull;
      this.pulled += pull;
    }
    this.mark = mark + origin;
    return this.mark;
  }

  reset(): void {
    this.mark = Infinity;
    this.pulled = 0;
  }
}
