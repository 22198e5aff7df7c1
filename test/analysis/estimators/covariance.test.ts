import { analyzeFrame, evaluate, isStable } from 'specenv';
import { expect, it } from 'vitest';
import {
  convolve,
  db,
  impulse,
  lfilter,
  magnitudeAt,
  noise,
  peak,
  stablePolynomial,
} from '../../support/signals.js';

const RATE = 16000;
const covariance = (x, order, more = {}) =>
  analyzeFrame(x, RATE, { method: 'covariance', order, ...more });
const ringing = (a, length) => lfilter([1], a, impulse(length + 5)).subarray(5);
const gap = ({ frames }, a) => peak(frames[0].coefficients.map((v, i) => v + a[i + 1]));

it.each([2, 10, 24])('is exact on a short piece of the ringing of %i poles', (order) => {
  const a = stablePolynomial(order, 0.999);
  expect(gap(covariance(ringing(a, 3 * order), order), a)).toBeLessThan(1e-9);
});

it('is exact on a resonance 80 dB below another', () => {
  const [strong, weak] = [0.3, 1.9].map((w) => [1, -1.98 * Math.cos(w), 0.9801]);
  const faint = ringing(weak, 60);
  const x = ringing(strong, 60).map((v, n) => v + 1e-4 * faint[n]);
  expect(gap(covariance(x, 4), convolve(strong, weak))).toBeLessThan(1e-5);
});

it.each([0, 0.5])('leaves an error at right angles to the past, with λ = %f', (lambda) => {
  const x = lfilter([1], stablePolynomial(4, 0.7), noise(200));
  const { coefficients } = covariance(x, 6, { lambda, window: 'rectangular' }).frames[0];
  const past = [lfilter([1], [1, -lambda], x)];
  for (let i = 0; i < 6; i++) past.push(lfilter([-lambda, 1], [1, -lambda], past[i]));
  const error = past[0].map((v, n) => coefficients.reduce((e, a, i) => e - a * past[i + 1][n], v));
  const products = past
    .slice(1)
    .map((u) => u.reduce((sum, v, n) => sum + (n < 6 ? 0 : v * error[n]), 0));
  expect(peak(products)).toBeLessThan(1e-8);
});

it.each([
  ['a pair', [1, -2.1 * Math.cos(0.7), 1.05 ** 2]],
  ['a real pole', [1, -1.04]],
  [
    'two pairs and a real pole',
    [
      [1, -2.1 * Math.cos(2), 1.05 ** 2],
      [1, 1.03],
      [1, -1.2, 1.1],
    ].reduce(convolve),
  ],
])('mirrors %s outside the circle, which keeps the shape', (_name, growing) => {
  const a = convolve(growing, stablePolynomial(2, 0.99));
  const track = covariance(ringing(a, 60), a.length - 1);
  const hertz = [100, 900, 1800, 4000, 5100, 7900];
  const errors = evaluate(track, hertz).map(
    (level, i) => level + db(magnitudeAt(a, (2 * Math.PI * hertz[i]) / RATE)),
  );
  expect(isStable(track)).toBe(true);
  expect(Math.max(...errors) - Math.min(...errors)).toBeLessThan(1e-3);
});

it('makes a pole that it moves no narrower than the frame can show', () => {
  const [a] = covariance(ringing([1, -1.0001], 100), 1).frames[0].coefficients;
  expect(a).toBeCloseTo(Math.exp(-1 / 100), 9);
});

it('refuses a frame with fewer equations than poles', () => {
  expect(() => covariance(noise(30), 16)).toThrow(/twice its `order`.*30 and 16/);
});
