// Marks, one to a period, on the strongest part of a voiced wave. Each is one period after the last,
// and then drawn part of the way to the centre of the energy there, so that none drifts off its pulse.
import type { History } from '../../../src/dsp/streaming/history.js';
import { NearestPulse } from '../../../src/kernels/voice/nearest-pulse.js';
import type { PeriodArrays } from '../../../src/kernels/voice/periods.js';

/** Enough to follow a pulse in a few periods, and little enough not to jump between two. */
const PULL = 0.3;
/** A wave less sharp than this pulls less, down to a sine, whose centre of energy is only noise. */
const FULL_SHARPNESS = 0.1;

/** How far around the place asked for `Epochs.near` reads, in periods. */
export const EPOCH_REACH = 1.75;

export class Epochs {
  /** How far marks have been moved against the wave, for the caller to use up. */
  pulled = 0;
  private readonly pulse: NearestPulse;
  /** In input samples. */
  private mark = NaN;

  constructor(
    arrays: PeriodArrays,
    private readonly history: History,
  ) {
    this.pulse = new NearestPulse(arrays);
  }

  /** The mark nearest to an input sample. Ask at every frame, or `reset`. */
  near(position: number, period: number): number {
    const { pulse } = this;
    let { mark } = this;
    if (Number.isNaN(mark)) mark = position + this.distanceFrom(position, period);
    while (mark > position + period) mark -= period;
    while (mark < position - period / 2) {
      mark += period;
      const distance = this.distanceFrom(mark, period);
      const pull = PULL * Math.min(1, pulse.sharpness / FULL_SHARPNESS) * distance;
      mark += pull;
      this.pulled += pull;
    }
    this.mark = mark;
    return mark;
  }

  reset(): void {
    this.mark = NaN;
    this.pulled = 0;
  }

  private distanceFrom(position: number, period: number): number {
    const { history } = this;
    return this.pulse.find(history.samples, history.indexOf(Math.round(position)), period);
  }
}
