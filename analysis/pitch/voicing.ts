// How strong a candidate must be for its frame to be voiced. A fixed threshold fails in three ways:
// noise lowers every candidate, a room's echo repeats as well as the voice did, and so does a
// fricative's ringing. So the threshold follows the levels, in dB, of this frame and those before.
// The weights were fitted to half of the laryngograph sentences, clean and spoiled, with whispers
// and instruments as a brake. bench/tracking.js measures them on the other half.
import { CENTRE, CLEANED, LOW_CENTRE } from '../../src/kernels/tracking/periodicity.js';
import type { Candidates } from './candidates.js';
import type { Correlator } from './correlator.js';

export const USUAL_THRESHOLD = 0.4;

/** For each dB by which the band of the fundamental is under its recent peak, up to a limit. */
const WEAK_BASS = 0.023;
const WEAK_BASS_FROM_DB = 4;
const WEAK_BASS_LIMIT_DB = 35;
const BASS_DECAY_DB_PER_SECOND = 5;
/** A clear note above that band is not held to it. */
const HIGH_NOTE_HZ = 330;
const CLEAR_NOTE_PERIODICITY = 0.8;
/** For each dB by which the centre is under the whole frame, as it is just outside a vowel. */
const DIP = 0.038;
const DEEPEST_DIP_DB = 10;
const HIGHEST_RISE_DB = 3;
/** Taken off for each dB by which the frame is less than `CLEAR_DB` over the background. */
const NOISINESS = 0.01;
const CLEAR_DB = 18;
const FLOOR_RISE_DB_PER_SECOND = 3;
/** In a room: at all times, and for each dB that the level has dropped faster than notes decay. */
const ECHO = 0.04;
const ECHO_DROP = 0.029;
const NOTE_DECAY_DB_PER_SECOND = 45;
/** A room's level never drops this fast. A sound that lately outran it by `DRY_DB` is in none. */
const ROOM_DECAY_DB_PER_SECOND = 200;
const WET_DB = 7;
const DRY_DB = 11;
const DRYNESS_DECAY_DB_PER_SECOND = 1;
/** For each dB by which the loud frames' ρ / (1 − ρ) has lately beaten speech's, as in song. */
const PURITY = 0.02;
const USUAL_PURITY_DB = 10;
const PURITY_SECONDS = 0.5;
const LOUD_DB = 10;
/** Dark noise repeats by chance, so a voice must beat the background's usual strength by this. */
const OVER_CHANCE = 0.1;
const CHANCE_SECONDS = 0.1;
const HIGHEST_CHANCE_PERIODICITY = 0.5;
/** The doubts above stop here, so that a clean note counts whatever came before it. */
const MOST_DOUBT = 0.95;
/** For each dB beyond `QUIET_DB` under the recent peak, where not even a clean note counts. */
const QUIETNESS = 0.05;
const QUIET_DB = 40;
const PEAK_DECAY_DB_PER_SECOND = 6;
/** Digital silence counts as this far under the recent peak. */
const RANGE_DB = 70;

const DB_PER_LOG = 10 / Math.LN10;
const SILENT_DB = -400;

export class Voicing {
  /** For the frame last judged. */
  threshold = 0.5;
  private peakDb = 0.5;
  private bassPeakDb = 0.5;
  private notePeakDb = 0.5;
  private roomPeakDb = 0.5;
  private floorDb = 0.5;
  private drynessDb = 0.5;
  private purityDb = 0.5;
  private chance = 0.5;

  /** `base` is the threshold for a loud, clean, dry frame. */
  constructor(
    private readonly correlator: Correlator,
    private readonly base: number,
    private readonly hopSeconds: number,
  ) {
    this.reset();
  }

  reset(): void {
    this.peakDb = this.bassPeakDb = this.notePeakDb = this.roomPeakDb = SILENT_DB;
    this.floorDb = -SILENT_DB;
    this.drynessDb = 0;
    this.chance = USUAL_THRESHOLD;
    this.purityDb = USUAL_PURITY_DB;
  }

