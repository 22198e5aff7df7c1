// y[n] = x[n] − x[n−1] + pole·y[n−1]: a zero at 0 Hz, and a pole close by that restores the rest.
// The corner is near (1 − pole)·fs / 2π.

import { Ramp } from '../../src/control/ramp.js';
import { real, type Settings } from '../../src/options.js';
import { audible } from './delay-line.js';
import { commonOptions, type Design, perChannel, roundTrips, type Unit } from './design.js';

const options = {
  pole: real({
    about: 'the feedback gain: nearer to 1 keeps more bass',
    min: -1,
    max: 1,
    exclusive: true,
    default: 0.99,
  }),
  ...commonOptions(1),
};

type Values = Settings<typeof options>;

class DcBlocker implements Unit<Values, Float64Array> {
  private readonly pole: Ramp;
  private x = 0;
  private y = 0;

  constructor(sampleRate: number) {
    this.pole = new Ramp(sampleRate);
  }

  set({ pole }: Values): number {
    this.pole.set(pole);
    return 1 + roundTrips(pole);
  }

  process(dry: Float64Array, wet: Float64Array, length: number): void {
    for (let n = 0; n < length; n++) {
      this.y = audible(dry[n] - this.x + this.pole.next() * this.y);
      this.x = dry[n];
      wet[n] = this.y;
    }
  }

  reset(): void {
    this.pole.finish();
    this.x = 0;
    this.y = 0;
  }
}

export const dcBlock: Design<typeof options> = {
  about: 'removes a constant offset',
  options,
  create: (_settings, { sampleRate, channelCount }) =>
    perChannel(channelCount, () => new DcBlocker(sampleRate)),
  transfer: ({ pole }) => ({ b: [1, -1], a: [1, -pole] }),
};
