// Options in range never burst, and what would stall says so. Unit noise through a sound's own
// envelopes should peak near the sound's own peak, whatever the analysis and the engine.
import fc from 'fast-check';
import { analyze, compare, filter } from 'specenv';
import { describe, expect, it } from 'vitest';
import { analyzeStream } from '../../analysis/analyze.js';
import { METHODS } from '../../analysis/methods.js';
import { ENGINES } from '../../synthesis/engines/engines.js';
import {
  convolve,
  impulse,
  lfilter,
  lpcFrame,
  mono,
  noise,
  peak,
  sine,
  snr,
  stablePolynomial,
} from '../support/signals.js';

const RATE = 16000;
const LENGTH = 1200;
const NOISE = mono(noise(LENGTH), RATE);
const pulses = noise(LENGTH, 2, 1e-4).map((v, n) => v + (n % 130 ? 0 : 0.1));
const SOUNDS = {
  vowel: lfilter([1], stablePolynomial(10, 0.98), pulses),
  'gated tone': sine(LENGTH, 440, RATE, 0.5).fill(0, 0, 300).fill(0, 900),
  dark: lfilter([1e-3], [1, 2, 3].map(() => [1, -1.8, 0.85]).reduce(convolve), pulses),
  drum: noise(LENGTH, 3).map((v, n) => v * 0.98 ** (n % 700)),
};
/** Gaussian noise peaks at 3.5 times its rms, and a tone at 1.4. */
const MOST_PEAK = 6;

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const analysis = fc
  .record({
    method: fc.constantFrom(...Object.keys(METHODS)),
    frameSize: maybe(128, 301, 2048),
    order: maybe(1, 7, 24, 57),
    hop: fc.constantFrom(60, 128, 333, 4000),
    window: maybe('rectangular', 'blackman-harris'),
    lambda: maybe(0, 'bark', 0.9, -0.6),
    preemphasis: maybe(0.97),
  })
  .filter(({ method, lambda }) => method !== 'filter-bank' || !lambda);
const engines = fc.oneof(
  fc.record({ engine: fc.constantFrom(...Object.keys(ENGINES)) }),
  fc.record({
    engine: fc.constantFrom('lattice', 'warped-lattice', 'mlsa'),
    update: maybe('overlap-add'),
  }),
  fc.record({ engine: fc.constant('fft'), phase: maybe('zero'), fftSize: maybe(4096) }),
);
const quiet = { onWarning() {} };

describe('no options burst', () => {
  it('in analyze and filter', () => {
    const property = fc.property(
      fc.constantFrom(...Object.keys(SOUNDS)),
      analysis,
      engines,
      (name, options, engine) => {
        const track = analyze(mono(SOUNDS[name], RATE), { ...options, ...quiet });
        const [y] = filter(NOISE, track, { ...engine, ...quiet }).channels;
        expect(peak(y)).toBeLessThan(MOST_PEAK * peak(SOUNDS[name]));
      },
    );
    fc.assert(property, { seed: 11, numRuns: 70, endOnFailure: true });
  });

  it('in compare, where every engine and glide gives a result', () => {
    const property = fc.property(analysis, (options) => {
      const found = compare(mono(SOUNDS.vowel, RATE), { ...options, seconds: 0.02, ...quiet });
      expect(
        [...found.engines, ...found.interpolation].flatMap(({ failure }) => failure ?? []),
      ).toEqual([]);
    });
    fc.assert(property, { seed: 11, numRuns: 3, endOnFailure: true });
  });

  it.each([
    ['mlsa', 'gated tone', { method: 'mel-cepstrum', order: 57, hop: 8 }],
    ['mlsa', 'dark', { method: 'mel-cepstrum', order: 16, lambda: 0.95, frameSize: 166 }],
    ['lattice', 'gated tone', { method: 'cepstrum', order: 53, hop: 6, lambda: 'bark' }],
  ])('nor %s on a %s with %o', (engine, name, options) => {
    const track = analyze(mono(SOUNDS[name], RATE), { ...options, ...quiet });
    const [y] = filter(NOISE, track, { engine, ...quiet }).channels;
    expect(peak(y)).toBeLessThan(MOST_PEAK * peak(SOUNDS[name]));
  });
});

describe('poles that ring for minutes', () => {
  const needle = [1, -2 * 0.9999999 * Math.cos(0.3), 0.9999999 ** 2];
  const frames = [0, 1].map((m) => lpcFrame(needle, 1, (m * 64) / RATE));
  const x = impulse(140_000, 10);

  it.each([
    ['fft', 0],
    ['fft', 0.5],
    ['warped-lattice', 0],
  ])('are exact through %s with λ = %f until they are cut, with a warning', (engine, lambda) => {
    const track = { kind: 'lpc', sampleRate: RATE, lambda, frames };
    const warnings = new Map();
    const onWarning = ({ code, message }) => warnings.set(code, message);
    const [y] = filter(mono(x, RATE), track, { engine, update: 'overlap-add', onWarning }).channels;
    const [exact] = filter(mono(x.subarray(0, 80_000), RATE), track).channels;
    expect(snr(exact, y.subarray(0, 80_000))).toBeGreaterThan(110);
    expect(peak(y.subarray(132_000))).toBe(0);
    expect(warnings.get('inexact')).toMatch(/cut after.*lattice/);
    if (engine === 'fft') expect(warnings.get('slow')).toMatch(/lattice/);
  });
});

describe('a short hop with a high order', () => {
  const options = { method: 'curve', order: 4096, frameSize: 8192, hop: 1 };

  it('streams in small batches, after a warning', async () => {
    const warnings = [];
    async function* blocks() {
      yield [noise(8192)];
    }
    const sound = { sampleRate: RATE, channelCount: 1, blocks: blocks() };
    const track = analyzeStream(sound, {
      ...options,
      onWarning: ({ code }) => warnings.push(code),
    });
    expect(warnings).toEqual(['slow']);
    expect((await track.batches[Symbol.asyncIterator]().next()).value).toHaveLength(16);
  });

  it('is refused at once where no memory could hold it', () => {
    const sound = mono(new Float64Array(10 * RATE), RATE);
    expect(() => analyze(sound, { ...options, ...quiet })).toThrow(/5.2 GB.*`hop`/);
  });
});

it.each(['lpc', 'cepstrum'])(
  'a warping next to 1 is refused by %s, and not run for ever',
  (method) => {
    expect(() => analyze(NOISE, { method, lambda: 0.9999999 })).toThrow(
      /`lambda` 0.9999999 is too/,
    );
  },
);
