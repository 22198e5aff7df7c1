import { resample } from 'specenv';
import { expect, it } from 'vitest';
import { Resampler } from '../../../src/dsp/resampler.js';
import { polyphase, polyphasePortable } from '../../../src/kernels/samples/polyphase.js';
import { processorContract } from '../../support/contract.js';
import { db, mono, noise, rms, sine, snr } from '../../support/signals.js';

it.each([
  [44100, 48000, 19800],
  [48000, 44100, 1000],
  [48000, 16000, 7200],
  [48000, 16000, 8010],
  [8000, 44101, 3500],
  [22050.5, 16000, 7000],
])('takes %d Hz to %d Hz with nothing above -110 dB added to a tone at %d Hz', (from, to, hz) => {
  const [output] = resample(mono(sine(6000, hz, from), from), to).channels;
  expect(output.length).toBe(Math.round((6000 * to) / from));
  const expected = sine(output.length, hz, to, hz < to / 2 ? 1 : 0);
  const error = output.map((v, n) => v - expected[n]).subarray(600, -600);
  expect(db(rms(error) * Math.SQRT2)).toBeLessThan(-110);
});

it.each([1e-200, 1, 1e200])(
  'the kernel is within −130 dB of its twin at a level of %d',
  (level) => {
    const filter = { rows: Float32Array.from(noise(4 * 168, 1)), taps: 168, phases: 3, unit: 3 };
    const x = noise(700, 2, level);
    for (const step of [2, 2.37]) {
      const [fast, portable] = [polyphase, polyphasePortable].map((run) => {
        const y = new Float64Array(500);
        run({ ...filter, step }, x, 4, y, 0, y.length);
        return y.map((value) => value / level);
      });
      expect(snr(portable, fast)).toBeGreaterThan(130);
    }
  },
);

it.each([
  [44100, 48000],
  [48000, 44100],
  [48000, 16000],
  [8000, 48000],
])('gives the same bits from %d to %d Hz in segments as one sample at a time', (from, to) => {
  const x = noise(7000, 3);
  const [whole, pieces] = [x.length, 50].map((size) => {
    const resampler = new Resampler({ sampleRate: from, channelCount: 1 }, to);
    const y = new Float64Array(Math.ceil((x.length * to) / from));
    for (let at = 0, made = 0; at < x.length; at += size) {
      made += resampler.process([x.subarray(at, at + size)], [y.subarray(made)]);
    }
    return y;
  });
  expect(snr(pieces, whole)).toBe(Infinity);
  expect(rms(whole)).toBeGreaterThan(0.1 * rms(x));
});

for (const to of [16000, 48000]) {
  const create = () => new Resampler({ sampleRate: 44100, channelCount: 2 }, to);
  processorContract(`resampling to ${to} Hz`, create, { length: 1500 });
}
