// The FFT by fft.js: the twin of the SIMD transform, and the one adapter for that package.
import FFT from 'fft.js';
import type { Samples } from '../../audio.js';
import type { Spectrum } from './spectrum.js';

interface Plan {
  fft: FFT;
  signal: Float64Array;
  /** fft.js wants room for every bin, as re im re im, even where it fills only half. */
  bins: Float64Array;
  result: Float64Array;
  /** Scratch space for callers. */
  spectrum: Spectrum;
}

const plans = new Map<number, Plan>();

export function portablePlan(size: number): Plan {
  let plan = plans.get(size);
  if (!plan) {
    plan = {
      fft: new FFT(size),
      signal: new Float64Array(size),
      bins: new Float64Array(2 * size),
      result: new Float64Array(2 * size),
      spectrum: { re: new Float64Array(size / 2 + 1), im: new Float64Array(size / 2 + 1) },
    };
    plans.set(size, plan);
  }
  return plan;
}

export function forwardPortable(x: Samples, { re, im }: { re: Samples; im: Samples }): void {
  const { fft, signal, bins } = portablePlan(2 * (re.length - 1));
  signal.fill(0, x.length).set(x);
  fft.realTransform(bins, signal);
  for (let k = 0; k < re.length; k++) {
    re[k] = bins[2 * k];
    im[k] = bins[2 * k + 1];
  }
}

export function inversePortable({ re, im }: { re: Samples; im?: Samples }, x: Samples): void {
  const { fft, bins, result } = portablePlan(2 * (re.length - 1));
  for (let k = 0; k < re.length; k++) {
    bins[2 * k] = re[k];
    bins[2 * k + 1] = im ? im[k] : 0;
  }
  fft.completeSpectrum(bins);
  fft.inverseTransform(result, bins);
  for (let n = 0; n < x.length; n++) x[n] = result[2 * n];
}
