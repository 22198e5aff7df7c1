import { analyze, createFilter, createLiveFilter, filter } from 'specenv';
import { describe, expect, it } from 'vitest';
import { createGlide } from '../../src/kernels/filters/glide.js';
import { mlsaPortable, runMlsa } from '../../src/kernels/filters/mlsa.js';
import { Mlsa32 } from '../../src/kernels/filters/mlsa32.js';
import { planFor } from '../../synthesis/engines/mlsa/pade.js';
import { processorContract, runInBlocks } from '../support/contract.js';
import {
  impulse,
  lfilter,
  lpcFrame,
  mono,
  noise,
  peak,
  snr,
  stablePolynomial,
} from '../support/signals.js';

const RATE = 16000;
const FORMAT = { sampleRate: RATE, channelCount: 1 };
const x = noise(1500);
const trackOf = (cepstra, lambda = 0, hop = 200) => ({
  kind: 'cepstrum',
  sampleRate: RATE,
  lambda,
  frames: cepstra.map((coefficients, m) => ({ time: (m * hop) / RATE, coefficients })),
});
const run = (input, shape, options = {}) =>
  filter(mono(input, RATE), shape, { engine: 'mlsa', ...options }).channels[0];
/** A falling spectrum with some detail, about `tilt` nepers from its mean at the ends. */
const cepstrumOf = (tilt, seed) => [-1, tilt, ...noise(14, seed, 0.5).map((c, i) => c / (i + 2))];

/** exp Σ cᵢ·Dⁱ applied to x, as the Taylor series of its 64th root, 64 times. */
function exact(c, lambda, input) {
  const logFilter = (signal) =>
    c.reduceRight(
      (sum, term) =>
        lfilter([-lambda, 1], [1, -lambda], sum).map((v, n) => v + (term / 64) * signal[n]),
      signal.map(() => 0),
    );
  let y = input;
  for (let root = 0; root < 64; root++) {
    let term = y;
    for (let power = 1; power < 12; power++) {
      term = logFilter(term).map((v) => v / power);
      y = y.map((v, n) => v + term[n]);
    }
  }
  return y;
}

describe('a fixed cepstrum', () => {
  // One stage of each order, at the edge of its radius and within it, and then two stages.
  it.each([
    [0, 0.5],
    [0, 4],
    [0.42, 4.2],
    [-0.3, 9],
    [0, 13.2],
    [0.2, 16],
  ])('is exact with λ = %f and a tilt of %f', (lambda, tilt) => {
    const c = cepstrumOf(tilt, 3);
    const input = x.subarray(0, 150);
    expect(snr(exact(c, lambda, input), run(input, trackOf([c], lambda)))).toBeGreaterThan(135);
  });

  it('is a gain when it has only c0', () => {
    expect(
      snr(
        x.map((v) => v * Math.E),
        run(x, trackOf([[1]], 0.4)),
      ),
    ).toBeGreaterThan(250);
  });

  it('is refused past the limit, and not run', () => {
    expect(() => run(x, trackOf([[0, 200]]))).toThrow(/1737 dB.*limit of the mlsa/);
  });
});

