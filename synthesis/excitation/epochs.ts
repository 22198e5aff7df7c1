// Marks, one to a period, on the strongest part of a voiced wave. Each mark is where the wave best
// repeats the period around the last one, drawn a little towards the centre of that period's
// energy, so that the marks neither jitter nor drift off the pulses.

/** How far from one period after the last mark the next may lie, in periods. */
const SEARCH = 0.1;
const PULL = 0.1;
/** The search first tries about this many places a period, on every few samples. */
const COARSE_STEPS = 64;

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

/** The normalised correlation of the periods around two samples. */
function likeness(signal: Float64Array, a: number, b: number, half: number, step: number): number {
  let product = 0;
  let energy = 0;
  for (let n = -half; n <= half; n += step) {
    product += signal[a + n] * signal[b + n];
    energy += signal[b + n] * signal[b + n];
  }
  return energy > 0 ? product / Math.sqrt(energy) : 0;
}

/** The lag near `period`, to a fraction of a sample, after which the wave around `at` repeats. */
function bestLag(signal: Float64Array, at: number, period: number): number {
  const half = Math.floor(period / 2);
  const step = Math.ceil(period / COARSE_STEPS / 2);
  const guess = Math.round(period);
  const range = Math.floor((SEARCH * period) / step) * step;
  let lag = guess;
  let best = likeness(signal, at, at + lag, half, step);
  for (let trial = guess - range; trial <= guess + range; trial += step) {
    const score = likeness(signal, at, at + trial, half, step);
    if (score <= best) continue;
    best = score;
    lag = trial;
  }
  let before = likeness(signal, at, at + lag - 1, half, 1);
  let here = likeness(signal, at, at + lag, half, 1);
  let after = likeness(signal, at, at + lag + 1, half, 1);
  for (let moves = 0; moves < step && Math.max(before, after) > here; moves++) {
    if (after > before) {
      before = here;
      here = after;
      after = likeness(signal, at, at + ++lag + 1, half, 1);
    } else {
      after = here;
      here = before;
      before = likeness(signal, at, at + --lag - 1, half, 1);
    }
  }
  const bend = 2 * here - before - after;
  return here >= Math.max(before, after) && bend > 0 ? lag + (after - before) / (2 * bend) : lag;
}

export class Epochs {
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
      mark += bestLag(signal, Math.round(mark), period);
      mark += PULL * offsetOfPulse(signal, mark, period);
    }
    this.mark = mark + origin;
    return this.mark;
  }

  reset(): void {
    this.mark = Infinity;
  }
}
