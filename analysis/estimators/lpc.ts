// Linear prediction by the autocorrelation method (Makhoul, 1975). With λ, the autocorrelation is
// taken along the warped axis (Härmä and others, 2000), from the power spectrum.

import type { Layout } from '../../src/envelope/envelope.js';
import { allPolePower, levinson } from '../../src/envelope/kinds/all-pole.js';
import { checkOrder } from '../../src/envelope/kinds/order.js';
import { Prediction } from '../../src/kernels/prediction/predict.js';
import { powerSpectrum } from '../../src/kernels/spectra/fft.js';
import type { EstimatorSetup, Method, WindowingEstimator } from '../estimator.js';
import { Moments, warpedFftSize } from '../frames/moments.js';

/** White noise 90 dB down keeps a pure tone's equations solvable. */
export const NOISE_FLOOR = 1e-9;

/** By default one pole pair for each kHz of bandwidth, and one for the tilt; fewer when warped. */
export function allPoleLayout(setup: EstimatorSetup): Layout {
  const { sampleRate, lambda, frameSize } = setup;
  const usual = Math.min(lambda ? 32 : 64, 2 + 2 * Math.round(sampleRate / 2000), frameSize >> 1);
  const size = setup.order ?? usual;
  checkOrder('lpc', size);
  return { kind: setup.allPoleKind, sampleRate, lambda, size };
}

/** Makes a function that fills the prediction from a frame, by an FFT of `size` points. */
function warpedSolver(
  size: number,
  lambda: number,
  floor: number,
  { a, k }: Prediction,
): (windowed: Float64Array) => void {
  const spectrum = new Float64Array(size / 2 + 1);
  const moments = new Moments(size, lambda);
  const lags = new Float64Array(k.length + 1);
  return (windowed) => {
    powerSpectrum(windowed, spectrum);
    moments.of(spectrum, lags);
    lags[0] *= 1 + floor;
    levinson(lags, a, k);
  };
}

/** The estimator for a signal with white noise added, at `floor` times its power. For `rounded`, see predict.ts. */
export function lpcOverFloor(
  setup: EstimatorSetup,
  floor: number,
  rounded = false,
): WindowingEstimator {
  const layout = allPoleLayout(setup);
  const { size: order, lambda } = layout;
  const prediction = new Prediction(setup.frameSize, order, floor, setup.allPoleKind, rounded);
  const size = lambda ? warpedFftSize(setup.frameSize, order, lambda) : 0;
  const solveWarped = lambda ? warpedSolver(size, lambda, floor, prediction) : undefined;
  let taken = false;
  function takeFrame(frame: Float64Array, window: Float64Array, spare: Float64Array): number {
    taken = true;
    return prediction.solveUnder(frame, window, spare);
  }
  return {
    layout,
    ...(!lambda && { takeFrame }),
    work: 10 * size + (order * (size || setup.frameSize)) / 8,
    estimate({ windowed, power }, envelope) {
      if (solveWarped) solveWarped(windowed);
      else if (!taken) prediction.solve(windowed);
      taken = false;
      envelope.values.set(layout.kind === 'lpc' ? prediction.a : prediction.k);
      envelope.gain = Math.sqrt(power / allPolePower(prediction.k, lambda));
    },
  };
}

export const lpc: Method = { create: (setup) => lpcOverFloor(setup, NOISE_FLOOR) };