describe('a moving cepstrum', () => {
  const moving = trackOf([2, 9, -3, 0, 7].map(cepstrumOf), 0.42);

  it('is undone by the inverse, either way round', () => {
    expect(snr(x, run(run(x, moving, { inverse: true }), moving))).toBeGreaterThan(170);
    expect(snr(x, run(run(x, moving), moving, { inverse: true }))).toBeGreaterThan(170);
  });

  it('glides on straight lines in the cepstrum, at every sample', () => {
    const y = run(
      impulse(400, 49),
      trackOf([
        [0, 0],
        [2, 1],
      ]),
    );
    expect(y[49]).toBeCloseTo(Math.exp((2 * 49) / 200), 12);
    expect(y[50] / y[49]).toBeCloseTo(50 / 200, 12);
  });

  it('is the same operator as the fft engine with overlap-add', () => {
    const expected = run(x, moving, { engine: 'fft' });
    expect(snr(expected, run(x, moving, { update: 'overlap-add' }))).toBeGreaterThan(120);
  });

  it('rings on through the silence between echoes', () => {
    const echo = trackOf([1, 2].map(() => [...new Array(1200).fill(0), 0.5]));
    const y = run(impulse(2500), echo, { update: 'overlap-add', onWarning() {} });
    expect([y[1200], y[2400]]).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.125, 9)]);
  });

  it('is not the default, which stays fft', () => {
    expect(createFilter(moving, FORMAT, { engine: 'mlsa' }).latency).toBe(0);
    expect(createFilter(moving, FORMAT).latency).toBeGreaterThan(0);
  });

  const stereo = { ...FORMAT, channelCount: 2 };
  processorContract('mlsa', () => createFilter(moving, stereo, { engine: 'mlsa' }), {
    length: 1500,
    neutral: () => createFilter(trackOf([[0, 0]]), stereo, { engine: 'mlsa' }),
  });
});

describe('other kinds', () => {
  it.each([
    [0.95, 115],
    [0.995, 80],
  ])('runs poles at radius %f to %i dB', (radius, bound) => {
    const a = stablePolynomial(8, radius);
    const track = { kind: 'lpc', sampleRate: RATE, frames: [lpcFrame(a, 0.1)] };
    expect(snr(lfilter([0.1], a, x), run(x, track))).toBeGreaterThan(bound);
  });

  it.each(['lpc', 'curve'])("gives noise a sound's level through its %s track", (method) => {
    const sound = lfilter([0.02], stablePolynomial(6, 0.9), noise(1500, 5));
    const track = analyze(mono(sound, RATE), { method });
    const expected = run(x, track, { engine: 'fft' });
    expect(snr(expected, run(x, track, { update: 'overlap-add' }))).toBeGreaterThan(35);
  });
});

describe('live', () => {
  const live = (track, options) =>
    runInBlocks(
      createLiveFilter(track, FORMAT, { engine: 'mlsa', ...options }),
      [x],
      () => 128,
    )[0].subarray(0, x.length);

  it('has no latency, and is as exact', () => {
    const track = trackOf([cepstrumOf(9, 1)], 0.42);
    expect(snr(run(x, track), live(track))).toBeGreaterThan(130);
  });

  it('flattens an envelope that is beyond it, and says so', () => {
    const warnings = [];
    const y = live(trackOf([[-28, 45]]), { onWarning: ({ code }) => warnings.push(code) });
    expect(warnings).toEqual(['inexact']);
    expect(snr(run(x, trackOf([[-28, 28]])), y)).toBeGreaterThan(100);
    expect(peak(y)).toBeLessThan(5);
  });
});

describe.each([3, 12, 20])('the kernels, for a reach of %i,', (reach) => {
  const plan = planFor(reach, 0.4);

  it.each([1, 2, 7])('agree with their twins at %i taps', (taps) => {
    const glide = { ...createGlide(taps), offset: 3, step: 1 / 400 };
    glide.k.set(noise(taps, 1, 0.4));
    glide.dk.set(noise(taps, 2, 0.4));
    const [fast, plain] = [runMlsa, mlsaPortable].map((kernel) => {
      const state = new Float64Array(plan.stages * plan.weights.length * taps);
      const y = x.slice(0, 301);
      kernel(plan, glide, state, y, 301);
      return [...y, ...state];
    });
    expect(snr(plain, fast)).toBeGreaterThan(280);

    const [single, twin] = [false, true].map((portable) => {
      const rounded = new Mlsa32(plan, taps, portable);
      const y = x.slice(0, 301);
      rounded.load(1, glide.k);
      rounded.run(y, 301);
      return y;
    });
    expect(single).toEqual(twin);
    const double = x.slice(0, 301);
    const state = new Float64Array(plan.stages * plan.weights.length * taps);
    runMlsa(plan, { ...glide, step: 0 }, state, double, 301);
    expect(snr(double, single)).toSatisfy((db) => db > 120 && db < 150);
  });
});
