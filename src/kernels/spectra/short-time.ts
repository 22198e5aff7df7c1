// The two halves of short-time spectral processing, each in one visit to the SIMD kernels.

import { multiply } from '../vector.js';
import { at, forwardFft, inverseFft, openTransform } from './fft.js';
import type { Spectrum } from './spectrum.js';

/**
 * Transforms frame·window into `spectrum`, and adds each bin's power to `power`. Returns
 * Σ(frame·window)². `scratch` is as long as the frame.
 */
export function analyzeFrame(
  frame: Float64Array,
  window: Float64Array,
  scratch: Float64Array,
  spectrum: Spectrum,
  power: Float64Array,
): number {
  const { re, im } = spectrum;
  const machine = openTransform(re.length);
  if (!machine) {
    const energy = multiply(frame, window, scratch);
    forwardFft(scratch, spectrum);
    for (let k = 0; k < re.length; k++) power[k] += re[k] * re[k] + im[k] * im[k];
    return energy;
  }
  const { run } = machine;
  machine.heap.set(frame, at.x >>> 3);
  const energy = run.multiplyVectors(at.x, machine.put(window), frame.length);
  run.realFft(at.size, at.table, at.x, frame.length, at.work, at.re, at.im);
  machine.take(at.re, re);
  machine.take(at.im, im);
  run.squareSpectrum(at.re, at.im, re.length);
  run.addScaled(at.re, machine.put(power), re.length, 1);
  machine.take(at.re, power);
  return energy;
}

/**
 * frame = window·(the inverse transform of spectrum·gains). Returns that transform's energy, before
 * the window. The spectrum may be spoiled.
 */
export function synthesizeFrame(
  spectrum: Spectrum,
  gains: Float64Array,
  window: Float64Array,
  frame: Float64Array,
): number {
  const { re, im } = spectrum;
  const last = re.length - 1;
  // The two end bins have no mirror images.
  let energy = -((re[0] * gains[0]) ** 2 + (re[last] * gains[last]) ** 2) / 2;
  const machine = openTransform(re.length);
  if (!machine) {
    energy += multiply(re, gains, re) + multiply(im, gains, im);
    inverseFft(spectrum, frame);
    multiply(frame, window, frame);
    return energy / last;
  }
  const { run } = machine;
  const weights = machine.put(gains);
  machine.heap.set(re, at.re >>> 3);
  machine.heap.set(im, at.im >>> 3);
  energy +=
    run.multiplyVectors(at.re, weights, re.length) + run.multiplyVectors(at.im, weights, re.length);
  run.realIfft(at.size, at.table, at.re, at.im, at.work, at.x);
  run.multiplyVectors(at.x, machine.put(window), frame.length);
  machine.take(at.x, frame);
  return energy / last;
}
