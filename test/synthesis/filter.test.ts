import { analyze, convertTrack, createFilter, filter } from 'specenv';
import { describe, expect, it } from 'vitest';
import { Convolver } from '../../synthesis/fixed/convolver.js';
import { processorContract } from '../support/contract.js';
import {
  convolve,
  db,
  impulse,
  lfilter,
  lpcFrame,
  magnitudeAt,
  mono,
  noise,
  peak,
  snr,
  stablePolynomial,
} from '../support/signals.js';

const RATE = 16000;
const RECURSIVE = ['direct', 'lattice', 'warped-lattice'];
const ENGINES = [...RECURSIVE, 'sos', 'fft', 'fir'];
const x = noise(2501);
const track = (frames, extra = {}) => ({ kind: 'lpc', sampleRate: RATE, frames, ...extra });
const run = (input, shape, options) => filter(mono(input, RATE), shape, options).channels[0];
const times = [100, 356, 612.5, 640, 1900];
const filters = times.map((_, m) => ({ a: stablePolynomial(6, 0.95, m + 1), gain: 0.1 * (m + 1) }));
const moving = track(filters.map(({ a, gain }, m) => lpcFrame(a, gain, times[m] / RATE)));

describe.each(ENGINES)('the %s engine', (engine) => {
  const bound = RECURSIVE.includes(engine) ? 250 : 150;

  it.each([0, 1, 2, 5, 16])('is the difference equation at order %i, and its inverse', (order) => {
    const a = convolve(stablePolynomial(order & ~1, 0.98), order & 1 ? [1, -0.6] : [1]);
    const fixed = track([lpcFrame(a, 0.1)]);
    expect(snr(lfilter([0.1], a, x), run(x, fixed, { engine }))).toBeGreaterThan(bound);
    const inverse = lfilter(
      a.map((v) => v / 0.1),
      [1],
      x,
    );
    expect(snr(inverse, run(x, fixed, { engine, inverse: true }))).toBeGreaterThan(bound);
  });

  it('computes overlap-add by its definition, with uneven frames that the signal outlasts', () => {
    const expected = new Float64Array(x.length);
    filters.forEach(({ a, gain }, m) => {
      const piece = x.map((v, n) => {
        const neighbour = times[n < times[m] ? m - 1 : m + 1] ?? Infinity;
        return (
          v * Math.cos((Math.PI / 2) * Math.min(1, (n - times[m]) / (neighbour - times[m]))) ** 2
        );
      });
      for (const [n, v] of lfilter([gain], a, piece).entries()) expected[n] += v;
    });
    expect(snr(expected, run(x, moving, { engine, update: 'overlap-add' }))).toBeGreaterThan(120);
  });

  it.each(['reflection', 'lsf', 'cepstrum', 'curve'])(
    'takes a %s track, forward and inverse',
    (to) => {
      const a = stablePolynomial(4, 0.7);
      const shape = convertTrack(track([lpcFrame(a, 0.3)]), {
        to,
        order: to === 'curve' ? 256 : undefined,
      });
      for (const inverse of [false, true]) {
        const h = run(impulse(300), shape, { engine, inverse });
        const errors = [0.1, 1, 2, 3].map(
          (w) => db(magnitudeAt(h, w)) - (inverse ? -1 : 1) * db(0.3 / magnitudeAt(a, w)),
        );
        expect(peak(errors)).toBeLessThan(0.02);
      }
    },
  );

  it('keeps a resonance at its Hz at another sample rate', () => {
    const a = [1, -1.8 * Math.cos(Math.PI / 8), 0.81];
    const [h] = filter(mono(impulse(2000), 44100), track([lpcFrame(a)]), { engine }).channels;
    expect(
      db(magnitudeAt(h, (2 * Math.PI * 1000) / 44100) * magnitudeAt(a, Math.PI / 8)),
    ).toBeCloseTo(0, 1);
  });

  it('makes no click when the same coefficients come again', () => {
    const frames = [0, 0.01, 0.05].map((time) => lpcFrame(filters[0].a, 1, time));
    expect(snr(lfilter([1], filters[0].a, x), run(x, track(frames), { engine }))).toBeGreaterThan(
      120,
    );
  });

  it('refuses an unstable frame, by its time', () => {
    const unstable = track([lpcFrame([1, 0.5]), lpcFrame([1, -1.2], 1, 9)]);
    expect(() => run(x, unstable, { engine })).toThrow(/9 s: the envelope is not stable/);
  });
});

describe('the warped lattice', () => {
  it('is g / A(D(z)), which the fft engine also is', () => {
    // With one coefficient, A = 1 + k·D, whose numerator and denominator are of first order.
    const [k, lambda] = [0.7, 0.6];
    const one = track([{ time: 0, gain: 2, coefficients: [k] }], { kind: 'reflection', lambda });
    const chi = 1 - k * lambda;
    expect(
      snr(lfilter([2 / chi, (-2 * lambda) / chi], [1, (k - lambda) / chi], x), run(x, one)),
    ).toBeGreaterThan(280);
    const many = track([lpcFrame(stablePolynomial(12, 0.9))], { lambda });
    expect(snr(run(x, many, { engine: 'fft' }), run(x, many))).toBeGreaterThan(150);
  });

  it('equals the lattice with no warping', () => {
    expect(run(x, moving, { engine: 'warped-lattice' })).toEqual(
      run(x, moving, { engine: 'lattice' }),
    );
  });
});

