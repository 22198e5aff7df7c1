// Keeps count of the modulator's hisses, and of how much of them the carrier could carry.
import type { Warn } from '../../src/errors.js';

/** Hisses with less of the whole power than this are a recording's noise, or a stray click. */
const LEAST_SHARE = 1e-3;
/** A loss of 6 dB. Bright carriers lose much less, and one with nothing above 1.5 kHz 9 dB or more. */
const LEAST_CARRIED = 0.25;

export class ConsonantWatch {
  private total = 0;
  private hiss = 0;
  private carried = 0;

  /** One frame: its power, whether it is a hiss, and the share of it that was carried. */
  add(power: number, isHiss: boolean, carried: number): void {
    this.total += power;
    if (!isHiss) return;
    this.hiss += power;
    this.carried += power * carried;
  }

  /** Warns if consonants have been lost, and starts afresh. */
  report(warn: Warn): void {
    const { total, hiss, carried } = this;
    this.reset();
    if (!(hiss > LEAST_SHARE * total && carried < LEAST_CARRIED * hiss)) return;
    const lossDb = Math.min(99, Math.round(10 * Math.log10(hiss / carried)));
    warn({
      code: 'dropped',
      message: `the carrier has too little treble for the consonants, which lose ${lossDb} dB: \`noiseDb\` -30 fills its empty bands with noise`,
    });
  }

  reset(): void {
    this.total = this.hiss = this.carried = 0;
  }
}
