import { expect, test } from 'vitest';
import { createGlide } from '../../../src/kernels/filters/glide.js';
import { latticePortable } from '../../../src/kernels/filters/lattice.js';
import { SweptLattice } from '../../../synthesis/effects/swept/swept-lattice.js';
import { noise, sine, snr } from '../../support/signals.js';

test.each([false, true])('equals the plain lattice given each λ in turn, inverse %s', (inverse) => {
  const [x, lambdas] = [noise(2000), sine(2000, 3, 2000, 0.8)];
  const glide = Object.assign(createGlide(4), { gain: 0.3 });
  glide.k.set([-0.9, 0.7, -0.3, 0.5]);
  const [wanted, got, state] = [2000, 2000, 4].map((length) => new Float64Array(length));
  for (const [n, lambda] of lambdas.entries())
    latticePortable({ lambda, inverse }, glide, state, x, wanted, n, 1);
  new SweptLattice(glide.k, 0.3, inverse, 1).run(0, lambdas, x, got, 2000);
  expect(snr(wanted, got)).toBeGreaterThan(240);
});
