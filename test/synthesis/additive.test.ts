import { describe, expect, it } from 'vitest';
import { renderPartials, shapePartials } from '../../index.js';
import { peak, snr } from '../support/signals.js';

const sampleRate = 8000;
const one = (time, frequencyHz, amplitude, more = {}) => ({
  time,
  partials: [{ frequencyHz, amplitude, ...more }],
});
const render = (frames, options?) => renderPartials({ sampleRate, frames }, options).channels[0];
const signal = (seconds, at) =>
  Float64Array.from({ length: seconds * sampleRate }, (_, n) => at(n / sampleRate));
const cos = (cycles) => Math.cos(2 * Math.PI * cycles);

describe('renderPartials', () => {
  it('renders a swelling chirp, across frames that fall between samples', () => {
    const frames = [0, 0.01234, 0.7, 2].map((t) => one(t, 200 + 500 * t, 0.1 + t, { phase: 1 }));
    const expected = signal(2, (t) => (0.1 + t) * cos(1 / (2 * Math.PI) + 200 * t + 250 * t * t));
    expect(snr(expected, render(frames))).toBeGreaterThan(180);
  });

  it('holds a single frame for as long as it is asked to', () => {
    const expected = signal(0.5, (t) => 0.5 * cos(440 * t));
    expect(snr(expected, render([one(0, 440, 0.5)], { seconds: 0.5 }))).toBeGreaterThan(200);
    expect(() => render([one(0, 440, 0.5)])).toThrow(/give `seconds`/);
  });

  it('follows indices, and fades what is born and what dies', () => {
    const low = { frequencyHz: 100, amplitude: 1, index: 7 };
    const high = { frequencyHz: 333, amplitude: 1, index: 2 };
    const frames = [[low], [high, low], [low]].map((partials, m) => ({ time: m / 4, partials }));
    const expected = signal(
      0.5,
      (t) => cos(100 * t) + (1 - Math.abs(4 * t - 1)) * cos(333 * (t - 0.25)),
    );
    expect(snr(expected, render(frames))).toBeGreaterThan(180);
  });

  it('fades in a first frame that comes late', () => {
    const expected = signal(0.75, (t) => Math.min(1, Math.max(0, 4 * t - 1)) * cos(100 * t));
    expect(snr(expected, render([one(0.5, 100, 1), one(0.75, 100, 1)]))).toBeGreaterThan(180);
  });

  it('is silent from where a partial passes half the sample rate', () => {
    const samples = render([one(0, 3000, 1), one(1, 5000, 1)]);
    expect(peak(samples.subarray(0, 100))).toBeGreaterThan(0.9);
    expect(peak(samples.subarray(4000))).toBe(0);
  });

  it.each([
    [[], /at least one frame/],
    [[one(1, 100, 1), one(1, 100, 1)], /frame 1: times must be numbers that rise/],
    [[one(0, NaN, 1)], /frame 0: a partial needs/],
  ])('refuses %j', (frames, message) => {
    expect(() => render(frames)).toThrow(message);
  });
});

describe('shapePartials', () => {
  const frames = [1, 3].map((gain, time) => ({ time, gain, coefficients: [0.5] }));
  const track = { kind: 'lpc' as const, sampleRate, frames };
  const partials = { frames: [one(0, 0, 0.1, { index: 4 }), one(0.5, 4000, 0.3)] };
  const amplitudes = (shaped) => shaped.frames.map((frame) => frame.partials[0].amplitude);

  it('multiplies by the envelope at each time and frequency', () => {
    const shaped = shapePartials(partials, track);
    expect(amplitudes(shaped)).toEqual([expect.closeTo(0.2, 10), expect.closeTo(0.4, 10)]);
    expect(shaped.frames[0].partials[0].index).toBe(4);
    expect(amplitudes(partials)).toEqual([0.1, 0.3]);
  });

  it('replaces the amplitudes when asked', () => {
    expect(amplitudes(shapePartials(partials, track, { replace: true }))).toEqual([
      expect.closeTo(2, 10),
      expect.closeTo(4 / 3, 10),
    ]);
  });
});
