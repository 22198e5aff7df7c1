// Below about 110 Hz, a frame sees a voice's pulses one at a time, so its bands rise and fall, and
// would shake the carrier at the speaker's pitch. Each band is drawn towards the median of itself
// and its neighbours in time. A rise or a fall is its own median, so onsets stay sharp.
import { exponential, logarithm } from '../../../src/kernels/vector.js';

/** One frame of the modulator. */
export interface Levels {
  /** ln of each band's power, relative to `power`. */
  levels: Float64Array;
  power: number;
}

/** Voiced sound has most of its power below this. Hisses and clicks do not, and are left alone. */
const VOICED_HZ = 1500;
/** The share of the power down there at which the pull starts, and at which it is whole. */
const [DOUBTFUL, SURE] = [0.5, 0.7];
/** A half would cancel a plain alternation. The first pass has left some of it in the carrier. */
const PULL = 0.6;

export class SteadyLevels {
  private readonly steady: Levels;
  private readonly medians: Float64Array;
  private readonly widths: Float64Array;
  private readonly lowCount: number;

  constructor(centres: readonly number[]) {
    this.steady = { levels: new Float64Array(centres.length), power: 0.5 };
    this.medians = new Float64Array(centres.length);
    this.widths = Float64Array.from(
      centres,
      (hz, i) => (centres[i + 1] ?? hz) - (centres[i - 1] ?? 0),
    );
    this.lowCount = centres.filter((hz) => hz < VOICED_HZ).length;
  }

  /** The frame to aim for in place of `now`. It is valid until the next call. */
  between(before: Levels, now: Levels, after: Levels): Levels {
    if (before.power === 0 || after.power === 0) return now;
    const { steady, medians, widths, lowCount } = this;
    const { levels } = steady;
    exponential(now.levels, levels);
    let low = 0;
    let total = 0;
    for (let i = 0; i < levels.length; i++) {
      total += widths[i] * levels[i];
      if (i < lowCount) low = total;
    }
    const pull = PULL * Math.min(1, (low / total - DOUBTFUL) / (SURE - DOUBTFUL));
    if (!(pull > 0)) return now;

    const earlier = Math.log(before.power / now.power);
    const later = Math.log(after.power / now.power);
    for (let i = 0; i < levels.length; i++) {
      const a = before.levels[i] + earlier;
      const b = after.levels[i] + later;
      medians[i] = Math.max(Math.min(a, b), Math.min(Math.max(a, b), now.levels[i]));
    }
    exponential(medians, medians);
    let reached = 0;
    for (let i = 0; i < levels.length; i++) {
      levels[i] += pull * (medians[i] - levels[i]);
      reached += widths[i] * levels[i];
    }
    logarithm(levels, levels);
    steady.power = (now.power * reached) / total;
    return steady;
  }
}
