import { describe, expect, it } from 'vitest';
import { findRoots, RootFinder } from '../../../src/dsp/numerics/roots.js';
import { convolve, noise } from '../../support/signals.js';

/** The largest gap between a polynomial and the product of its roots round the unit circle. */
function mismatch(polynomial) {
  const roots = findRoots(polynomial);
  expect(roots.length).toBe(polynomial.length - 1);
  let worst = 0;
  for (let omega = 0.01; omega < Math.PI; omega += 0.05) {
    let [product, re, im] = [Math.abs(polynomial[0]), 0, 0];
    for (const root of roots)
      product *= Math.hypot(Math.cos(omega) - root.re, Math.sin(omega) - root.im);
    polynomial.forEach((c, n) => {
      re += c * Math.cos(omega * n);
      im += c * Math.sin(omega * n);
    });
    worst = Math.max(worst, Math.abs(product - Math.hypot(re, im)));
  }
  return worst / polynomial.reduce((sum, c) => sum + Math.abs(c), 0);
}

const power = (factor, count) => Array(count).fill(factor).reduce(convolve);

describe('findRoots', () => {
  it.each([2, 7, 64, 256])('finds the %i roots of a comb to the last digits', (order) => {
    const roots = findRoots([1, ...Array(order - 1).fill(0), -0.5]);
    const turns = roots.map(({ re, im }) => (Math.atan2(im, re) * order) / (2 * Math.PI));
    expect(new Set(turns.map(Math.round)).size).toBe(order);
    for (const turn of turns) expect(Math.abs(turn - Math.round(turn))).toBeLessThan(1e-13);
    for (const { re, im } of roots) expect(Math.hypot(re, im)).toBeCloseTo(0.5 ** (1 / order), 14);
  });

  it("finds the roots of Wilkinson's ill-conditioned polynomial", () => {
    const polynomial = Array.from({ length: 17 }, (_, i) => [1, -1 - i]).reduce(convolve);
    const roots = findRoots(polynomial).sort((p, q) => p.re - q.re);
    roots.forEach(({ re, im }, i) => {
      expect(re).toBeCloseTo(i + 1, 12);
      expect(im).toBe(0);
    });
  });

  it.each([3, 16, 33, 64, 128, 256])('gives back random polynomials of order %i', (order) => {
    for (let seed = 1; seed <= 10; seed++)
      expect(mismatch(Array.from(noise(order + 1, seed)))).toBeLessThan(1e-12);
  });

  it.each([2, 3, 4, 5, 8, 16, 32])('gives back a polynomial with a %i-fold root', (count) => {
    expect(mismatch(power([1, 1], count))).toBeLessThan(1e-12);
    expect(mismatch(power([1, -1, 0.5], count))).toBeLessThan(1e-12);
    expect(mismatch(power([1, 0, -1], count))).toBeLessThan(1e-12);
  });

  it('copes with coefficients of very different sizes', () => {
    expect(mismatch([1e-19, 0.2, 0.5, 1, 0.5, 0.2, 1e-19])).toBeLessThan(1e-13);
    expect(mismatch([1e200, 3e200, 1e200, 5e200])).toBeLessThan(1e-13);
    expect(mismatch([1, 0.5, 1e-100, 1e-200])).toBeLessThan(1e-13);
  });

  it('leaves out roots at infinity and keeps those at the origin', () => {
    expect(findRoots([0, 2, -1, 0])).toEqual([
      { re: 0.5, im: 0 },
      { re: 0, im: 0 },
    ]);
    for (const constant of [[], [0, 0], [3]]) expect(findRoots(constant)).toEqual([]);
  });
});

it('RootFinder lists exact conjugate pairs and then the reals, whatever it solved before', () => {
  const finder = new RootFinder(12);
  finder.solve(noise(13));
  expect(finder.solve([...convolve([1, -0.5], [1, -1.2, 0.72]), 9], 4)).toBe(3);
  [0.6, 0.6, 0.5].forEach((re, i) => {
    expect(finder.re[i]).toBeCloseTo(re, 13);
  });
  expect(finder.im[0]).toBeCloseTo(0.6, 13);
  expect([finder.re[1], finder.im[1], finder.im[2]]).toEqual([finder.re[0], -finder.im[0], 0]);
});
