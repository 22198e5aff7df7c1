import { describe, expect, it } from 'vitest';
import { checkFilter } from '../../../src/filter/check.js';
import { convertFilter } from '../../../src/filter/convert.js';
import { impulseResponse } from '../../../src/filter/impulse.js';
import { checkStable, largestPoleRadius, polesAndZeros } from '../../../src/filter/poles.js';
import { frequencyResponse } from '../../../src/filter/response.js';
import { convolve, impulse, lfilter, noise, snr } from '../../support/signals.js';

const runSections = ({ gain, sections }, x) =>
  sections.reduce(
    (y, { b0, b1, b2, a1, a2 }) => lfilter([b0, b1, b2], [1, a1, a2], y),
    x.map((value) => gain * value),
  );

/** A stable denominator of any order, from small random reflection coefficients. */
const denominator = (order, seed) =>
  noise(order, seed, 0.8 / Math.sqrt(order + 4)).reduce(
    (a, k) => a.concat(0).map((value, i) => value + k * (a[a.length - i] ?? 0)),
    [1],
  );

const resonators = (count, radius, angle) => ({
  form: 'sos',
  gain: 1,
  sections: Array.from({ length: count }, (_, i) => ({
    ...{ b0: 1, b1: 2, b2: 1 },
    ...{ a1: -2 * radius * Math.cos(angle * (i + 1)), a2: radius ** 2 },
  })),
});

describe('convertFilter', () => {
  const x = noise(1500);

  it.each([
    [0, 0],
    [0, 1],
    [3, 2],
    [5, 5],
    [0, 25],
    [64, 64],
    [200, 0],
    [0, 256],
  ])('turns %i zeros and %i poles into sections and back', (zeros, poles) => {
    const direct = { form: 'direct', b: [...noise(zeros + 1, 5)], a: denominator(poles, 3) };
    const truth = lfilter(direct.b, direct.a, x);
    const cascade = convertFilter(direct, { to: 'sos' });
    const order = Math.max(zeros, poles);
    expect(cascade.sections.length).toBe(Math.ceil(order / 2));
    expect(cascade.sections.every(({ b0 }) => b0 === 1)).toBe(true);
    if (order % 2) expect(cascade.sections[0]).toMatchObject({ b2: 0, a2: 0 });
    expect(snr(truth, runSections(cascade, x))).toBeGreaterThan(210);
    const back = convertFilter(cascade, { to: 'direct' });
    expect(snr(truth, lfilter(back.b, back.a, x))).toBeGreaterThan(210);
  });

  it('keeps a leading delay and multiple zeros', () => {
    const b = [0, 0, 0, 1, 6, 15, 20, 15, 6, 1];
    const cascade = convertFilter({ form: 'direct', b, a: [1, -0.5] }, { to: 'sos' });
    expect(snr(lfilter(b, [1, -0.5], x), runSections(cascade, x))).toBeGreaterThan(250);
  });

  it('pairs poles with their nearest zeros, and puts the sharpest last', () => {
    const b = convolve([1, -1.8, 1], [1, 1.2, 1]);
    const a = convolve([1, 1.1, 0.7], [1, -1.75, 0.95]);
    const { sections } = convertFilter({ form: 'direct', b, a }, { to: 'sos' });
    expect(sections.map(({ b1, a1 }) => [b1.toFixed(9), a1.toFixed(9)].map(Number))).toEqual([
      [1.2, 1.1],
      [-1.8, -1.75],
    ]);
  });

  it('cuts an FIR at -160 dB, even for repeated poles', () => {
    const a = Array(6).fill([1, -0.875]).reduce(convolve);
    const { b } = convertFilter({ form: 'direct', b: [1], a }, { to: 'fir' });
    const truth = lfilter([1], a, impulse(2000));
    const found = snr(truth, [...b, ...Array(2000 - b.length).fill(0)]);
    expect(found).toBeGreaterThan(159);
    expect(found).toBeLessThan(162);
  });

  it('says when the direct form cannot hold a cascade', () => {
    const warnings = [];
    const options = { to: 'direct', onWarning: ({ code }) => warnings.push(code) };
    convertFilter(resonators(3, 0.9, 0.5), options);
    expect(warnings).toEqual([]);
    convertFilter(resonators(4, 0.99, 0.01), options);
    expect(warnings).toEqual(['inexact']);
    expect(() => convertFilter(resonators(10, 0.999, 0.003), options)).toThrow(/cannot hold/);
  });
});

