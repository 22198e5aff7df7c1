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
  const solved = (x, floor, rounded, how = 'solve') => {
    const prediction = new Prediction(x.length, order, floor, 'lpc', rounded);
    prediction[how](x);
    return prediction;
  };
  const tapered = (x) => x.map((v, n) => v * Math.sin((Math.PI * n) / x.length) ** 2);
  const roundingDb = (x, floor) => {
    const [rounded, exact] = [true, false].map((round) => [-1, ...solved(x, floor, round).a]);
    const omegas = Array.from({ length: 60 }, (_, i) => 0.2 + i / 20);
    return peak(omegas.map((w) => db(magnitudeAt(rounded, w) / magnitudeAt(exact, w))));
  };

  it.each([order + 3, 300, 301, 302, 303, 2048])("is its twin's, for %i samples", (length) => {
    for (const rounded of [false, true]) {
      const [fast, plain] = ['solve', 'solvePortable'].map((how) =>
        solved(noise(length), 1e-9, rounded, how),
      );
      expect(snr([...plain.a, ...plain.k], [...fast.a, ...fast.k])).toBeGreaterThan(260);
    }
  });

  it.each([false, true])('applies a window itself, with rounding %s', (rounded) => {
    const x = noise(301);
    const window = tapered(x.map(() => 1));
    const prediction = new Prediction(x.length, order, 1e-9, 'lpc', rounded);
    const energy = prediction.solveUnder(x, window, new Float64Array(x.length));
    expect(energy / sum(tapered(x), (value) => value ** 2)).toBeCloseTo(1, 12);
    expect(prediction.a).toEqual(solved(tapered(x), 1e-9, rounded).a);
    expect(x).toEqual(noise(301));
  });

  it.each([1e-60, 1e60])('is within 0.1 dB when rounded, on a tone of level %d', (level) => {
    expect(roundingDb(tapered(sine(1023, 300, 16000, level)), 9e-5)).toBeLessThan(0.1);
  });

  it('is within 0.1 dB when rounded, in a hiss 60 dB under a low tone', () => {
    const hiss = noise(1024, 5, 1e-3);
    const x = sine(1024, 300, 44100).map((v, n) => v + hiss[n]);
    expect(roundingDb(tapered(x), 1e-9)).toBeLessThan(0.1);
  });

  it('fits 16 bits for a lone click, a constant and the highest frequency', () => {
    for (const at of [(n) => +(n === 0), (n) => +(n === 2047), () => 1, (n) => (-1) ** n]) {
      const x = Float64Array.from({ length: 2048 }, (_, n) => at(n));
      const [rounded, exact] = [true, false].map((round) => solved(x, 1e-4, round).k);
      expect(peak(rounded.map((k, m) => k - exact[m]))).toBeLessThan(1e-6);
    }
  });

  it('leaves a long frame as it is', () => {
    expect(roundingDb(noise(2049), 1e-9)).toBe(0);
  });
});
