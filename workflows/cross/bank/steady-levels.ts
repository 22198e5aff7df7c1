// Below about 110 Hz, a frame sees a voice's pulses one at a time, so its bands rise and fall, and
// would shake the carrier at the speaker's pitch. Each band is drawn towards the median of itself
// and its neighbours in time. A rise or a fall is its own median, so onsets stay sharp.
import { type BankPlan, RANGE } from './plan.js';

/** One frame of the modulator. */
export interface Levels {
  /** Each band's power, relative to `power`. */
  bands: Float32Array;
  power: number;
  /** The share of that power which the carrier can carry. */
  carried: number;
}

/** The share of the power in the voiced range at which the pull starts, and at which it is whole. */
const [DOUBTFUL, SURE] = [0.5, 0.7];
/** A half would cancel a plain alternation. The first pass has left some of it in the carrier. */
const PULL = 0.6;

/** Neighbours further apart than this in power are held to it, which 32 bits can take. */
const MOST_RATIO = 1e12;

export class SteadyLevels {
  private readonly steady: Levels;
  private readonly weights = { earlier: 0.5, later: 0.5, pull: 0.5 };

  constructor(private readonly plan: BankPlan) {
    this.steady = { bands: plan.steady, power: 0.5, carried: 0.5 };
  }

  /** The frame to aim for in place of `now`. It is valid until the next call. */
  between(before: Levels, now: Levels, after: Levels): Levels {
    if (before.power === 0 || after.power === 0) return now;
    const { steady, weights } = this;
    const { kernels, ranges, sums } = this.plan;
    kernels.weightedSums(ranges, now.bands, 1, sums);
    const total = sums[RANGE.all];
    // Hisses and clicks are left alone.
    const voiced = (sums[RANGE.voiced] / total - DOUBTFUL) / (SURE - DOUBTFUL);
    if (!(voiced > 0)) return now;

    weights.earlier = Math.min(MOST_RATIO, before.power / now.power);
    weights.later = Math.min(MOST_RATIO, after.power / now.power);
    weights.pull = PULL * Math.min(1, voiced);
    kernels.pullToMedians(before.bands, now.bands, after.bands, weights, steady.bands);
    kernels.weightedSums(ranges, steady.bands, 1, sums);
    steady.power = (now.power * sums[RANGE.all]) / total;
    steady.carried = now.carried;
    return steady;
  }
}