describe('poles and stability', () => {
  it('factors a filter', () => {
    expect(polesAndZeros({ form: 'direct', b: [0, 2, 1], a: [1, -0.25, 0] })).toEqual({
      poles: [{ re: 0.25, im: 0 }],
      zeros: [{ re: -0.5, im: 0 }],
      gain: 2,
      delay: 1,
    });
    expect(largestPoleRadius(resonators(3, 0.9, 0.5))).toBeCloseTo(0.9, 14);
  });

  it.each([
    [[1, 0, 1.44], '1.2,'],
    [[1, -1.0000002], '1.0000002,'],
    [[1, -0.3, 1], '1,'],
    [[1, -2, 1], '1,'],
  ])('refuses %j and names the radius', (a, radius) => {
    expect(() => checkStable({ form: 'direct', b: [1], a })).toThrow(`radius is ${radius}`);
  });
});

describe('responses', () => {
  it('match the closed forms of one pole', () => {
    const filter = { form: 'direct', b: [2], a: [1, -0.9] };
    const response = frequencyResponse(filter, { sampleRate: 8000, points: 33 });
    response.frequencies.forEach((hz, k) => {
      const [cos, sin] = [Math.cos, Math.sin].map((f) => f((2 * Math.PI * hz) / 8000));
      expect(hz).toBe(125 * k);
      expect(response.amplitudes[k]).toBeCloseTo(2 / Math.sqrt(1.81 - 1.8 * cos), 11);
      expect(response.phases[k]).toBeCloseTo(-Math.atan2(0.9 * sin, 1 - 0.9 * cos), 12);
      expect(response.groupDelays[k]).toBeCloseTo((0.9 * cos - 0.81) / (1.81 - 1.8 * cos), 11);
    });
    const decay = Array.from({ length: 50 }, (_, n) => 2 * 0.9 ** n);
    expect(snr(decay, impulseResponse(filter, { length: 50 }))).toBeGreaterThan(290);
  });

  it('unwrap a long delay, and keep the group delay finite at a zero', () => {
    const { phases } = frequencyResponse({ form: 'fir', b: [...impulse(101, 100)] }, { points: 9 });
    expect(phases[8]).toBeCloseTo(-100 * Math.PI, 9);
    const { groupDelays } = frequencyResponse({ form: 'fir', b: [1, 0, -1] }, { points: 3 });
    expect([...groupDelays]).toEqual([1, 1, 1]);
  });

  it('refuse a response that never ends', () => {
    const filter = { form: 'direct', b: [1], a: [1, -0.9999999] };
    expect(() => impulseResponse(filter)).toThrow(/radius 0.9999999.*limit of 4194304 taps/);
  });
});

it.each([
  [null, /form must be one of/],
  [{ form: 'fir', b: [] }, /b must be a list/],
  [{ form: 'fir', b: [1, NaN] }, /b\[1\] must be a finite number, not NaN/],
  [{ form: 'direct', b: [1], a: [2, 1] }, /a\[0\] must be 1, not 2/],
  [{ form: 'direct', b: [1], a: [...impulse(258)] }, /257 poles, past the limit of 256/],
  [{ form: 'sos', sections: [] }, /gain must be a number/],
  [{ form: 'sos', gain: 1, sections: [{ b0: 1 }] }, /section 1: b1/],
])('checkFilter refuses bad filter %#', (filter, message) => {
  expect(() => checkFilter(filter)).toThrow(message);
});
