// How much of the modulator's power a carrier can carry. What falls between its partials, or just
// beyond them, is made up by the bands nearby, so that a sparse carrier is as loud as the voice.
// What lies far from any is let go: made up, an "s" on a dark carrier would be a low thump.
import type { ConsonantWatch } from '../consonant-watch.js';
import { type BankPlan, RANGE } from './plan.js';
import type { Levels } from './steady-levels.js';

/** A full band covers all within this distance, which is about that from one formant to the next… */
const NEAR_HZ = 500;
/** …and this much less at each such distance beyond: an "s" is up to 30 dB above its own bass. */
const FALL = 32;

export class Coverage {
  constructor(
    private readonly plan: BankPlan,
    private readonly watch: ConsonantWatch,
  ) {
    const { centres, fades } = plan;
    fades.set(centres.map((hz, i) => FALL ** (((centres[i - 1] ?? hz) - hz) / NEAR_HZ)));
  }

  /** Sets `carried`, from the plan's `fullness`. A rest in the carrier loses no consonant. */
  weigh(levels: Levels & { depth: number }, resting: boolean): void {
    const { kernels, fullness, fades, spare, ranges, sums } = this.plan;
    kernels.weightedSums(ranges, levels.bands, 1, sums);
    const total = sums[RANGE.all];
    const isHiss = sums[RANGE.hiss] > total / 2;
    kernels.cover(levels.bands, fullness, fades, FALL, spare);
    kernels.weightedSums(ranges, spare, 1, sums);
    const share = total > 0 ? sums[RANGE.all] / total : 0;
    // With less of the modulator's shape, less of its power lies where the carrier has none.
    levels.carried = levels.depth < 1 ? share ** levels.depth : share;
    if (!resting) this.watch.add(levels.power, isHiss, levels.carried);
  }
}
