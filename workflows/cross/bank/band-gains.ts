// The gains that turn one frame of the carrier into the modulator's shape. With M and C the two
// sounds' powers in overlapping bands, the power gain is M^depth / C^flatten. A band whose C lies
// under a floor F holds nothing worth raising, so there C counts as C·(1 + F/C)³.
import { logarithm } from '../../../src/kernels/vector.js';

/** A Hann window leaks less than LEAK·SLOPEᵈ of a band's power into the band d places away. */
const LEAK = 0.003;
const SLOPE = 0.6;

export const NARROWEST_HZ = 70;

/** Wide enough to blur most voices' harmonics, and no wider. */
export function defaultCentres(sampleRate: number): number[] {
  const centres = [];
  for (let hz = 0; hz < sampleRate / 2; hz += Math.hypot(NARROWEST_HZ, 0.03 * hz)) centres.push(hz);
  return centres;
}

export interface Aim {
  depth: number;
  flatten: number;
  /** Relative to the carrier's mean power. */
  floor: number;
  /** The largest change, as ln of a power gain. */
  most: number;
}

/**
 * Writes ln of each band's power gain. `wanted` is ln M and `present` is C, each relative to its
 * sound's mean power. `present` is spoiled.
 */
export function findGains(
  wanted: Float64Array,
  present: Float64Array,
  aim: Aim,
  gains: Float64Array,
): void {
  const { depth, flatten, floor, most } = aim;
  for (let i = 0, skirt = 0; i < present.length; i++) {
    gains[i] = skirt;
    skirt = SLOPE * Math.max(skirt, present[i]);
  }
  for (let i = present.length - 1, skirt = 0; i >= 0; i--) {
    const power = present[i] + 1e-6 * floor;
    const excess = 1 + (LEAK * Math.max(skirt, gains[i]) + floor) / power;
    skirt = SLOPE * Math.max(skirt, power);
    present[i] = power * excess * excess * excess;
  }
  logarithm(present, present);
  for (let i = 0; i < gains.length; i++) {
    gains[i] = Math.max(-most, Math.min(most, depth * wanted[i] - flatten * present[i]));
  }
}
