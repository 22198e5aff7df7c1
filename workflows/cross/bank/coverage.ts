// How much of the modulator's power a carrier can carry. What falls between its partials, or just
// beyond them, is made up by the bands nearby, so that a sparse carrier is as loud as the voice.
// What lies far from any is let go: made up, an "s" on a dark carrier would be a low thump.
import { bandWidths } from '../../../src/dsp/bands.js';
import { type ConsonantWatch, HISS_HZ } from '../consonant-watch.js';
import type { BankPlan } from './plan.js';
import type { Levels } from './steady-levels.js';

/** A full band covers all within this distance, which is about that from one formant to the next… */
const NEAR_HZ = 500;
/** …and this much less at each such distance beyond: an "s" is up to 30 dB above its own bass. */
const FALL = 32;

export class Coverage {
  private readonly widths: Float64Array;
  /** What is left of a cover from the band below, or above. */
  private readonly fades: Float64Array;
  private readonly covers: Float64Array;
  private readonly lowCount: number;

  constructor(
    { centres, sampleRate }: BankPlan,
    private readonly watch: ConsonantWatch,
  ) {
    this.widths = bandWidths(centres, sampleRate);
    this.fades = Float64Array.from(
      centres,
      (hz, i) => FALL ** (((centres[i - 1] ?? hz) - hz) / NEAR_HZ),
    );
    this.covers = new Float64Array(centres.length);
    this.lowCount = centres.filter((hz) => hz < HISS_HZ).length;
  }

  /** Sets `carried`, from how full each of the carrier's bands is. A rest loses no consonant. */
  weigh(levels: Levels, fullness: Float32Array, depth: number, resting: boolean): void {
    const { widths, fades, covers, lowCount } = this;
    const { bands } = levels;
    for (let i = 0, cover = 0; i < covers.length; i++) {
      // The cube is the share of its power that the band is given.
      const given = fullness[i] * fullness[i] * fullness[i];
      cover = Math.max(cover * fades[i], FALL * given * given);
      covers[i] = cover;
    }
    let total = 0;
    let covered = 0;
    let high = 0;
    for (let i = covers.length - 1, cover = 0; i >= 0; i--) {
      const power = widths[i] * bands[i];
      cover = Math.max(cover, covers[i]);
      total += power;
      covered += power * Math.min(1, cover);
      if (i === lowCount) high = total;
      cover *= fades[i];
    }
    // With less of the modulator's shape, less of its power lies where the carrier has none.
    levels.carried = depth < 1 ? (covered / total) ** depth : covered / total;
    if (!resting) this.watch.add(levels.power, high / total, levels.carried);
  }
}
