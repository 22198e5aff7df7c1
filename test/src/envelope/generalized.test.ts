import { evaluate } from 'specenv';
import { expect, it } from 'vitest';
import { fromGeneralized, generalizedKind } from '../../../src/envelope/kinds/generalized.js';
import { db, magnitudeAt, peak, stablePolynomial } from '../../support/signals.js';

const hertz = Array.from({ length: 81 }, (_, i) => 100 * i);

it.each([-1, -1 / 2, -1 / 3, 0.25, 1])('gives (1 + γ·Σ cᵢ·Dⁱ)^(1/γ) for γ = %f', (gamma) => {
  const bracket = stablePolynomial(8, 0.99).map((v) => 1.7 * v);
  const c = bracket.map((v, i) => (i ? v : v - 1) / gamma);
  const frames = [fromGeneralized(c, gamma, 0)];
  const levels = evaluate({ kind: generalizedKind(gamma), sampleRate: 16000, frames }, hertz);
  const errors = hertz.map(
    (hz, i) => levels[i] - db(magnitudeAt(bracket, (Math.PI * hz) / 8000)) / gamma,
  );
  expect(peak(errors)).toBeLessThan(0.001);
});

it('leaves a plain cepstrum, and refuses a frame that is not stable', () => {
  expect(fromGeneralized([1, 2], 0, 3)).toEqual({ time: 3, coefficients: [1, 2] });
  expect(() => fromGeneralized([0, 3], -0.5, 0.25)).toThrow(/at 0.25 s is not a stable/);
  expect(() => fromGeneralized([3, 0], -0.5, 0)).toThrow(/not a stable/);
});
