// Sound as people record it: with offsets, room noise, dark carriers, drums and other rates.
import { createCrossSynthesizer, crossSynthesize } from 'specenv';
import { describe, expect, it } from 'vitest';
import { runInBlocks } from '../../support/contract.js';
import { lfilter, mono, noise, peak, sine, snr } from '../../support/signals.js';
import { bandDb, buzz, cross, during, levelDb, METHODS, RATE, resonant, white } from './sounds.js';

const plus = (a, b) => a.map((x, n) => x + (typeof b === 'number' ? b : b[n]));
/** A vowel between two pauses, from 0.4 to 0.7 s. */
const word = resonant(600, 1)
  .fill(0, 0, 0.4 * RATE)
  .fill(0, 0.7 * RATE);
const room = noise(RATE, 2, 1e-4);
const bright = buzz(100, 100, 7900);
const dark = buzz(100, 100, 1500);
const hiss = plus(
  lfilter([1, -3, 3, -1], [1], noise(RATE / 2, 3, 0.02)),
  noise(RATE / 2, 4, 0.003),
);

describe.each(METHODS)('with %j', (options) => {
  it.each([
    ['an offset', 0.01],
    ['a rumble', sine(RATE, 3, RATE, 0.01)],
  ])('%s in the modulator does not play the carrier', (_name, inaudible) => {
    const result = cross(plus(plus(word, room), inaudible), bright, options);
    expect(levelDb(result, 0.1, 0.35)).toBeLessThan(-77);
    expect(levelDb(result, 0.95, 1)).toBeLessThan(-77);
  });

  it("an offset in the carrier does not fill the carrier's rests", () => {
    const carrier = plus(bright.slice().fill(0, 0, RATE / 2), 0.01);
    const result = cross(white, carrier, options);
    expect(levelDb(result, 0.15, 0.45)).toBeLessThan(-100);
    expect(levelDb(result, 0.55, 1)).toBeCloseTo(-20, -0.3);
  });

  it('keeps a modulator with one channel wired backwards', () => {
    const warnings = [];
    const stereo = { sampleRate: RATE, channels: [word, word.map((x) => -x)] };
    const result = cross(stereo, bright, options, warnings);
    expect(levelDb(result) - levelDb(word)).toBeGreaterThan(-1.5);
    expect(warnings).toEqual([expect.stringMatching(/channel 2 of the modulator/)]);
  });

  it('gates what is under gateDb, and leaves what is over it', () => {
    const noisy = plus(word, noise(RATE, 2, 0.003));
    const [open, gated, low] = [undefined, -44, -56].map((gateDb) =>
      cross(noisy, bright, { ...options, gateDb }),
    );
    expect([peak(during(gated, 0, 0.35)), peak(during(gated, 0.85, 1))]).toEqual([0, 0]);
    expect(snr(during(open, 0.4, 0.74), during(gated, 0.4, 0.74))).toBe(Infinity);
    expect(snr(open, low)).toBe(Infinity);
  });

  it('makes no thump of a hiss on a dark carrier, and says what is lost', () => {
    const warnings = [];
    const result = cross(hiss, dark, options, warnings);
    expect(levelDb(result) - levelDb(hiss)).toBeLessThan(-12);
    expect(warnings).toEqual([expect.stringMatching(/consonants.*`noiseDb`/)]);
  });

  it('keeps the loudness of a vowel on a dark or sparse carrier, with no warning', () => {
    const warnings = [];
    // Estimated envelopes make up only 20 dB, which is too little for the highest.
    const high = options.method ? [] : [buzz(2000, 2000, 6000)];
    for (const carrier of [dark, buzz(800, 800, 7200), ...high]) {
      const change = levelDb(cross(word, carrier, options, warnings)) - levelDb(word);
      expect(Math.abs(change)).toBeLessThan(1.5);
    }
    expect(warnings).toEqual([]);
  });

  it.each([-30, -55])('restores the hiss with noiseDb %i, and keeps the rests', (noiseDb) => {
    const warnings = [];
    const carrier = dark.slice().fill(0, 0.3 * RATE);
    const result = cross(hiss, carrier, { ...options, noiseDb }, warnings);
    const change = bandDb(during(result, 0, 0.3), 4000, 8000) - bandDb(hiss, 4000, 8000);
    expect(Math.abs(change)).toBeLessThan(1.5);
    expect([levelDb(result, 0.4, 0.5) < -120, warnings]).toEqual([true, []]);
  });

  it.each([0, 53, 117])('keeps the silence before a hit at sample 2000 + %i', (late) => {
    const hit = 2000 + late;
    const drum = noise(4000, late + 1, 0.25).map((x, n) =>
      n < hit ? x / 300 : x * Math.exp((-40 * (n - hit)) / RATE),
    );
    const result = cross(drum, buzz(100, 100, 7900, 160).fill(0.5, 0, 1), options);
    const tenMs = (samples, from) => levelDb(samples.subarray(from, from + RATE / 100));
    expect(tenMs(result, hit - RATE / 100) - tenMs(drum, hit)).toBeLessThan(-30);
    expect(tenMs(result, hit) - tenMs(drum, hit)).toBeGreaterThan(-1.5);
  });

  it('opens as gently as a low sound starts, so that a pure carrier does not click', () => {
    const low = sine(4000, 200, RATE, 0.3).fill(0, 0, 2000);
    const result = cross(low, sine(4000, 440, RATE, 0.3), options);
    expect(bandDb(result, 1500, 8000) - levelDb(low)).toBeLessThan(-53);
  });

  it('keeps the loudness of a hiss that depth or formant leaves in the bass', () => {
    expect(levelDb(cross(hiss, dark, { ...options, depth: 0 }))).toBeGreaterThan(
      levelDb(hiss) - 1.5,
    );
    const high = resonant(3200, 1, RATE / 2);
    const lowered = cross(high, dark, { ...options, formant: -24 });
    expect(levelDb(lowered)).toBeGreaterThan(levelDb(high) - 1.5);
  });

  it('gives the result another rate', () => {
    const carrier = mono(noise(24_000, 5, 0.1), 48_000);
    const result = crossSynthesize(mono(word, RATE), carrier, { ...options, rate: 48_000 });
    const [samples] = result.channels;
    expect([result.sampleRate, samples.length]).toEqual([48_000, 48_000]);
    expect(bandDb(samples, 400, 800, 48_000) - bandDb(word, 400, 800)).toBeCloseTo(0, -0.6);
  });
});

