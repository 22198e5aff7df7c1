import { convertTrack, evaluate, frameAt, isStable } from 'specenv';
import { describe, expect, it } from 'vitest';
import { resolveLambda } from '../../../src/dsp/warp.js';
import { allPolePower } from '../../../src/envelope/kinds/all-pole.js';
import {
  db,
  lpcFrame,
  magnitudeAt,
  peak,
  random,
  stablePolynomial,
} from '../../support/signals.js';

const RATE = 16000;
const KINDS = ['lpc', 'reflection', 'lsf', 'cepstrum', 'curve'];
const hertz = Array.from({ length: 201 }, (_, i) => i * 40);
const polynomial = stablePolynomial(8, 0.85, 3);
const track = (frames, extra = {}) => ({ kind: 'lpc', sampleRate: RATE, frames, ...extra });
const lpc = track([lpcFrame(polynomial, 0.2)]);
const truth = hertz.map((hz) => db(0.2 / magnitudeAt(polynomial, (2 * Math.PI * hz) / RATE)));
const gap = (a, b) => peak(Array.from(a, (v, i) => v - b[i]));
const values = (converted) => converted.frames[0].coefficients;

describe('conversion', () => {
  it.each(KINDS.flatMap((a) => KINDS.map((b) => [a, b])))(
    'keeps the level from %s to %s',
    (a, b) => {
      const result = convertTrack(convertTrack(lpc, { to: a }), { to: b });
      const exact = ![a, b].some((kind) => kind === 'cepstrum' || kind === 'curve');
      expect(result.kind).toBe(b);
      expect(gap(evaluate(result, hertz), truth)).toBeLessThan(exact ? 1e-10 : 0.03);
    },
  );

  it.each(KINDS)('keeps formants at their Hz when %s changes warping and rate', (kind) => {
    const source = convertTrack(lpc, { to: kind });
    for (const change of [
      { lambda: 0.4 },
      { sampleRate: 44100 },
      { lambda: 'mel', sampleRate: 22050 },
    ]) {
      expect(gap(evaluate(convertTrack(source, change), hertz), truth)).toBeLessThan(0.1);
    }
  });

  it('gives the closed forms of one pole', () => {
    const pole = track([lpcFrame([1, -0.5], 2)]);
    expect(values(convertTrack(pole, { to: 'reflection' }))).toEqual([-0.5]);
    expect(values(convertTrack(pole, { to: 'lsf' }))[0]).toBeCloseTo(Math.PI / 3, 14);
    const cepstrum = values(convertTrack(pole, { to: 'cepstrum', order: 3 }));
    expect(gap(cepstrum, [Math.LN2, 0.5, 0.25 / 2, 0.125 / 3])).toBeLessThan(1e-15);
  });

  it('gets the predictor back exactly from its own cut cepstrum', () => {
    const cepstrum = convertTrack(lpc, { to: 'cepstrum', order: 20 });
    expect(gap(values(convertTrack(cepstrum, { to: 'lpc', order: 8 })), values(lpc))).toBeLessThan(
      1e-13,
    );
  });

  it.each([1, 2, 7, 64, 255, 256])(
    'goes through line spectral frequencies at order %i',
    (order) => {
      const next = random(order);
      const coefficients = Array.from(
        { length: order },
        (_, i) => (next() - 0.5) * (i < 8 ? 1.9 : 0.2),
      );
      const source = track([{ time: 0, gain: 1, coefficients }], { kind: 'reflection' });
      const back = convertTrack(convertTrack(source, { to: 'lsf' }), { to: 'reflection' });
      expect(gap(values(back), coefficients)).toBeLessThan(1e-8);
    },
  );

  it('pads frames of different orders', () => {
    const frames = [[1], [0.5, 1, 2]].map((coefficients, time) => ({
      time,
      gain: 1,
      coefficients,
    }));
    const [first] = convertTrack(track(frames, { kind: 'lsf' }), { to: 'lpc' }).frames;
    expect(gap(first.coefficients, [Math.cos(1), 0, 0])).toBeLessThan(1e-15);
  });

  it('refuses an order past the limit, and an unstable frame by its time', () => {
    expect(() => convertTrack(lpc, { order: 257 })).toThrow(/limit of 256/);
    const unstable = track([lpcFrame([1, -0.5]), lpcFrame([1, -1.2], 1, 0.25)]);
    expect(() => convertTrack(unstable, { to: 'cepstrum', order: 4 })).toThrow(
      /0.25 s.*not stable/,
    );
    expect([isStable(unstable), isStable(lpc)]).toEqual([false, true]);
  });
});

describe('evaluation', () => {
  it('draws a curve as straight lines in dB, held at its ends, with zero at -200 dB', () => {
    const curve = track([{ time: 0, amplitudes: [1, 0.01, 0] }], {
      kind: 'curve',
      frequencies: [100, 300, 400],
    });
    expect(gap(evaluate(curve, [900, 0, 200, 300]), [-200, 0, -20, -40])).toBeLessThan(1e-10);
  });

  it('glides in reflection coefficients, and holds beyond the ends', () => {
    const ends = [
      [0.8, -0.4],
      [0, 0.6],
    ].map((coefficients, m) => ({ time: m + 1, gain: m + 1, coefficients }));
    const moving = convertTrack(track(ends, { kind: 'reflection' }), { to: 'lpc' });
    const middle = frameAt(moving, 1.5);
    expect(gap([middle.gain, ...middle.coefficients], [1.5, -0.4 * 1.1, -0.1])).toBeLessThan(1e-15);
    expect(frameAt(moving, 0).coefficients).toEqual(moving.frames[0].coefficients);
    expect(frameAt(moving, 9).coefficients).toEqual(moving.frames[1].coefficients);
  });

  it('knows the power of a warped all-pole filter', () => {
    const coefficients = [0.5, -0.3, 0.6];
    const warped = track([{ time: 0, gain: 1, coefficients }], { kind: 'reflection', lambda: 0.6 });
    const levels = evaluate(
      warped,
      Array.from({ length: 4000 }, (_, i) => 2 * i + 1),
    );
    const mean = levels.reduce((sum, level) => sum + 10 ** (level / 10), 0) / 4000;
    expect(allPolePower(Float64Array.from(coefficients), 0.6)).toBeCloseTo(mean, 10);
  });

  it('takes bark and mel from the sample rate', () => {
    expect(resolveLambda('bark', 44100)).toBeCloseTo(0.756, 3);
    expect(resolveLambda('mel', 16000)).toBeCloseTo(0.41, 2);
    expect(resolveLambda('mel', 48000)).toBeCloseTo(0.554, 2);
  });
});
