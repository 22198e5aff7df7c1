import { describe, expect, it } from 'vitest';
import { impulseResponse } from '../../../src/filter/impulse.js';
import { effectFilter } from '../../../synthesis/effects/effect-filter.js';
import { createEffect, effect } from '../../../synthesis/effects/effects.js';
import { responseOf } from '../../support/effects.js';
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
} from '../../support/signals.js';

const RATE = 48000;
const gap = new Array(47).fill(0);
const at = (h, hz) => magnitudeAt(h, (2 * Math.PI * hz) / RATE);

describe('the fixed designs', () => {
  it.each([
    ['dc-block', {}, [1, -1], [1, -0.99]],
    ['dc-block', { pole: 0.9 }, [1, -1], [1, -0.9]],
    ['fir-comb', { delayMs: 1, gain: -1 }, [1, ...gap, -1], [1]],
    ['iir-comb', { delayMs: 1, gain: 0.8 }, [1], [1, ...gap, -0.8]],
    ['iir-comb', { delayMs: 1, gain: 0.8, mix: 0.25 }, [1, ...gap, -0.6], [1, ...gap, -0.8]],
    ['allpass', { delayMs: 1, gain: 0.7 }, [-0.7, ...gap, 1], [1, ...gap, -0.7]],
  ])('%s %o follows its equation and rings out', (name, options, b, a) => {
    const x = noise(3000);
    const [y] = effect(mono(x, RATE), name, options).channels;
    const truth = lfilter(b, a, [...x, ...new Float64Array(9000)]);
    expect(snr(truth.subarray(0, y.length), y)).toBeGreaterThan(280);
    expect(db(peak(truth.subarray(y.length)) / peak(truth))).toBeLessThan(-120);
    const h = impulseResponse(effectFilter(name, RATE, options), { length: 3000 });
    expect(snr(truth.subarray(0, 3000), lfilter(h, [1], x))).toBeGreaterThan(250);
  });

  it('puts the peaks of a comb at multiples of fs/N', () => {
    const [h] = responseOf('iir-comb', { delayMs: 2.5, gain: 0.8 });
    for (const k of [0, 1, 2, 17, 59]) {
      expect(at(h, 400 * k)).toBeCloseTo(1 / 0.2, 4);
      expect(at(h, 400 * k + 200)).toBeCloseTo(1 / 1.8, 4);
    }
  });

  it.each([
    ['allpass', {}],
    ['reverb', { design: 'allpass', rt60: 0.5, mix: 1 }],
  ])('keeps the magnitude of %s %o flat', (name, options) => {
    const [h] = responseOf(name, options);
    for (let hz = 0; hz < 24_000; hz += 731) expect(Math.abs(db(at(h, hz)))).toBeLessThan(1e-3);
  });

  it('gives a comb with many poles as its impulse response', () => {
    const { form, b } = effectFilter('iir-comb', RATE, { delayMs: 100, gain: 0.5 });
    expect([form, b[0], b[4800], b[4801], b[9600]]).toEqual(['fir', 1, 0.5, 0, 0.25]);
    expect(() => effectFilter('flanger', RATE)).toThrow(/no fixed filter/);
  });
});

describe('the swept designs', () => {
  /** The gain of a tone a quarter, a half and three quarters of the way through a 2 s sweep. */
  const gainsOf = (name, options, hz) => {
    const sweep = { rateHz: 0.5, depthOctaves: 2, gain: 0, ...options };
    const [y] = effect(mono(sine(1.6 * RATE, hz, RATE, Math.SQRT2), RATE), name, sweep).channels;
    return [0.5, 1, 1.5].map((time) => db(rms(y.subarray(time * RATE - 96, time * RATE + 96))));
  };

  it.each([
    ['flanger', { delayMs: 0.51 }, [0.5, 1, 2].map((ratio) => (ratio * 500) / 0.51)],
    ['phaser', { frequencyHz: 1000, notches: 1 }, [2000, 1000, 500]],
  ])('moves the notch of the %s by octaves', (name, options, notches) => {
    notches.forEach((hz, moment) => {
      gainsOf(name, options, hz).forEach((gain, other) => {
        if (other === moment) expect(gain).toBeLessThan(-35);
        else expect(gain).toBeGreaterThan(-6);
      });
    });
  });

  it('delays by a fraction of a sample inside the loop of the flanger', () => {
    const [h] = responseOf('flanger', { delayMs: 1.01, depthOctaves: 0, gain: 0.9, mix: 1 });
    expect(at(h, 1000 / 1.01)).toBeCloseTo(10, 2);
  });

  it.each([
    ['flanger', { delayMs: 20 }],
    ['flanger', { delayMs: 0.1 }],
    ['phaser', { frequencyHz: 20_000, notches: 12 }],
  ])('keeps the %s bounded at its wildest', (name, options) => {
    const wild = { rateHz: 20, depthOctaves: 6, gain: -0.99, mix: 1, tailSeconds: 0, ...options };
    const [y] = effect(mono(noise(160_000), 8000), name, wild).channels;
    expect(rms(y)).toBeLessThan(10);
  });
});

describe('bad options', () => {
  const format = { sampleRate: RATE, channelCount: 2 };

  it.each([
    ['iir-comb', { gain: 1 }, /`gain` must be a number above -1 and below 1, not 1/],
    ['allpass', { gain: -1 }, /`gain`/],
    ['flanger', { gain: 1.5 }, /`gain`/],
    ['dc-block', { pole: 1 }, /`pole`/],
    ['fir-comb', { delayMs: 0.001 }, /at least one sample/],
    ['iir-comb', { delayMs: 1000, gain: 0.9999 }, /would ring for 138\d+ s/],
    ['reverb', { design: 'schroeder', damping: 0 }, /`damping` applies to the room/],
    ['reverb', { sourceMeters: [1, 1, 5] }, /`sourceMeters` must be inside the room/],
    ['reverb', { channels: 1 }, /at least the input's 2/],
    ['phaser', { rt60: 1 }, /no option "rt60"/],
    ['toString', {}, /no effect "toString"/],
  ])('%s refuses %o', (name, options, message) => {
    expect(() => createEffect(name, format, options)).toThrow(message);
  });

  it('leave a running effect as it was', () => {
    const reverb = createEffect('reverb', format, { sourceMeters: [8, 1, 1] });
    expect(() => reverb.set({ design: 'allpass' })).toThrow(/`design` cannot change/);
    expect(() => reverb.set({ roomMeters: [3, 3, 3] })).toThrow(/inside the room/);
    expect(() => reverb.set({ rt60: 2, design: 'room' })).not.toThrow();
  });
});
