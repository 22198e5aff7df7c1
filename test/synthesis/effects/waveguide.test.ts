import { expect, it } from 'vitest';
import { createEffect } from '../../../synthesis/effects/effects.js';
import { band, decayTime, responseOf } from '../../support/effects.js';
import { rms } from '../../support/signals.js';

const RATE = 24_000;
const waveguide = (options) =>
  responseOf('reverb', { design: 'waveguide', mix: 1, ...options }, RATE);

it('gives the six first reflections at the times and levels of the image sources', () => {
  const [size, source, listener] = [
    [20, 23, 19],
    [9, 13, 8],
    [12, 9, 10.5],
  ];
  const [h] = waveguide({
    roomMeters: size,
    sourceMeters: source,
    listenerMeters: listener,
    rt60: 100,
    tailSeconds: 0.1,
  });
  const from = (point) => Math.hypot(...point.map((x, axis) => x - listener[axis]));
  const paths = size.flatMap((side, axis) =>
    [0, side].map((wall) => from(source.with(axis, 2 * wall - source[axis]))),
  );
  const arrivals = paths.map((meters) => Math.round(((meters - from(source)) / 343) * RATE));
  expect(h.findIndex((value) => value !== 0)).toBe(Math.min(...arrivals));
  const levels = arrivals.map((n, wall) => (h[n] - h[n - 1]) * paths[wall]);
  for (const level of levels) expect(level / levels[0]).toBeCloseTo(1, 2);
});

it('thickens from single echoes to noise', () => {
  const [h] = waveguide({ damping: 0, tailSeconds: 0.3 });
  // Abel and Huang's echo density, which is 1 for Gaussian noise.
  const density = (seconds) => {
    const part = h.subarray(seconds * RATE, (seconds + 0.03) * RATE);
    const level = rms(part);
    return part.filter((value) => Math.abs(value) > level).length / part.length / 0.3173;
  };
  expect(density(0.01)).toBeLessThan(0.2);
  expect(density(0.2)).toBeGreaterThan(0.9);
});

it('shortens the treble by degrees with damping, and not the middle', () => {
  const [some, full] = [0.3, 1].map((damping) => {
    const [h] = waveguide({ damping, rt60: 1 });
    return [707, 6000].map((hz) => decayTime(band(h, hz, RATE), RATE));
  });
  for (const [middle] of [some, full]) expect(Math.abs(middle - 1)).toBeLessThan(0.07);
  expect(some[1]).toBeLessThan(0.8);
  expect(full[1]).toBeLessThan(some[1] - 0.1);
});

it('gives channels that differ, and no offset', () => {
  const [left, right] = waveguide({ channels: 2, rt60: 1 });
  const sum = (values) => values.reduce((total, value) => total + value);
  const likeness = sum(left.map((x, n) => x * right[n])) / left.length / rms(left) / rms(right);
  expect(Math.abs(likeness)).toBeLessThan(0.3);
  expect(Math.abs(sum(left))).toBeLessThan(1e-3);
});

it('refuses what it cannot do', () => {
  const format = { sampleRate: RATE, channelCount: 1 };
  const running = createEffect('reverb', format, { design: 'waveguide' });
  expect(() => running.set({ roomMeters: [5, 5, 5] })).toThrow(/cannot change/);
  expect(() => waveguide({ oscillatory: true })).toThrow(/applies to the room design/);
});
