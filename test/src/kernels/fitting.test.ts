import { describe, expect, it } from 'vitest';
import {
  choleskyPortable,
  solveCholesky,
  solveFactored,
} from '../../../src/dsp/numerics/cholesky.js';
import { gram, gramPortable } from '../../../src/kernels/prediction/gram.js';
import { Prediction } from '../../../src/kernels/prediction/predict.js';
import {
  CirclePoints,
  circleMoments,
  circleMomentsPortable,
  circleValues,
} from '../../../src/kernels/spectra/circle.js';
import { db, magnitudeAt, noise, peak, sine, snr } from '../../support/signals.js';

const sum = (values, term) => values.reduce((total, value, i) => total + term(value, i), 0);

describe.each([
  ['SIMD', gram, circleMoments, solveCholesky],
  ['portable', gramPortable, circleMomentsPortable, choleskyPortable],
])('the %s fitting kernels', (_, products, moments, solve) => {
  it.each([1, 6, 13, 24])('solve least squares in %i unknowns', (count) => {
    const vectors = noise(count * 40, count);
    const truth = noise(count, 2);
    const target = new Float64Array(40).map((_, n) =>
      sum(truth, (x, i) => x * vectors[i * 40 + n]),
    );
    const matrix = new Float64Array(count * count);
    products(vectors, count, 40, matrix);
    const x = truth.map((_, i) => sum(target, (y, n) => y * vectors[i * 40 + n]));
    const again = x.slice();
    expect(solve(matrix, x, count)).toBe(true);
    expect(snr(truth, x)).toBeGreaterThan(270);
    solveFactored(matrix, again, count);
    expect(snr(truth, again)).toBeGreaterThan(270);
  });

  it('refuse a matrix that is not positive definite', () => {
    expect(solve(Float64Array.of(1, 0, 2, 1), Float64Array.of(1, 1), 2)).toBe(false);
  });

  it.each([1, 4, 7])('transform to and from %i frequencies', (count) => {
    const omegas = noise(count, 3);
    const points = new CirclePoints(count + 3);
    for (const omega of omegas) points.add(omega);
    const c = noise(9, 4);
    circleValues(c, points);
    const re = omegas.map((omega) => sum(c, (term, i) => term * Math.cos(omega * i)));
    const im = omegas.map((omega) => sum(c, (term, i) => -term * Math.sin(omega * i)));
    expect(snr(re, points.re.subarray(0, count))).toBeGreaterThan(270);
    expect(snr(im, points.im.subarray(0, count))).toBeGreaterThan(270);
    const actual = new Float64Array(5);
    moments(points, actual);
    const expected = actual.map((_, i) =>
      sum(omegas, (omega, k) => re[k] * Math.cos(omega * i) + im[k] * Math.sin(omega * i)),
    );
    expect(snr(expected, actual)).toBeGreaterThan(270);
  });
});

describe.each([1, 2, 11, 12, 33])('the predictor of order %i', (order) => {
  const both = (x, floor, power) => {
    const [fast, plain] = [0, 1].map(() => new Prediction(order, floor, 'lpc'));
    fast.solve(x, power);
    plain.solvePortable(x);
    return [fast, plain];
  };

  it.each([order + 3, 301])("is its twin's, for %i samples", (length) => {
    const [fast, plain] = both(noise(length), 1e-9, 1);
    expect(snr([...plain.a, ...plain.k], [...fast.a, ...fast.k])).toBeGreaterThan(260);
  });

  it.each([1e-60, 1e60])('is within 0.1 dB in 32 bits, on a tone of level %d', (level) => {
    const tone = sine(1023, 300, 16000, level).map(
      (v, n) => v * Math.sin((Math.PI * n) / 1023) ** 2,
    );
    const [fast, plain] = both(tone, 9e-5, level ** 2).map(({ a }) => [-1, ...a]);
    const omegas = Array.from({ length: 60 }, (_, i) => 0.2 + i / 20);
    expect(peak(omegas.map((w) => db(magnitudeAt(fast, w) / magnitudeAt(plain, w))))).toBeLessThan(
      0.1,
    );
  });
});
