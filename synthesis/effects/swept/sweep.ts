// The low-frequency oscillator of the swept effects. It moves in octaves, as pitch is heard:
//
//   value = centre · 2^(½·depth·sin 2π·rate·t)

import { Ramp } from '../../../src/control/ramp.js';
import { type Option, real } from '../../../src/options.js';

export const MAX_DEPTH_OCTAVES = 6;

export interface SweepSettings {
  rateHz: number;
  depthOctaves: number;
}

export function sweepOptions({
  rateHz,
  depthOctaves,
}: SweepSettings): Record<keyof SweepSettings, Option<number>> {
  return {
    rateHz: real({ about: 'sweeps in a second', unit: 'Hz', min: 0, max: 20, default: rateHz }),
    depthOctaves: real({
      about: 'the width of the sweep, from lowest to highest',
      unit: 'octaves',
      min: 0,
      max: MAX_DEPTH_OCTAVES,
      default: depthOctaves,
    }),
  };
}

/** The lowest and highest values of a sweep. */
export function sweepRange(centre: number, { depthOctaves }: SweepSettings): [number, number] {
  return [centre * 2 ** (-depthOctaves / 2), centre * 2 ** (depthOctaves / 2)];
}

export class Sweep {
  private readonly logCentre: Ramp;
  private readonly logSwing: Ramp;
  private step = 0;
  private phase = 0;

  constructor(private readonly sampleRate: number) {
    this.logCentre = new Ramp(sampleRate);
    this.logSwing = new Ramp(sampleRate);
  }

  set(centre: number, { rateHz, depthOctaves }: SweepSettings): void {
    this.logCentre.set(Math.log(centre));
    this.logSwing.set((Math.LN2 * depthOctaves) / 2);
    this.step = (2 * Math.PI * rateHz) / this.sampleRate;
  }

  /** Writes the next `length` values. */
  fill(values: Float64Array, length: number): void {
    for (let n = 0; n < length; n++) {
      values[n] = Math.exp(this.logCentre.next() + this.logSwing.next() * Math.sin(this.phase));
      this.phase += this.step;
      if (this.phase > Math.PI) this.phase -= 2 * Math.PI;
    }
  }

  reset(): void {
    this.logCentre.finish();
    this.logSwing.finish();
    this.phase = 0;
  }
}
