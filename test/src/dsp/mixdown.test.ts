import { expect, it } from 'vitest';
import { Mixdown } from '../../../src/dsp/mixdown.js';
import { impulse, noise, peak, sine, snr } from '../../support/signals.js';

const LENGTH = 40_000;
const sound = noise(LENGTH, 1, 0.1);
const times = (samples, gain, offset = 0) => samples.map((x) => gain * x + offset);

function mix(channels, block = 8192) {
  const mixdown = new Mixdown(channels.length, undefined);
  const mixed = new Float64Array(channels[0].length);
  for (let at = 0; at < mixed.length; at += block) {
    const count = Math.min(block, mixed.length - at);
    mixed.set(mixdown.mix(channels, at, count).subarray(0, count), at);
  }
  const warnings = [];
  mixdown.report(({ message }) => warnings.push(message));
  return { mixed, warnings };
}

it.each([
  ['unrelated', noise(LENGTH, 2, 0.1)],
  ['alike', times(sound, 0.5)],
  ['silent', times(sound, 0)],
])('is the plain mean where the second channel is %s', (_name, other) => {
  const { mixed, warnings } = mix([sound, other]);
  const mean = sound.map((x, n) => (x + other[n]) / 2);
  expect([snr(mean.subarray(600), mixed.subarray(600)), warnings]).toEqual([Infinity, []]);
});

it.each([1, 0.8, 0.4])('keeps a sound with one channel backwards at %f, and says so', (gain) => {
  const { mixed, warnings } = mix([sound, times(sound, -gain)]);
  const from = gain < 0.8 ? 1000 : 0;
  expect(snr(times(sound, (1 + gain) / 2).slice(from), mixed.slice(from))).toBeGreaterThan(250);
  expect(warnings).toEqual([expect.stringMatching(/channel 2 .* cancel/)]);
});

it('keeps a lone click, and finds the backward channel among many', () => {
  expect(mix([impulse(99, 50), times(impulse(99, 50), -1)]).mixed[50]).toBe(1);
  const { mixed, warnings } = mix([times(sound, 0), sound, sound, times(sound, -2)]);
  expect(snr(sound, mixed)).toBeGreaterThan(250);
  expect(warnings).toEqual([expect.stringMatching(/channel 4/)]);
});

it('is not misled by offsets larger than the sound', () => {
  const { mixed } = mix([times(sound, 1, 0.3), times(sound, -1, 0.3)]);
  expect(snr(sound.subarray(2000), mixed.subarray(2000))).toBeGreaterThan(250);
});

it('follows a change of wiring without a click, in blocks of any size', () => {
  const tone = sine(3 * LENGTH, 100, 48000, 0.5);
  const channels = [tone, tone.map((x, n) => (n >= 24_000 && n < 72_000 ? -x : x))];
  const { mixed } = mix(channels);
  for (const from of [60_000, 110_000]) {
    expect(snr(tone.slice(from, from + 9000), mixed.slice(from, from + 9000))).toBe(Infinity);
  }
  expect(peak(mixed.subarray(1).map((x, n) => x - mixed[n]))).toBeLessThan(0.01);
  expect(snr(mixed, mix(channels, 37).mixed)).toBe(Infinity);
});
