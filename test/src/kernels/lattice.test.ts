import { expect, it } from 'vitest';
import { lattice, latticePortable } from '../../../src/kernels/filters/lattice.js';
import { noise, random, snr } from '../../support/signals.js';

const cases = [false, true].flatMap((steep) =>
  [false, true].flatMap((inverse) => [0, 0.6].map((lambda) => ({ steep, inverse, lambda }))),
);

it.each(cases)('the SIMD lattice equals its twin with %o', ({ steep, ...shape }) => {
  for (const order of [1, 2, 7, 32]) {
    const next = random(order);
    const k = Float64Array.from({ length: order }, () => next() - 0.5);
    const dk = k.map((from) => 1.2 * (next() - 0.5) - from);
    const x = noise(300);
    const [fast, plain] = [lattice, latticePortable].map((run) => {
      const [state, y] = [new Float64Array(order), new Float64Array(x.length)];
      const glide = { k, dk, gain: 0.5, gainRise: 0.3, step: 1 / x.length, steep };
      run(shape, { ...glide, offset: 0 }, state, x, y, 0, 101);
      run(shape, { ...glide, offset: 101 }, state, x, y, 101, 199);
      return y;
    });
    expect(snr(plain, fast)).toBeGreaterThan(240);
  }
});
