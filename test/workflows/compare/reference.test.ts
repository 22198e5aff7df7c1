import { describe, expect, test } from 'vitest';
import { referenceOf } from '../../../workflows/compare/reference.js';
import {
  directForm32,
  lattice32,
  warpedLattice32,
} from '../../../workflows/compare/single-precision.js';
import {
  convolve,
  db,
  impulse,
  lfilter,
  lpcFrame,
  magnitudeAt,
  noise,
  snr,
  stablePolynomial,
} from '../../support/signals.js';

const RATE = 8000;
const x = noise(3000);
const fixed = (kind, frame, more = {}) => ({
  kind,
  sampleRate: RATE,
  frames: [{ time: 0, ...frame }],
  ...more,
});
const through = (shape, input = x) => referenceOf(input, RATE, shape).samples;
/** 1 / (1 − 0.9·D + 0.8·D²) with λ = 0.5, multiplied out. Its reflection coefficients are −0.5 and 0.8. */
const [top, bottom] = [
  [-0.5, 1],
  [1, -0.5],
];
const b = convolve(bottom, bottom);
const a = b.map((value, i) => value - 0.9 * convolve(top, bottom)[i] + 0.8 * convolve(top, top)[i]);
const warped = lfilter(
  b.map((value) => value / a[0]),
  a.map((value) => value / a[0]),
  x,
);

describe('the reference', () => {
  test('is the overlap-add sum, at uneven times and beyond the ends', () => {
    const places = [300.5, 420, 1000, 1100.25, 2000];
    const polynomials = places.map((_, m) => stablePolynomial(8, 0.99, m + 1));
    const expected = new Float64Array(x.length);
    polynomials.forEach((polynomial, m) => {
      const weight = (n) => {
        const other = places[n < places[m] ? m - 1 : m + 1];
        if (other === undefined) return 1;
        return (1 + Math.cos(Math.PI * Math.min(1, (n - places[m]) / (other - places[m])))) / 2;
      };
      const y = lfilter(
        [m + 1],
        polynomial,
        x.map((sample, n) => sample * weight(n)),
      );
      for (let n = 0; n < y.length; n++) expected[n] += y[n];
    });
    const frames = polynomials.map((polynomial, m) =>
      lpcFrame(polynomial, m + 1, places[m] / RATE),
    );
    expect(snr(expected, through({ kind: 'lpc', sampleRate: RATE, frames }))).toBeGreaterThan(200);
  });

  test('runs warped reflection coefficients', () => {
    const track = fixed('reflection', { gain: 1, coefficients: [-0.5, 0.8] }, { lambda: 0.5 });
    expect(snr(warped, through(track))).toBeGreaterThan(250);
  });

  test('gives a cepstrum its minimum phase', () => {
    const coefficients = Array.from({ length: 120 }, (_, n) => (n ? 0.8 ** n / n : Math.log(2)));
    const y = through(fixed('cepstrum', { coefficients }));
    expect(snr(lfilter([2], [1, -0.8], x), y)).toBeGreaterThan(200);
  });

  test('follows a curve in dB, and holds its ends', () => {
    const h = through(
      fixed('curve', { amplitudes: [1, 0.01] }, { frequencies: [1000, 3000] }),
      impulse(8000),
    );
    const levels = [500, 1500, 2000, 3500].map((hz) =>
      db(magnitudeAt(h, (2 * Math.PI * hz) / RATE)),
    );
    for (const [i, level] of [0, -10, -20, -40].entries()) expect(levels[i]).toBeCloseTo(level, 3);
  });

  test("claims no more accuracy than it has at a curve's corners", () => {
    const still = fixed('curve', { amplitudes: [1, 0.01, 1] }, { frequencies: [1000, 1130, 3000] });
    // A moving track gets a far coarser grid than a fixed one.
    const coarse = referenceOf(x, RATE, {
      ...still,
      frames: [...still.frames, { ...still.frames[0], time: 1 }],
    });
    const margin = snr(through(still), coarse.samples) - coarse.accuracyDb;
    expect(margin).toBeGreaterThan(0);
    expect(margin).toBeLessThan(20);
  });

  test('keeps the formants of a track from another rate at the same Hz', () => {
    const polynomial = stablePolynomial(4, 0.9);
    const h = through(fixed('lpc', lpcFrame(polynomial), { sampleRate: 2 * RATE }), impulse(8000));
    expect(db(magnitudeAt(h, 2) * magnitudeAt(polynomial, 1))).toBeCloseTo(0, 4);
  });

  test.each([3, 100])('runs a filter with %i taps over its poles', (length) => {
    const filter = { form: 'direct', b: Array.from(noise(length, 2)), a: stablePolynomial(4, 0.9) };
    expect(snr(lfilter(filter.b, filter.a, x), through(filter))).toBeGreaterThan(250);
  });
});

describe('32-bit arithmetic', () => {
  const run = (filter) => {
    const block = x.slice();
    filter(block, block.length);
    return block;
  };

  test('refuses poles that rounding puts on the unit circle, however slowly they would grow', () => {
    const pole = 1 - 1e-9;
    expect(() => directForm32({ b: [1], a: [1, -pole] })).toThrow(/^diverges: .* radius 1$/);
    expect(() => lattice32(1, Float64Array.of(-pole))).toThrow(/^diverges: .* rounds to ±1/);
  });

  test('rounds each product and each sum, bit for bit', () => {
    const r = new Float32Array([0.3, 0.95, 0, 0, 0]);
    const expected = x.map((sample) => {
      r[2] = sample;
      r[2] *= r[0];
      r[3] = r[1] * r[4];
      r[4] = r[2] + r[3];
      return r[4];
    });
    expect(run(directForm32({ b: [0.3], a: [1, -0.95] }))).toEqual(expected);
    expect(run(lattice32(0.3, Float64Array.of(-0.95)))).toEqual(expected);
  });

  test.each([
    [
      'direct form',
      () => directForm32({ b: b.map((v) => v / a[0]), a: a.map((v) => v / a[0]) }),
      warped,
    ],
    ['lattice', () => lattice32(1, Float64Array.of(-0.5, 0.8)), lfilter([1], [1, -0.9, 0.8], x)],
    ['warped lattice', () => warpedLattice32(1, Float64Array.of(-0.5, 0.8), 0.5), warped],
  ])('the %s is right to 24 bits and no more', (_name, make, expected) => {
    const y = run(make());
    expect(y).toEqual(y.map(Math.fround));
    expect(snr(expected, y)).toBeGreaterThan(115);
    expect(snr(expected, y)).toBeLessThan(150);
  });
});
