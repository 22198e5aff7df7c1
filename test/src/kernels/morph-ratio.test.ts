import { expect, it } from 'vitest';
import { createWindow } from '../../../src/dsp/short-time/window.js';
import { RatioStages } from '../../../src/kernels/spectra/morph-ratio.js';
import { noise, snr } from '../../support/signals.js';

const SIZE = 256;
const levels = (shape) => Float64Array.from({ length: SIZE / 2 + 1 }, (_, k) => shape(k / 40));
const taper = createWindow('hann', 300);

function run(simd, own, mixed, ceiling, level) {
  const stages = new RatioStages(SIZE, 512, taper, 2, simd);
  const terms = new Float64Array(40);
  const room = stages.shape(own, mixed, ceiling, terms);
  stages.respond(terms);
  stages.frames[1].set(noise(300, 2, level));
  stages.try(1);
  return { room, terms, measures: stages.measures.slice() };
}

it.each([
  [10, 1],
  [1, 1e-60],
  [0.3, 1e30],
])('agrees with its portable twin under a ceiling of %f, at a level of %f', (ceiling, level) => {
  const [own, mixed] = [levels((x) => 2 * Math.cos(x) - 9), levels((x) => Math.sin(3 * x) + x)];
  const [fast, plain] = [true, false].map((simd) => run(simd, own, mixed, ceiling, level));
  expect(snr(plain.terms, fast.terms)).toBeGreaterThan(100);
  expect(fast.room).toBeCloseTo(plain.room, 4);
  for (const i of [0, 1, 2, 3]) expect(fast.measures[i] / plain.measures[i]).toBeCloseTo(1, 4);
});

it('gives the ratio of the shapes, at equal power', () => {
  const mixed = levels((x) => 5 + Math.cos((40 * x * Math.PI) / (SIZE / 2)));
  const { terms } = run(
    true,
    levels(() => -3),
    mixed,
    10,
    1,
  );
  // The mean of exp(2·cos ω) is the Bessel function I₀(2).
  expect(terms[0]).toBeCloseTo(-Math.log(2.2795853) / 2, 5);
  expect(terms[1]).toBeCloseTo(1, 5);
});
