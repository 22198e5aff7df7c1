import { describe, expect, it } from 'vitest';
import { createFilter, filter } from '../../synthesis/filter.js';
import { processorContract } from '../support/contract.js';
import {
  convolve,
  impulse,
  lfilter,
  lpcFrame,
  mono,
  noise,
  snr,
  stablePolynomial,
} from '../support/signals.js';

const x = noise(6000);
const run = (shape, options, samples = x) => filter(mono(samples), shape, options).channels[0];
const sections = [
  { b0: 0.5, b1: 0.2, b2: 0, a1: -0.6, a2: 0 },
  { b0: -2, b1: 1, b2: -0.8, a1: -1.6, a2: 0.9 },
];
const [b, a] = [convolve([0.15, 0.06], [-2, 1, -0.8]), convolve([1, -0.6], [1, -1.6, 0.9])];
const FILTERS = {
  fir: [{ form: 'fir', b }, b, [1]],
  direct: [{ form: 'direct', b, a }, b, a],
  sos: [{ form: 'sos', gain: 0.3, sections }, b, a],
};

describe.each(Object.entries(FILTERS))('a filter in %s form', (_form, [shape, b, a]) => {
  it.each([undefined, 'direct', 'sos', 'lattice', 'warped-lattice', 'fir', 'fft'])(
    'follows its difference equation, or the inverse, in the engine %s',
    (engine) => {
      const bound = engine === 'fir' || engine === 'fft' ? 155 : 270;
      const [above, below] = [a, b].map((list) => list.map((value) => value / b[0]));
      expect(snr(lfilter(b, a, x), run(shape, { engine }))).toBeGreaterThan(bound);
      expect(snr(lfilter(above, below, x), run(shape, { engine, inverse: true }))).toBeGreaterThan(
        bound,
      );
    },
  );

  processorContract('it', () => createFilter(shape, { sampleRate: 8000, channelCount: 2 }));
});

it('runs a long numerator exactly, in any partitions', () => {
  const long = Array.from(noise(1500, 2));
  expect(snr(lfilter(long, a, x), run({ form: 'direct', b: long, a }))).toBeGreaterThan(270);
  expect(
    snr(lfilter(long, [1], x), run({ form: 'fir', b: long }, { fftSize: 64 })),
  ).toBeGreaterThan(280);
});

it('runs a cascade that holds a delay, or nothing but a gain', () => {
  const delay = { b0: 0, b1: 0, b2: 1, a1: 0, a2: 0 };
  expect(run({ form: 'sos', gain: 2, sections: [delay] })).toEqual(lfilter([0, 0, 2], [1], x));
  expect(run({ form: 'sos', gain: 2, sections: [] })).toEqual(lfilter([2], [1], x));
});

it('keeps only the magnitude when a phase is asked for', () => {
  const h = run({ form: 'fir', b: [0.5, 1] }, { phase: 'minimum' }, impulse(4));
  expect(snr([1, 0.5, 0, 0], h)).toBeGreaterThan(90);
});

it.each([
  [{ form: 'direct', b: [1], a: [1, 0, 1.21] }, {}, /largest pole radius is 1.1,/],
  [{ form: 'fir', b: [1, 2] }, { inverse: true }, /largest zero radius is 2,/],
  [{ form: 'fir', b: [0, 1] }, { inverse: true }, /first output sample is zero/],
  [{ form: 'fir', b: [1] }, { engine: 'sos', fftSize: 64 }, /`fftSize` is for fft and fir/],
])('refuses %j with %j', (shape, options, message) => {
  expect(() => run(shape, options)).toThrow(message);
});

describe('the sos engine', () => {
  it.each([
    [0, 64],
    [0.75, 24],
    [-0.3, 8],
  ])('equals the warped lattice at λ = %f and an odd order above %i', (lambda, order) => {
    const frames = [1, 2, 3].map((seed) =>
      lpcFrame(convolve(stablePolynomial(order, 0.97, seed), [1, -0.5]), seed / 10, seed / 30),
    );
    const track = { kind: 'lpc', sampleRate: 44100, lambda, frames };
    const still = { ...track, frames: frames.slice(0, 1) };
    for (const inverse of [false, true]) {
      const both = (shape) =>
        ['warped-lattice', 'sos'].map((engine) =>
          run(shape, { engine, inverse, update: 'overlap-add' }),
        );
      expect(snr(...both(still))).toBeGreaterThan(200);
      expect(snr(...both(track))).toBeGreaterThan(150);
    }
  });
});
