// Linear prediction by the autocorrelation method (Makhoul, 1975). With λ, the autocorrelation is
// taken along the warped axis (Härmä and others, 2000), from the power spectrum.

import { checkOrder } from '../../src/envelope/convert/convert.js';
import type { Layout } from '../../src/envelope/envelope.js';
import { allPolePower, levinson } from '../../src/envelope/kinds/all-pole.js';
import { autocorrelate } from '../../src/kernels/prediction/autocorrelation.js';
import { powerSpectrum } from '../../src/kernels/spectra/fft.js';
import type { Estimator, EstimatorSetup, Method } from '../estimator.js';
import { Moments, warpedFftSize } from '../moments.js';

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

type Correlator = (windowed: Float64Array, lags: Float64Array) => void;

function warpedCorrelator(frameSize: number, order: number, lambda: number): Correlator {
  const size = warpedFftSize(frameSize, order, lambda);
  const power = new Float64Array(size / 2 + 1);
  const moments = new Moments(size, lambda);
  return (windowed, lags) => {
    powerSpectrum(windowed, power);
    moments.of(power, lags);
  };
}

/** The estimator for a signal with white noise added, at `floor` times its power. */
export function lpcOverFloor(setup: EstimatorSetup, floor: number): Estimator {
  const layout = allPoleLayout(setup);
  const { size: order, lambda } = layout;
  const correlate = lambda ? warpedCorrelator(setup.frameSize, order, lambda) : autocorrelate;
  const lags = new Float64Array(order + 1);
  const other = new Float64Array(order);
  return {
    layout,
    work: lambda
      ? (10 + order / 8) * warpedFftSize(setup.frameSize, order, lambda)
      : 0.1 * order * setup.frameSize,
    estimate({ windowed, power }, envelope) {
      const a = layout.kind === 'lpc' ? envelope.values : other;
      const k = layout.kind === 'lpc' ? other : envelope.values;
      correlate(windowed, lags);
      lags[0] *= 1 + floor;
      levinson(lags, a, k);
      envelope.gain = Math.sqrt(power / allPolePower(k, lambda));
    },
  };
}

export const lpc: Method = { create: (setup) => lpcOverFloor(setup, NOISE_FLOOR) };