  /** Takes the levels that the correlator has measured. */
  judge(candidates: Candidates): void {
    const { correlator, base, hopSeconds: step } = this;
    const { levels } = correlator.arrays;
    // A frame that is not a number must not stay in the peaks.
    if (!(levels[CLEANED] + levels[CENTRE] + levels[LOW_CENTRE] < Infinity)) return;
    const least = Math.max(SILENT_DB, this.peakDb - RANGE_DB);
    const whole = Math.max(least, DB_PER_LOG * Math.log(levels[CLEANED] * correlator.powerScale));
    const centre = Math.max(least, DB_PER_LOG * Math.log(levels[CENTRE]));
    const bass = Math.max(SILENT_DB, DB_PER_LOG * Math.log(levels[LOW_CENTRE]));
    this.peakDb = Math.max(this.peakDb - PEAK_DECAY_DB_PER_SECOND * step, whole, centre);
    this.bassPeakDb = Math.max(this.bassPeakDb - BASS_DECAY_DB_PER_SECOND * step, bass);
    this.notePeakDb = Math.max(this.notePeakDb - NOTE_DECAY_DB_PER_SECOND * step, centre);
    this.roomPeakDb = Math.max(this.roomPeakDb - ROOM_DECAY_DB_PER_SECOND * step, whole);
    this.floorDb = Math.min(this.floorDb + FLOOR_RISE_DB_PER_SECOND * step, whole);
    const outrun = this.roomPeakDb - whole;
    this.drynessDb = Math.max(this.drynessDb - DRYNESS_DECAY_DB_PER_SECOND * step, outrun);
    const best = candidates.count > 0 ? candidates.strongest() : -1;
    const rho = best < 0 ? 0 : Math.min(0.998, candidates.periodicities[best]);
    const nearFloor = centre < this.floorDb + LOUD_DB;
    if (nearFloor) {
      const change = (best < 0 ? 0 : candidates.strengths[best]) - this.chance;
      if (rho < HIGHEST_CHANCE_PERIODICITY)
        this.chance += Math.min(1, step / CHANCE_SECONDS) * change;
    } else if (best >= 0 && centre > this.peakDb - LOUD_DB) {
      const change = DB_PER_LOG * Math.log(rho / (1 - rho)) - this.purityDb;
      this.purityDb += Math.min(1, step / PURITY_SECONDS) * change;
    }

    const wetness = Math.max(0, Math.min(1, (DRY_DB - this.drynessDb) / (DRY_DB - WET_DB)));
    const high = rho > CLEAR_NOTE_PERIODICITY && candidates.frequenciesHz[best] > HIGH_NOTE_HZ;
    const weakness = high ? 0 : Math.min(WEAK_BASS_LIMIT_DB, this.bassPeakDb - bass);
    const doubt =
      WEAK_BASS * Math.max(0, weakness - WEAK_BASS_FROM_DB) +
      PURITY * Math.max(0, this.purityDb - USUAL_PURITY_DB) +
      wetness * (ECHO + ECHO_DROP * (this.notePeakDb - centre)) -
      NOISINESS * Math.min(CLEAR_DB, Math.max(0, CLEAR_DB - centre + this.floorDb));
    // The nearer the base is to 1, the less room there is to move.
    const room = Math.min(1, (1 - base) / (1 - USUAL_THRESHOLD));
    const dip = Math.max(-HIGHEST_RISE_DB, Math.min(DEEPEST_DIP_DB, whole - centre));
    const lowest = this.chance + OVER_CHANCE + base - USUAL_THRESHOLD;
    this.threshold =
      Math.min(Math.max(base, MOST_DOUBT), Math.max(nearFloor ? lowest : -1, base + room * doubt)) +
      room * DIP * dip +
      QUIETNESS * Math.max(0, this.peakDb - centre - QUIET_DB);
  }
}
