// The cepstrum: the first terms of the cosine series of ln |X(ω)|, along a plain or warped axis.
// c0 is then set by the frame's power, since the mean of a logarithm lies below it.
import type { Layout } from '../../src/envelope/envelope.js';
import { usualCepstralOrder } from '../../src/envelope/kinds/cepstrum.js';
import { Level } from '../../src/envelope/level.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { logarithm } from '../../src/kernels/vector.js';
import type { EstimatorSetup, Method } from '../estimator.js';
import { Moments, warpedFftSize } from '../frames/moments.js';

/** An empty bin counts as this far below the mean: 120 dB. */
const FLOOR = 1e-12;

export function cepstralLayout({ sampleRate, lambda, order, frameSize }: EstimatorSetup): Layout {
  const usual = Math.min(usualCepstralOrder(sampleRate, lambda), frameSize >> 1);
  return { kind: 'cepstrum', sampleRate, lambda, size: (order ?? usual) + 1 };
}

export const cepstrum: Method = {
  create(setup) {
    const layout = cepstralLayout(setup);
    const { frameSize, lambda } = setup;
    const size = lambda
      ? warpedFftSize(frameSize, layout.size, lambda)
      : fftSizeFor(Math.max(frameSize, 2 * layout.size));
    const spectrum = new Float64Array(size / 2 + 1);
    const moments = new Moments(size, lambda);
    const level = new Level(layout);
    return {
      layout,
      work: lambda ? (10 + layout.size / 8) * size : 0,
      estimate({ windowed, power }, envelope) {
        powerSpectrum(windowed, spectrum);
        logarithm(spectrum, spectrum, FLOOR * power * frameSize);
        // ln power is twice ln magnitude, which is just the doubling that a one-sided series needs.
        moments.of(spectrum, envelope.values);
        envelope.values[0] = 0;
        level.setPower(envelope, power);
      },
    };
  },
};
