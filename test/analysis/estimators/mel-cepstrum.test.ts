import { analyze, analyzeFrame, convertTrack, evaluate } from 'specenv';
import { describe, expect, it } from 'vitest';
import {
  cosineSeries,
  cosineSeriesPortable,
} from '../../../src/kernels/prediction/cosine-series.js';
import {
  db,
  lfilter,
  magnitudeAt,
  mono,
  noise,
  peak,
  rms,
  sine,
  snr,
  stablePolynomial,
} from '../../support/signals.js';

const RATE = 16000;
const LAMBDA = 0.42;
const omegas = Array.from({ length: 512 }, (_, k) => (2 * Math.PI * k) / 512);
const warped = omegas.map(
  (w) => w + 2 * Math.atan((LAMBDA * Math.sin(w)) / (1 - LAMBDA * Math.cos(w))),
);

/** At the least Itakura-Saito distance, P / |H|² has the warped autocorrelation of white noise. */
function gradient(powers, c) {
  const ratios = warped.map(
    (w, k) => powers[k] * Math.exp(-2 * c.reduce((sum, v, i) => sum + v * Math.cos(i * w), 0)),
  );
  const r = c.map(
    (_, i) => ratios.reduce((sum, v, k) => sum + v * Math.cos(i * warped[k]), 0) / 512,
  );
  return { level: r[0], shape: peak(r.map((v, i) => v / r[0] - (-LAMBDA) ** i)) };
}

describe('the mel-cepstrum of a frame', () => {
  const pulses = noise(512, 1, 1e-3).map((v, n) => v + (n % 73 ? 0 : 1));
  const hann = (x) => x.map((v, n) => v * Math.sin((Math.PI * n) / 512) ** 2);
  const options = { method: 'mel-cepstrum', order: 20, lambda: LAMBDA };

  it.each([
    ['a vowel', lfilter([1], stablePolynomial(8, 0.98), pulses)],
    ['noise', noise(512)],
    ['a tone 70 dB above noise', sine(512, 700, RATE).map((v, n) => v + noise(1, n + 1, 2e-4)[0])],
  ])('is the unbiased one, for %s', (_name, x) => {
    const { coefficients } = analyzeFrame(x, RATE, options).frames[0];
    const powers = omegas.map((w) => magnitudeAt(hann(x), w) ** 2);
    expect(gradient(powers, coefficients).shape).toBeLessThan(1e-3);
  });

  it('rests on the floor where a band is empty, and keeps the rest', () => {
    const tones = new Float64Array(512);
    for (let hz = 100; hz < 2000; hz += 50) {
      for (let n = 0; n < 512; n++) tones[n] += Math.sin((2 * Math.PI * hz * n) / RATE + hz * hz);
    }
    const track = analyzeFrame(tones, RATE, { ...options, window: 'blackman-harris' });
    const [low, high] = evaluate(track, [1000, 6000]);
    expect(Math.abs(low - db(2 * rms(tones)))).toBeLessThan(5);
    expect(low - high).toSatisfy((gap) => gap > 90 && gap < 140);
  });

  it('is warped to the mel scale by default, and refuses what it cannot solve', () => {
    const sound = mono(noise(600), RATE);
    expect(analyze(sound, { method: 'mel-cepstrum' }).lambda).toBeCloseTo(0.41, 2);
    expect(analyze(sound, { method: 'mel-cepstrum' }).frames[0].coefficients).toHaveLength(25);
    expect(analyze(sound, { method: 'mel-cepstrum', lambda: 0 }).lambda).toBe(0);
    expect(() => analyze(sound, { ...options, order: 300 })).toThrow(/at most 256/);
    expect(() => analyze(sound, { ...options, lambda: 0.9999 })).toThrow(/too strong/);
  });
});

describe('the mel-cepstrum of an envelope', () => {
  const a = stablePolynomial(10, 0.97);
  const lpc = {
    kind: 'lpc',
    sampleRate: RATE,
    frames: [{ time: 0, gain: 1e-3, coefficients: a.slice(1).map((v) => -v) }],
  };

  it('is the unbiased one, level and all', () => {
    const fitted = convertTrack(lpc, { method: 'mel-cepstrum', order: 12, lambda: LAMBDA });
    const powers = omegas.map((w) => (1e-3 / magnitudeAt(a, w)) ** 2);
    const { level, shape } = gradient(powers, fitted.frames[0].coefficients);
    expect(level).toBeCloseTo(1, 3);
    expect(shape).toBeLessThan(1e-3);
  });

  it('finds a cepstrum again from its curve', () => {
    const coefficients = [-3, 2, -0.5, 0.3, 0.1];
    const track = {
      kind: 'cepstrum',
      sampleRate: RATE,
      lambda: LAMBDA,
      frames: [{ time: 0, coefficients }],
    };
    const curve = convertTrack(track, { to: 'curve' });
    const again = convertTrack(curve, { method: 'mel-cepstrum', order: 4, lambda: LAMBDA });
    expect(snr(coefficients, again.frames[0].coefficients)).toBeGreaterThan(80);
  });

  it('is a mel-warped cepstrum by default, and nothing else', () => {
    const { kind, lambda } = convertTrack(lpc, { method: 'mel-cepstrum' });
    expect([kind, lambda]).toEqual(['cepstrum', expect.closeTo(0.41, 2)]);
    expect(() => convertTrack(lpc, { method: 'mel-cepstrum', to: 'lpc' })).toThrow(/`to` lpc/);
  });
});

it.each([1, 2, 3, 24, 25])('sums a cosine series of %i terms as its twin does', (terms) => {
  const cosines = Float64Array.from(warped.slice(0, 37), Math.cos);
  const [fast, plain] = [cosineSeries, cosineSeriesPortable].map((kernel) => {
    const out = new Float64Array(37);
    kernel(noise(terms), cosines, out);
    return out;
  });
  expect(snr(plain, fast)).toBeGreaterThan(280);
});
