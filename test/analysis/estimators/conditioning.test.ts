// What happens to a frame before its estimator sees it.
import { analyze, analyzeFrame, createAnalyzer, evaluate } from 'specenv';
import { describe, expect, it } from 'vitest';
import {
  convolve,
  db,
  lfilter,
  magnitudeAt,
  mono,
  noise,
  peak,
  rms,
  sine,
  stablePolynomial,
} from '../../support/signals.js';

const RATE = 16000;
const hertz = Array.from({ length: 400 }, (_, i) => 20 * i + 10);
const minus = (a, b) => Array.from(a, (v, i) => v - b[i]);

describe('pre-emphasis', () => {
  const a = convolve(stablePolynomial(4, 0.8, 2), [1, -0.6]);
  const sound = mono(lfilter([0.02], a, noise(RATE)), RATE);
  const truth = hertz.map((hz) => db(0.02 / magnitudeAt(a, (2 * Math.PI * hz) / RATE)));

  it.each(
    ['lpc', 'burg', 'covariance', 'cepstrum', 'mel-cepstrum', 'curve'].flatMap((method) => [
      [method, 0],
      [method, 0.4],
    ]),
  )('is undone in the result of %s with λ = %f', (method, lambda) => {
    const track = analyze(sound, { method, lambda, preemphasis: 0.6, hop: 256, average: true });
    expect(track.analysis.preemphasis).toBe(0.6);
    expect(rms(minus(evaluate(track, hertz), truth))).toBeLessThan(0.8);
  });

  it('is the textbook predictor of the differences, with one more pole', () => {
    const x = sound.channels[0].slice(100, 500).fill(0, 0, 1);
    const inner = analyzeFrame(lfilter([1, -0.5], [1], x), RATE, { order: 4 }).frames[0];
    const expected = convolve([1, ...inner.coefficients.map((v) => -v)], [1, -0.5]).slice(1);
    const track = analyzeFrame(x, RATE, { order: 4, preemphasis: 0.5 });
    expect(track.frames[0].coefficients).toEqual(expected.map((v) => expect.closeTo(-v, 12)));
    const window = x.map((_, n) => Math.sin((Math.PI * n) / 400) ** 2);
    const level = db(rms(x.map((v, n) => v * window[n])) / rms(window));
    expect(db(rms(evaluate(track, hertz).map((v) => 10 ** (v / 20))))).toBeCloseTo(level, 2);
  });

  it('says why the highest order is then too high', () => {
    expect(() => analyze(sound, { order: 256, preemphasis: 0.9 })).toThrow(/257, with the pole/);
  });
});

describe('a DC offset', () => {
  const quiet = noise(2400, 1, 1e-4);
  const offset = quiet.map((v) => v + 0.01);

  it.each(['auto', 'true-envelope', 'discrete-cepstrum', 'discrete-all-pole'])(
    'does not move %s, even at the ends',
    (method) => {
      const [plain, moved] = [quiet, offset].map((x) =>
        analyze(mono(x, RATE), { method, hop: 600 }),
      );
      for (const { time: at } of plain.frames) {
        expect(
          peak(minus(evaluate(plain, hertz, { at }), evaluate(moved, hertz, { at }))),
        ).toBeLessThan(1e-3);
      }
      const constant = analyzeFrame(new Array(800).fill(0.3), RATE, { method });
      expect(evaluate(constant, [1000])[0]).toBeCloseTo(-200, 6);
    },
  );

  it('earns a warning from the textbook methods, where it outweighs the sound', () => {
    const warningsFor = (x, method) => {
      const messages = [];
      analyze(mono(x, RATE), { method, onWarning: ({ message }) => messages.push(message) });
      return messages;
    };
    const long = (level, shift) => noise(RATE, 1, level).map((v) => v + shift);
    expect(warningsFor(long(1e-3, -0.01), 'cepstrum')).toEqual([
      expect.stringMatching(/offset of about -0.01.*dc-block/),
    ]);
    expect(warningsFor(long(0.1, -0.01), 'cepstrum')).toEqual([]);
    expect(warningsFor(long(1e-3, 0), 'lpc')).toEqual([]);
    expect(warningsFor(sine(RATE, 11, RATE), 'lpc')).toEqual([]);
  });
});

describe('analyzeFrame', () => {
  const x = noise(1000);

  it('is one frame of analyze, from any array', () => {
    const options = { method: 'cepstrum', order: 9, window: 'hamming', lambda: 0.3 };
    const { frames, ...header } = analyze(mono(x, RATE), { ...options, frameSize: 301, hop: 500 });
    const track = analyzeFrame(Array.from(x.subarray(350, 651)), RATE, options);
    expect(track.frames).toEqual([{ ...frames[1], time: 0 }]);
    expect(track.lambda).toBe(header.lambda);
  });

  it.each([
    [[x], RATE, {}, /one array of numbers/],
    [mono(x), RATE, {}, /one array of numbers/],
    [[1, 2, 3], RATE, {}, /from 4 to 65536 samples, not 3/],
    [[1, 2, '3', 4], RATE, {}, /sample 2 of the frame is "3"/],
    [[1, 2, 3, Number.NaN], RATE, {}, /sample 3 of the frame is NaN/],
    [x, { order: 8 }, undefined, /sample rate/],
    [x, RATE, { hop: 5 }, /no option "hop"/],
    [x.subarray(0, 8), RATE, { order: 8 }, /below the frame's 8 samples/],
  ])('refuses misuse %#', (samples, rate, options, message) => {
    expect(() => analyzeFrame(samples, rate, options)).toThrow(message);
  });
});

describe('an analyzer', () => {
  const x = noise(100);

  it.each([
    ['a bare array', x, /a list of 2.*a bare Float64Array/],
    ['a list of numbers', [0.1, 0.2], /a list of 2/],
    ['too few channels', [x], /a list of 2/],
    ['plain arrays', [[0.1], [0.2]], /Float32Array or a Float64Array/],
    ['channels of two lengths', [x, x.subarray(1)], /99 samples/],
    ['nothing', undefined, /a list of 2/],
  ])('refuses %s', (_name, block, message) => {
    const analyzer = createAnalyzer({ sampleRate: RATE, channelCount: 2 });
    expect(() => analyzer.process(block)).toThrow(
      expect.objectContaining({ code: 'bad-audio', message: expect.stringMatching(message) }),
    );
  });

  it('refuses more sound after the end, until it is reset', () => {
    const analyzer = createAnalyzer({ sampleRate: RATE, channelCount: 1 });
    analyzer.flush();
    expect(() => analyzer.process([x])).toThrow(/call reset/);
    analyzer.reset();
    expect(analyzer.process([noise(600)])).toHaveLength(3);
  });
});
