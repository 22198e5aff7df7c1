// y[n] = x[n] − x[n−1] + pole·y[n−1]: a zero at 0 Hz, and a pole close by that restores the rest.
// The corner is near (1 − pole)·fs / 2π. For a `cutoffHz` it is the first-order Butterworth high-pass:
// with t = tan(π·cutoff / fs), the pole is (1 − t) / (1 + t), and the input is scaled by 1 / (1 + t).

import { Ramp } from '../../src/control/ramp.js';
import { SpecenvError } from '../../src/errors.js';
import { real, type Settings } from '../../src/options.js';
import { audible } from './delay-line.js';
import { commonOptions, type Design, perChannel, roundTrips, type Unit } from './design.js';

const CLASSIC_POLE = 0.99;

const options = {
  cutoffHz: real({
    about: 'the frequency that loses 3 dB, at any sample rate; 10 keeps all the bass',
    unit: 'Hz',
    min: 0.01,
    max: 400,
    otherwise: 'as `pole` has it',
  }),
  pole: real({
    about: 'the feedback gain: nearer to 1 keeps more bass',
    min: -1,
    max: 1,
    exclusive: true,
    otherwise: String(CLASSIC_POLE),
  }),
  ...commonOptions(1),
};

type Values = Settings<typeof options>;

function coefficientsOf(
  { cutoffHz, pole }: Values,
  sampleRate: number,
): { gain: number; pole: number } {
  if (cutoffHz === undefined) return { gain: 1, pole: pole ?? CLASSIC_POLE };
  const t = Math.tan((Math.PI * cutoffHz) / sampleRate);
  return { gain: 1 / (1 + t), pole: (1 - t) / (1 + t) };
}

class DcBlocker implements Unit<Values, Float64Array> {
  private readonly pole: Ramp;
  private readonly gain: Ramp;
  private x = 0;
  private y = 0;

  constructor(private readonly sampleRate: number) {
    this.gain = new Ramp(sampleRate);
    this.pole = new Ramp(sampleRate);
  }

  set(settings: Values): number {
    const { gain, pole } = coefficientsOf(settings, this.sampleRate);
    this.gain.set(gain);
    this.pole.set(pole);
    return 1 + roundTrips(pole);
  }

  process(dry: Float64Array, wet: Float64Array, length: number): void {
    for (let n = 0; n < length; n++) {
      this.y = audible(this.gain.next() * (dry[n] - this.x) + this.pole.next() * this.y);
      this.x = dry[n];
      wet[n] = this.y;
    }
  }

  reset(): void {
    this.gain.finish();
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
  check({ cutoffHz, pole }) {
    if (cutoffHz === undefined || pole === undefined) return;
    throw new SpecenvError('bad-option', 'give `cutoffHz` or `pole`, not both');
  },
  transfer(settings, sampleRate) {
    const { gain, pole } = coefficientsOf(settings, sampleRate);
    return { b: [gain, -gain], a: [1, -pole] };
  },
};
