// A fixed envelope in the warped lattice, 1 / A(D(z)) or A(D(z)), with only λ moving. At low
// frequencies D stretches the axis by s = (1 + λ) / (1 − λ), so dividing s by r slides the whole
// response up by the ratio r. λ is new at every sample, since steps in it would buzz.

import type { SignalFormat } from '../../../src/audio.js';
import { type Complex, findRoots } from '../../../src/dsp/numerics/roots.js';
import { stepUp } from '../../../src/envelope/kinds/all-pole.js';
import type { TrackSource } from '../../../src/envelope/track.js';
import { choice, option, real, type Settings } from '../../../src/options.js';
import { isObject } from '../../../src/predicates.js';
import { CHUNK, commonOptions, type Design, roundTrips, type Unit } from '../design.js';
import { Sweep, sweepOptions, sweepRange } from './sweep.js';
import { sweptEnvelope } from './swept-envelope.js';
import { SweptLattice } from './swept-lattice.js';

const options = {
  with: option(isObject<TrackSource>(), {
    about: 'where the envelope comes from',
    rule: 'a track',
    syntax: 'word',
    otherwise: 'an open vowel',
  }),
  at: real({
    about: 'the time of the envelope in that track',
    unit: 's',
    min: 0,
    max: 1e9,
    otherwise: 'that of its strongest frame',
  }),
  lattice: choice(['iir', 'fir'], {
    about: 'iir makes peaks of the formants, and fir makes dips',
    default: 'iir',
  }),
  shiftOctaves: real({
    about: 'how far up the response is at the middle of the sweep',
    unit: 'octaves',
    min: -2,
    max: 2,
    default: 0,
  }),
  ...sweepOptions({ rateHz: 0.5, depthOctaves: 1.5 }),
  ...commonOptions(1),
};

type Values = Settings<typeof options>;

function lambdaFor(stretch: number): number {
  return (stretch - 1) / (stretch + 1);
}

class WarpSweep implements Unit<Values> {
  private readonly lattice: SweptLattice;
  private readonly order: number;
  private readonly sweep: Sweep;
  private readonly lambdas = new Float64Array(CHUNK);
  private readonly ownStretch: number;
  /** Before the warping. */
  private readonly poles: Complex[] = [{ re: 0, im: 0 }];

  constructor(settings: Values, { sampleRate, channelCount }: SignalFormat) {
    const { k, lambda, least, greatest } = sweptEnvelope(settings.with, settings.at, sampleRate);
    const inverse = settings.lattice === 'fir';
    const reflections = Float64Array.from(k);
    this.order = k.length;
    this.lattice = new SweptLattice(reflections, inverse ? greatest : least, inverse, channelCount);
    this.sweep = new Sweep(sampleRate);
    this.ownStretch = (1 + lambda) / (1 - lambda);
    const predictor = new Float64Array(k.length);
    stepUp(reflections, predictor);
    if (!inverse) this.poles.push(...findRoots([-1, ...predictor]));
  }

  set(settings: Values): number {
    const centre = this.ownStretch / 2 ** settings.shiftOctaves;
    this.sweep.set(centre, settings);
    return Math.max(...sweepRange(centre, settings).map((stretch) => this.ring(stretch)));
  }

  /** The delay of the chain of allpasses, and then the decay of the slowest pole. */
  private ring(stretch: number): number {
    const lambda = lambdaFor(stretch);
    const radii = this.poles.map(
      ({ re, im }) => Math.hypot(re + lambda, im) / Math.hypot(1 + re * lambda, im * lambda),
    );
    const delay = this.order * Math.max(stretch, 1 / stretch);
    return 2 * delay + roundTrips(Math.min(1 - 1e-12, Math.max(...radii)));
  }

  process(dry: Float64Array[], wet: Float64Array[], length: number): void {
    const { lambdas } = this;
    this.sweep.fill(lambdas, length);
    for (let n = 0; n < length; n++) lambdas[n] = lambdaFor(lambdas[n]);
    for (let c = 0; c < dry.length; c++) this.lattice.run(c, lambdas, dry[c], wet[c], length);
  }

  reset(): void {
    this.lattice.reset();
    this.sweep.reset();
  }
}

export const warpSweep: Design<typeof options> = {
  about: 'an envelope that slides up and down in frequency',
  options,
  fixed: ['with', 'at', 'lattice'],
  create: (settings, format) => new WarpSweep(settings, format),
};
