import { describe, expect, it } from 'vitest';
import { effect } from '../../../synthesis/effects/effects.js';
import { OscillatoryAllpass } from '../../../synthesis/effects/oscillatory-allpass.js';
import { CLASSIC, Schroeder } from '../../../synthesis/effects/reverb/schroeder.js';
import { band, decayTime, responseOf } from '../../support/effects.js';
import { db, impulse, magnitudeAt, mono, noise, peak, rms, snr } from '../../support/signals.js';

const RATE = 48000;
const reverb = (options, sampleRate = RATE) =>
  responseOf('reverb', { mix: 1, ...options }, sampleRate);
const energy = (x) => rms(x) ** 2 * x.length;
const gcd = (a, b) => (b ? gcd(b, a % b) : a);

describe.each(['allpass', 'schroeder', 'room', 'waveguide'])('the %s reverb', (design) => {
  it.each([
    [0.3, 44100],
    [1, 8000],
    [1.5, 96000],
    [2.5, 48000],
    [12, 16000],
  ])('decays in %f s at %i Hz, with its level kept and its tail whole', (rt60, sampleRate) => {
    const [h] = reverb({ design, rt60 }, sampleRate);
    const middle = band(h, 707, sampleRate);
    expect(Math.abs(decayTime(middle, sampleRate) / rt60 - 1)).toBeLessThan(0.07);
    const gain = energy(middle) / energy(band(impulse(2000), 707, sampleRate));
    expect(Math.abs(db(gain) / 2)).toBeLessThan(2);
    expect(db(peak(h.subarray(-0.02 * sampleRate)))).toBeLessThan(-120);
  });
});

it("has mutually prime delays in Schroeder's ranges at any rate", () => {
  for (const sampleRate of [1000, 8000, 11025, 22050, 44100, 48000, 192_000, 768_000]) {
    const { delays } = new Schroeder(CLASSIC, sampleRate);
    delays.forEach((delay, i) => {
      const ms = (1000 * delay) / sampleRate;
      expect(i < 4 ? ms >= 10 && ms <= 50 : ms > 0 && ms < 5).toBe(true);
      for (const other of delays.slice(0, i)) expect(gcd(delay, other)).toBe(1);
    });
  }
});

describe('the room', () => {
  it('gives the first reflections on time, falling with distance', () => {
    const room = {
      roomMeters: [30, 40, 5],
      sourceMeters: [15, 22, 1.5],
      listenerMeters: [15, 18, 1.5],
    };
    const [h] = reverb({ ...room, rt60: 100, tailSeconds: 0.1 });
    const [floor, ceiling] = [5, Math.hypot(4, 7)];
    const arrival = (meters) => Math.round(((meters - 4) / 343) * RATE);
    const arrivals = [...h.keys()].filter((n) => h[n] !== 0);
    expect(arrivals.slice(0, 3)).toEqual([floor, ceiling, Math.hypot(4, 10)].map(arrival));
    expect(h[arrivals[1]] / h[arrivals[0]]).toBeCloseTo(floor / ceiling, 2);
  });

  it('shortens the treble with damping, and not the middle', () => {
    const times = (damping) => {
      const [h] = reverb({ damping, rt60: 2 });
      return [707, 6000].map((hz) => decayTime(band(h, hz, RATE), RATE) / 2);
    };
    for (const time of [...times(0), times(1)[0]]) expect(Math.abs(time - 1)).toBeLessThan(0.07);
    expect(times(1)[1]).toBeLessThan(0.5);
  });

  it.each([2, 4, 6, 8])('gives %i decorrelated channels with their own onsets', (channels) => {
    const outputs = reverb({ channels, tailSeconds: 0.6 });
    expect(new Set(outputs.map((h) => h.findIndex((v) => v !== 0))).size).toBeGreaterThan(
      channels / 2,
    );
    outputs.forEach((p, i) => {
      for (const q of outputs.slice(0, i)) {
        let most = 0;
        for (let lag = -48; lag <= 48; lag++) {
          let sum = 0;
          for (let n = 48; n < p.length - 48; n++) sum += p[n] * q[n + lag];
          most = Math.max(most, Math.abs(sum));
        }
        expect(most / Math.sqrt(energy(p) * energy(q))).toBeLessThan(0.2);
      }
    });
  });

  it('is quieter, duller and wetter further off', () => {
    const measure = (distance, mix) => {
      const [h] = reverb({ distance, mix, rt60: 0.4 });
      return [100, 10_000].map((hz) => db(magnitudeAt(h, (2 * Math.PI * hz) / RATE)));
    };
    const [dry, wet] = [0, 1].map((mix) => measure(10, mix).map((v, k) => v - measure(1, mix)[k]));
    expect(dry[0]).toBeCloseTo(-20, 1);
    expect(wet[0]).toBeCloseTo(-10, 1);
    expect(dry[1] - dry[0]).toBeLessThan(-5);
    expect(wet[1] - wet[0]).toBeLessThan(-5);
  });

  it('keeps the dry channels apart, and gives a mono one to all', () => {
    const [left, right] = [noise(500, 1), noise(500, 2)];
    const options = { mix: 0, channels: 3, tailSeconds: 0 };
    const wide = effect({ sampleRate: RATE, channels: [left, right] }, 'reverb', options);
    expect(wide.channels.map(rms)).toEqual([rms(left), rms(right), 0]);
    for (const y of effect(mono(left), 'reverb', options).channels)
      expect(snr(left, y)).toBe(Infinity);
  });

  it('has an oscillatory allpass: flat, with echoes on a damped sinusoid', () => {
    const allpass = new OscillatoryAllpass(10, RATE);
    allpass.set(2);
    allpass.reset();
    const h = impulse(2000);
    allpass.process(h, h.length);
    for (const omega of [0, 0.08, 1, 3]) expect(magnitudeAt(h, omega)).toBeCloseTo(1, 9);
    for (let m = 1; m < 20; m++) expect(h[10 * m + 40] / h[10 * m]).toBeCloseTo(-(0.85 ** 4), 9);
    const [[plain], [oscillating]] = [reverb({}), reverb({ oscillatory: true })];
    expect(snr(plain, oscillating)).toBeLessThan(10);
    expect(decayTime(band(oscillating, 707, RATE), RATE)).toBeCloseTo(1.5, 1);
  });
});
