// The gains that turn one frame of the carrier into the modulator's shape. With M and C the two
// sounds' powers in overlapping bands, the power gain is M^depth / C^flatten, on straight lines in
// dB between the bands' centres.
import { Bands } from '../../src/dsp/bands.js';
import { Sampler } from '../../src/envelope/sampler.js';
import { exponential, logarithm } from '../../src/kernels/vector.js';

/** How far C may fall from band to band, 6 dB, so that a window's leakage is not taken for sound. */
const STEEPEST = 0.25;
/** A correction moves no band by more than 12 dB. */
const MOST_CORRECTION = 2.76;

/** Wide enough to blur most voices' harmonics, and no wider. */
export function defaultCentres(sampleRate: number): number[] {
  const centres = [];
  for (let hz = 0; hz < sampleRate / 2; hz += Math.hypot(70, 0.03 * hz)) centres.push(hz);
  return centres;
}

export interface Aim {
  depth: number;
  flatten: number;
  shift: number;
  /** The power below which a band of the carrier is empty, or nothing for a correction. */
  floor: number | undefined;
}

export class BandGains {
  /** The amplitude gain at each bin. */
  readonly gains: Float64Array;
  private readonly bands: Bands;
  private readonly shifter: Sampler;
  private readonly wanted: { gain: number; values: Float64Array };
  private readonly present: Float64Array;
  private readonly spread: Float64Array;
  private shift = 1;

  constructor(
    private readonly centres: number[],
    sampleRate: number,
    fftSize: number,
  ) {
    const size = centres.length;
    this.gains = new Float64Array(fftSize / 2 + 1);
    this.bands = new Bands(centres, sampleRate, fftSize);
    this.shifter = new Sampler(
      { kind: 'curve', sampleRate, lambda: 0, size, frequencies: centres },
      centres,
    );
    this.wanted = { gain: 1, values: new Float64Array(size) };
    this.present = new Float64Array(size);
    this.spread = new Float64Array(size);
  }

  /** From power spectra and their means, which are above zero. The overall level is left open. */
  find(
    modulator: Float64Array,
    modulatorMean: number,
    carrier: Float64Array,
    carrierMean: number,
    aim: Aim,
  ): void {
    const { bands, present } = this;
    const levels = this.wanted.values;
    bands.average(modulator, levels);
    bands.average(carrier, present);
    for (let i = 0; i < levels.length; i++) {
      levels[i] = levels[i] / modulatorMean + 1e-14;
      present[i] = present[i] / carrierMean + 1e-14;
    }
    if (aim.shift !== this.shift) this.shifter.tune(this.centres, 1 / aim.shift);
    this.shift = aim.shift;
    this.shifter.logMagnitudes(this.wanted, levels);
    if (aim.floor !== undefined) this.guard(aim.floor / carrierMean);
    logarithm(present, present);
    const most = aim.floor === undefined ? MOST_CORRECTION : Infinity;
    for (let i = 0; i < levels.length; i++) {
      const level = aim.depth * levels[i] - aim.flatten * present[i];
      levels[i] = Math.max(-most, Math.min(most, level));
    }
    bands.spread(levels, this.gains);
    exponential(this.gains, this.gains, 0.5);
  }

  /** Makes empty bands look full: the further below the floor, the less gain they get. */
  private guard(floor: number): void {
    const { present, spread } = this;
    for (let i = 0, skirt = 0; i < present.length; i++) {
      skirt = spread[i] = Math.max(present[i], STEEPEST * skirt);
    }
    for (let i = present.length - 1, skirt = 0; i >= 0; i--) {
      skirt = Math.max(spread[i], STEEPEST * skirt);
      present[i] = skirt + floor + (floor * floor) / (skirt + floor / 1000);
    }
  }
}
