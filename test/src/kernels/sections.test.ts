import { describe, expect, it } from 'vitest';
import { runSections, runSectionsPortable } from '../../../src/kernels/filters/sections.js';
import { impulse, lfilter, noise, random, snr } from '../../support/signals.js';

function sectionsOf(count, numerator) {
  const next = random(count);
  return Array.from({ length: count }, () => {
    const radius = 0.5 + 0.4 * next();
    return [...numerator(next), -2 * radius * Math.cos(Math.PI * next()), radius ** 2];
  });
}

const cascadeOf = (sections, gain) => ({
  coefficients: Float64Array.from(sections.flat()),
  count: sections.length,
  gain,
});

describe.each([
  ['SIMD', runSections],
  ['portable', runSectionsPortable],
])('the %s cascade', (_name, run) => {
  it.each([
    ['no zeros', () => [1, 0, 0]],
    ['b0 = 1', (next) => [1, next(), next()]],
    ['any numerator', (next) => [next() < 0.3 ? 0 : next(), next(), next()]],
  ])('follows the difference equations with %s, however the signal is cut', (_kind, numerator) => {
    for (const count of [0, 1, 2, 3, 4, 5, 8, 9, 16, 19]) {
      const sections = sectionsOf(count, numerator);
      const x = noise(3500);
      const truth = sections.reduce((y, c) => lfilter(c.slice(0, 3), [1, c[3], c[4]], y), x);
      const state = new Float64Array(2 * count);
      let at = 0;
      for (const size of [1, 0, 5, 12, 13, 600, 2869]) {
        const block = x.slice(at, at + size);
        run(cascadeOf(sections, 0.5), state, block, block, size);
        const whole = truth.subarray(at, at + size).map((value) => value / 2);
        if (size > 100) expect(snr(whole, block)).toBeGreaterThan(220);
        at += size;
      }
    }
  });

  it('decays to exact silence without passing through denormal numbers', () => {
    const [x, state] = [impulse(20_000), new Float64Array(12)];
    const sections = sectionsOf(6, () => [1, 1, 0]);
    run(cascadeOf(sections, 1), state, x, x, x.length);
    expect(x.every((value) => value === 0 || Math.abs(value) > 1e-300)).toBe(true);
    expect(state.every((value) => value === 0)).toBe(true);
  });
});
