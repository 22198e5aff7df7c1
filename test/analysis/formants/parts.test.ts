import { expect, it } from 'vitest';
import { FormantPath } from '../../../analysis/formants/path.js';
import { Poles } from '../../../analysis/formants/poles.js';
import { stepUp } from '../../../src/envelope/kinds/all-pole.js';
import { DecimalWriter } from '../../../src/formats/text/decimal-writer.js';
import { RobustKernel } from '../../../src/kernels/prediction/robust.js';
import { BandMoments } from '../../../src/kernels/tracking/band-moments.js';
import { convolve, noise, peak, random } from '../../support/signals.js';

it.each([2, 3, 10, 17, 51])('factors one predictor of order %i after another', (order) => {
  const next = random(order);
  const poles = new Poles(order, 16000);
  const a = new Float64Array(order);
  for (let trial = 0; trial < 100; trial++) {
    const size = trial % 10 === 9 ? 1e-15 : 2 * Math.min(0.95, 10 / order);
    stepUp(
      a.map(() => size * (next() - 0.5)),
      a,
    );
    poles.find(a);
    let product = [1];
    for (let i = 0; i < order; i += 2) {
      product = convolve(product, [1, poles.factors[i], poles.factors[i + 1]]);
    }
    expect(peak(a.map((value, i) => value + product[i + 1]))).toBeLessThan(2e-3);
  }
});

it('keeps its path through a few frames that favour a jump, and leaves it for many', () => {
  const chosen = (frames) => {
    const path = new FormantPath(2, 3);
    const reading = (hz, cost) => ({ count: 3, frequenciesHz: hz, bandwidthsHz: hz, cost });
    for (let m = 0; m < 200; m++) {
      Object.assign(path, { seconds: 0.005, weight: 1 });
      const tempting = m >= 130 && m < 130 + frames;
      path.add([reading([700, 2100, 2900], 0), reading([500, 800, 2100], tempting ? -1 : 1)]);
    }
    path.decide(67);
    return path.rows[path.chosen + 1];
  };
  expect([chosen(10), chosen(70)]).toEqual([700, 500]);
});

const worst = (fast, twin) => peak(fast.map((x, n) => x - twin[n])) / peak(twin);

it.each([
  [420, 17],
  [101, 4],
])('holds the robust kernel to its twin on %i samples', (length, order) => {
  const [fast, twin] = [false, true].map((portable) => {
    const kernel = new RobustKernel(length, order, 0, portable);
    kernel.arrays.frame.set(noise(length).map((x) => x ** 3 + 0.4));
    kernel.arrays.a.set(noise(order, 2, 0.2));
    kernel.correlate();
    kernel.pull();
    return kernel.arrays;
  });
  for (const name of ['mean', 'lags', 'pulled'])
    expect(worst(fast[name], twin[name])).toBeLessThan(1e-12);
});

it('holds the band sums to their twin', () => {
  const weights = Array.from({ length: 19 }, (_, j) => noise(40, j + 1));
  const [fast, twin] = [false, true].map((portable) => {
    const moments = new BandMoments(2, 40, weights, portable);
    moments.factors.set([-1.7, 0.95, 0.5, 0]);
    moments.run();
    return moments.sums;
  });
  expect(worst(fast, twin)).toBeLessThan(1e-5);
});

it('writes numbers as the language does', () => {
  const out = new DecimalWriter();
  const values = [0, 0.05, -0.5, -0.001, 7, 100, 1234.5, 3e7, 1e21, ...noise(9000, 1, 50)];
  for (const value of values) {
    out.rounded(value, 2);
    out.text(' ');
    out.exact(value);
    out.text(' ');
  }
  const wanted = values.map((value) => `${Number(value.toFixed(2))} ${value} `);
  expect(new TextDecoder().decode(out.take())).toBe(wanted.join(''));
});