it('adds noise at the level asked for, alike in every channel', () => {
  const carrier = { sampleRate: RATE, channels: [dark, dark.map((x) => x / 2)] };
  const options = { noiseDb: -24, flatten: 0, depth: 0, onWarning() {} };
  const [left, right] = crossSynthesize(mono(white, RATE), carrier, options).channels;
  expect(bandDb(left, 4000, 8000) + 3 - bandDb(left, 0, 8000)).toBeCloseTo(-24, 0);
  expect(
    snr(
      left,
      right.map((x) => 2 * x),
    ),
  ).toBeGreaterThan(100);
});

it("carries the carrier's treble on above a modulator from a lower rate", () => {
  const carrier = mono(noise(24_000, 5, 0.1), 48_000);
  const result = cross(white, carrier, { rate: 48_000 });
  expect(bandDb(result, 2000, 3000, 48_000) - bandDb(white, 2000, 3000)).toBeCloseTo(0, -0.3);
  // An octave above 7 kHz, it has fallen by 12 dB.
  expect(bandDb(result, 13_500, 14_500, 48_000) - bandDb(white, 2000, 3000)).toBeCloseTo(-12, -0.6);
});

it('warns of lost consonants when a running synthesizer is flushed', () => {
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  const format = { sampleRate: RATE, channelCount: 1 };
  runInBlocks(createCrossSynthesizer(format, { live: true, onWarning }), [hiss, dark], () => 500);
  expect(warnings).toEqual(['dropped']);
});

it('refuses samples that are too large for its 32 bits, and takes any that a file can hold', () => {
  const times = (gain) => white.subarray(0, 2000).map((x) => gain * x);
  expect(() => cross(times(1e20), white)).toThrow(/too large/);
  expect(levelDb(cross(times(2 ** 31), times(2 ** 31))) - levelDb(times(2 ** 31))).toBeCloseTo(
    0,
    0,
  );
});