describe('interpolation', () => {
  const sound = run(x, moving).fill(0, 900, 1700);

  it.each(RECURSIVE)('is undone exactly by the inverse of %s, across a silent gap', (engine) => {
    const shape = analyze(mono(sound, RATE), {
      order: 15,
      lambda: engine === 'warped-lattice' ? 'bark' : 0,
    });
    const residual = run(sound, shape, { engine, inverse: true });
    expect(snr(sound, run(residual, shape, { engine }))).toBeGreaterThan(200);
  });

  it.each(RECURSIVE)(
    'makes no burst in %s at the edges of a pure tone, and still inverts',
    (engine) => {
      const tone = x.map((_, n) => (n > 700 && n < 1900 ? Math.sin(0.7 * n) : 0));
      const shape = analyze(mono(tone, RATE), { lambda: engine === 'warped-lattice' ? 0.4 : 0 });
      const result = run(x, shape, { engine });
      expect(peak(result)).toBeLessThan(2.5);
      const back = run(result, shape, { engine, inverse: true });
      expect(snr(x.subarray(0, 1900), back.subarray(0, 1900))).toBeGreaterThan(180);
    },
  );

  it('moves the gain and the reflection coefficient along straight lines', () => {
    const frames = [-0.9, 0.5].map((k, m) => ({
      time: (1000 * m) / RATE,
      gain: 1 + m,
      coefficients: [k],
    }));
    let y = 0;
    const expected = x.map((v, n) => {
      const t = Math.min(1, n / 1000);
      y = (1 + t) * v - (1.4 * t - 0.9) * y;
      return y;
    });
    const shape = track(frames, { kind: 'reflection' });
    expect(snr(expected, run(x, shape, { engine: 'lattice' }))).toBeGreaterThan(280);
    expect(snr(expected, run(x, shape, { engine: 'direct' }))).toBeGreaterThan(38);
  });
});

describe.each(['fft', 'fir'])('the transform of %s', (engine) => {
  const { a } = filters[0];

  it.each([[[0]], [[0, 0.03, 0.06]]])('has zero phase on request, with frames at %j', (at) => {
    const h = run(impulse(1401, 700), track(at.map((time) => lpcFrame(a, 1, time))), {
      engine,
      phase: 'zero',
    });
    expect(snr(h, h.slice().reverse())).toBeGreaterThan(120);
    expect(magnitudeAt(h, 1) * magnitudeAt(a, 1)).toBeCloseTo(1, 5);
  });

  it('warns once when its fixed size is too short', () => {
    const warnings = [];
    run(x, moving, { engine, fftSize: 64, onWarning: ({ message }) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/`fftSize` 64 is too short/)]);
  });
});

it('refuses options that cannot work together', () => {
  expect(() => run(x, moving, { engine: 'lattice', phase: 'zero' })).toThrow(/needs fft or fir/);
  expect(() => run(x, moving, { engine: 'fft', update: 'interpolate' })).toThrow(/cannot glide/);
  expect(() => run(x, moving, { fftSize: 1000 })).toThrow(/power of two/);
});

const stereo = { sampleRate: RATE, channelCount: 2 };
const flat = (shape) => ({
  ...shape,
  frames: shape.frames.map(({ time }) => lpcFrame([1, 0], 1, time)),
});
for (const [shape, options] of [
  ...ENGINES.map((engine) => [moving, { engine }]),
  [{ ...moving, lambda: 0.5 }, {}],
  [{ ...moving, lambda: 0.5 }, { inverse: true }],
  [moving, { engine: 'direct', inverse: true }],
  [moving, { engine: 'lattice', update: 'overlap-add' }],
  [moving, { phase: 'zero' }],
  [
    track([lpcFrame([1, 0, 0, 0]), lpcFrame(convolve([1, -1.5, 0.98], [1, 0.5]), 0.1, 0.05)]),
    { engine: 'direct' },
  ],
  ...['fft', 'fir'].map((engine) => [track(moving.frames.slice(0, 1)), { engine, phase: 'zero' }]),
]) {
  const name = `${shape.frames.length} frames, lambda ${shape.lambda ?? 0}, ${JSON.stringify(options)}`;
  processorContract(name, () => createFilter(shape, stereo, options), {
    length: 2200,
    neutral: () => createFilter(flat(shape), stereo, options),
  });
}

it('convolves in partitions, one channel to many', () => {
  const responses = [noise(700, 2), noise(700, 3)];
  const convolver = new Convolver(responses, 1, { blockSize: 64 });
  const output = responses.map(() => new Float64Array(x.length));
  convolver.process([x], output);
  expect(
    snr(lfilter(responses[1], [1], x).subarray(0, -64), output[1].subarray(64)),
  ).toBeGreaterThan(280);
});
processorContract(
  'the partitioned convolver',
  () => new Convolver([noise(300)], 2, { blockSize: 64 }),
  { length: 900 },
);
