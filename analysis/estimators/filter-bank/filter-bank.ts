// The envelope as a channel vocoder hears it (Dudley, 1939): the power in overlapping bands, with
// the harmonics of a high voice blurred. It is what cross-synthesis measures of its modulator.
import { barkBandCentres } from '../../../src/dsp/bands.js';
import { Level } from '../../../src/envelope/level.js';
import { SpecenvError } from '../../../src/errors.js';
import type { Method } from '../../estimator.js';
import { curveAt } from '../curve.js';
import { HarmonicBlur } from './harmonic-blur.js';
import { bankCentres, bankFrameSize, HOPS_IN_FRAME } from './layout.js';

/** With an order, it has order + 1 bands, which share the Bark scale evenly. */
export const filterBank: Method = {
  frameSize: (sampleRate) => bankFrameSize(sampleRate),
  hop: (_sampleRate, frameSize) => Math.floor(frameSize / HOPS_IN_FRAME),
  removesOffset: true,
  create(setup) {
    const { sampleRate, frameSize, order } = setup;
    if (setup.lambda !== 0) {
      throw new SpecenvError(
        'bad-option',
        'the filter bank spaces its own bands, so it cannot go with `lambda`',
      );
    }
    if (order !== undefined) return curveAt(barkBandCentres(order + 1, sampleRate), setup);
    const centres = bankCentres(sampleRate);
    const { layout, estimate } = curveAt(centres, setup);
    const blur = new HarmonicBlur(centres, frameSize / sampleRate);
    const level = new Level(layout);
    const relative = new Float32Array(centres.length);
    return {
      layout,
      estimate(slice, envelope) {
        const { values } = envelope;
        estimate(slice, envelope);
        for (let i = 0; i < values.length; i++) relative[i] = values[i] ** 2 / slice.power;
        blur.apply(relative);
        for (let i = 0; i < values.length; i++) values[i] = Math.sqrt(relative[i]);
        level.setPower(envelope, slice.power);
      },
    };
  },
};
