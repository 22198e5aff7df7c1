// Frequency warping by the allpass D(z) = (z⁻¹ − λ) / (1 − λz⁻¹). A positive λ spreads out the
// low frequencies, and −λ undoes λ.

import { type Option, option } from '../options.js';
import { isEither, isNumber, isOneOf } from '../predicates.js';

/** A warping, as a number between −1 and 1 or as the scale that it should imitate. */
export type Lambda = number | 'bark' | 'mel';

/** Where ω, in radians, lies on the warped axis. */
export function warp(omega: number, lambda: number): number {
  if (lambda === 0) return omega;
  return omega + 2 * Math.atan((lambda * Math.sin(omega)) / (1 - lambda * Math.cos(omega)));
}

/** The same for frequencies in Hz. */
export function warpFrequencies(
  frequencies: ArrayLike<number>,
  lambda: number,
  sampleRate: number,
  out: Float64Array,
): Float64Array {
  const radians = (2 * Math.PI) / sampleRate;
  if (lambda === 0) out.set(frequencies);
  else
    for (let n = 0; n < out.length; n++) out[n] = warp(frequencies[n] * radians, lambda) / radians;
  return out;
}

/** The derivative of `warp`, which is also D's group delay in samples. */
export function warpSlope(omega: number, lambda: number): number {
  return (1 - lambda * lambda) / (1 - 2 * lambda * Math.cos(omega) + lambda * lambda);
}

/** Smith and Abel, "Bark and ERB bilinear transforms" (1999). */
function barkLambda(sampleRate: number): number {
  return 1.0674 * Math.sqrt((2 / Math.PI) * Math.atan((0.06583 * sampleRate) / 1000)) - 0.1916;
}

/** The least-squares fit to ln(1 + f / 1000 Hz), from 0 to half the sample rate. */
function melLambda(sampleRate: number): number {
  const points = 200;
  const mel = (fraction: number): number => Math.log1p((fraction * sampleRate) / 2000);
  let low = 0;
  let high = 1;
  while (high - low > 1e-6) {
    const lambda = (low + high) / 2;
    let gradient = 0;
    for (let i = 1; i < points; i++) {
      const warped = warp((Math.PI * i) / points, lambda);
      gradient += (warped - (Math.PI * mel(i / points)) / mel(1)) * Math.sin(warped);
    }
    if (gradient > 0) high = lambda;
    else low = lambda;
  }
  return Math.round(low * 1e5) / 1e5;
}

export function resolveLambda(lambda: Lambda, sampleRate: number): number {
  if (lambda === 'bark') return barkLambda(sampleRate);
  return lambda === 'mel' ? melLambda(sampleRate) : lambda;
}

export function lambdaOption(about: string, otherwise: string): Option<Lambda | undefined> {
  const isLambda = (value: unknown): value is number => isNumber(value) && Math.abs(value) < 1;
  return option(isEither(isLambda, isOneOf(['bark', 'mel'])), {
    about,
    otherwise,
    rule: 'bark, mel or a number above -1 and below 1',
    syntax: 'number-or-word',
  });
}
