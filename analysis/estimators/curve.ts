// A smoothed sampled curve: the power spectrum, averaged in a triangular band round each point.
import { Bands } from '../../src/dsp/bands.js';
import type { Layout } from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import { evenFrequencies } from '../../src/envelope/sampler.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import type { Estimator, EstimatorSetup, Method } from '../estimator.js';

/** An empty band counts as this far below the mean: 120 dB. */
const FLOOR = 1e-12;

/** The estimator for points at any rising frequencies. */
export function curveAt(
  frequencies: number[],
  { sampleRate, frameSize }: EstimatorSetup,
): Estimator {
  const layout: Layout = {
    kind: 'curve',
    sampleRate,
    lambda: 0,
    size: frequencies.length,
    frequencies,
  };
  const narrowest = frequencies.reduce(
    (least, hz, i) => (i ? Math.min(least, hz - frequencies[i - 1]) : least),
    sampleRate,
  );
  const size = fftSizeFor(Math.max(frameSize, Math.min(4 * frameSize, sampleRate / narrowest)));
  const spectrum = new Float64Array(size / 2 + 1);
  const bands = new Bands(frequencies, sampleRate, size);
  const level = new Level(layout);
  return {
    layout,
    estimate({ windowed, power }, envelope) {
      const { values } = envelope;
      powerSpectrum(windowed, spectrum);
      bands.average(spectrum, values);
      const scale = 1 / (power * frameSize);
      for (let i = 0; i < values.length; i++) values[i] = Math.sqrt(values[i] * scale + FLOOR);
      level.setPower(envelope, power);
    },
  };
}

/** order + 1 points, evenly spaced along the warped axis; by default 250 Hz apart, or 41 if warped. */
export const curve: Method = {
  create(setup) {
    const { sampleRate, lambda } = setup;
    const order = setup.order ?? Math.min(Math.round(sampleRate / 500), lambda ? 40 : 256);
    return curveAt(Array.from(evenFrequencies(order + 1, sampleRate, lambda)), setup);
  },
};
