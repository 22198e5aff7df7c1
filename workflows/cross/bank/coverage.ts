// How much of the modulator's power a carrier can carry. What falls between or below its partials is
// made up by the bands that it has, so that a sparse carrier is as loud as the voice. What lies
// above them is let go: made up, an "s" on a dark carrier would be a low thump.
import type { ConsonantWatch } from '../consonant-watch.js';
import { type BankPlan, RANGE } from './plan.js';
import type { Levels } from './steady-levels.js';

/** A full band covers all that is this near above it. At 500 Hz, some voices thump by 6 dB… */
const ABOVE_HZ = 250;
/** …and this near below it, which bridges the partials of the highest notes… */
const BELOW_HZ = 1000;
/** …and this much less at each such distance beyond: an "s" is up to 30 dB above its own bass. */
const FALL = 32;
/** A cover that gets down to here goes on to 0 Hz, so that vowels stay loud on a carrier with no bass. */
const VOWEL_HZ = 2500;

export class Coverage {
  constructor(
    private readonly plan: BankPlan,
    private readonly watch: ConsonantWatch,
  ) {
    const { centres, fades } = plan;
    for (const [i, hz] of centres.entries()) {
      const gapHz = hz - (centres[i - 1] ?? hz);
      fades[2 * i] = FALL ** (-gapHz / ABOVE_HZ);
      fades[2 * i + 1] = hz < VOWEL_HZ ? 1 : FALL ** (-gapHz / BELOW_HZ);
    }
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
