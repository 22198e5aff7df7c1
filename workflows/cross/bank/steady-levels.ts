// Below about 110 Hz, a frame sees a voice's pulses one at a time, so its bands rise and fall, and
// would shake the carrier at the speaker's pitch. Each band is drawn towards the median of itself
// and its neighbours in time. A rise or a fall is its own median, so onsets stay sharp.
import { bandWidths } from '../../../src/dsp/bands.js';
import type { BankPlan } from './plan.js';

/** One frame of the modulator. */
export interface Levels {
  /** Each band's power, relative to `power`. */
  bands: Float32Array;
  power: number;
  /** The share of that power which the carrier can carry. */
  carried: number;
}

/** Voiced sound has most of its power below this. Hisses and clicks do not, and are left alone. */
const VOICED_HZ = 1500;
/** The share of the power down there at which the pull starts, and at which it is whole. */
const [DOUBTFUL, SURE] = [0.5, 0.7];
/** A half would cancel a plain alternation. The first pass has left some of it in the carrier. */
const PULL = 0.6;

export class SteadyLevels {
  private readonly steady: Levels;
  private readonly widths: Float64Array;
  private readonly lowCount: number;

  constructor({ centres, sampleRate, steady }: BankPlan) {
    this.steady = { bands: steady, power: 0.5, carried: 0.5 };
    this.widths = bandWidths(centres, sampleRate);
    this.lowCount = centres.filter((hz) => hz < VOICED_HZ).length;
  }

  /** The frame to aim for in place of `now`. It is valid until the next call. */
  between(before: Levels, now: Levels, after: Levels): Levels {
    if (before.power === 0 || after.power === 0) return now;
    const { steady, widths, lowCount } = this;
    const { bands } = now;
    let low = 0;
    for (let i = 0; i < lowCount; i++) low += widths[i] * bands[i];
    let total = low;
    for (let i = lowCount; i < bands.length; i++) total += widths[i] * bands[i];
    const pull = PULL * Math.min(1, (low / total - DOUBTFUL) / (SURE - DOUBTFUL));
    if (!(pull > 0)) return now;

    const earlier = before.power / now.power;
    const later = after.power / now.power;
    let reached = 0;
    for (let i = 0; i < bands.length; i++) {
      const a = before.bands[i] * earlier;
      const b = after.bands[i] * later;
      const median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), bands[i]));
      const level = bands[i] + pull * (median - bands[i]);
      steady.bands[i] = level;
      reached += widths[i] * level;
    }
    steady.power = (now.power * reached) / total;
    steady.carried = now.carried;
    return steady;
  }
}
