// Marks, one to a period, on the strongest part of a voiced wave. Each is one period after the last,
// and then drawn part of the way to the centre of the energy there, so that none drifts off its pulse.
import { NearestPulse } from '../nearest-pulse.js';

const PULL = 0.3;

/** How far around the place asked for `Epochs.near` reads, in periods. */
export const EPOCH_REACH = 1.75;

export class Epochs {
  /** How far marks have been moved against the wave, for the caller to use up. */
  pulled = 0;
  private readonly pulse = new NearestPulse();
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
      mark = wanted + this.pulse.find(signal, wanted, period);
    }
    while (mark < wanted - period / 2) {
      mark += period;
      const pull = PULL * this.pulse.find(signal, mark, period);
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
