// The single-pitch path on sound as it is really recorded.
import { describe, expect, it } from 'vitest';
import { KERNELS } from '../../../src/kernels/compiled/grains.js';
import { vocode } from '../../../workflows/vocoder/vocoder.js';
import { levelsAt, middle, multiples, repetition, shareAt } from '../../support/partials.js';
import { db, noise, peak, rms, sine, snr } from '../../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../../support/vowels.js';

const RATE = 16000;
const vowel = voice(160, vowelResponse(VOWELS.e), 0.4);
const runAll = (channels, options) =>
  vocode({ sampleRate: RATE, channels }, { onWarning() {}, ...options }).channels;
const run = (samples, options) => runAll([samples], options)[0];
const plus = (a, b) => a.map((value, n) => value + (b[n] ?? 0));
const correlation = (a, b) =>
  a.reduce((sum, value, n) => sum + value * b[n], 0) / (a.length * rms(a) * rms(b));

/** The vowel, between two pauses of 0.3 s. */
const phrase = new Float64Array(16000);
phrase.set(vowel, 4800);

describe.each(['residual', 'pulse'])('%s excitation', (excitation) => {
  it.each([-0.7, 0, 0.5])('keeps stretched noise correlated by %d', (likeness) => {
    const left = noise(8000, 1, 0.1);
    const own = noise(8000, 2, 0.1 * Math.sqrt(1 - likeness ** 2));
    const right = own.map((value, n) => value + likeness * left[n]);
    const result = runAll([left, right], { excitation, stretch: 1.6 });
    // Made noise passes through each channel's own envelope, whose phases differ a little.
    const slack = excitation === 'pulse' ? 0.1 : 0.03;
    expect(Math.abs(correlation(...result) - likeness)).toBeLessThan(slack);
    for (const samples of result) expect(Math.abs(db(rms(samples) / 0.1))).toBeLessThan(0.5);
  });

  it.each([
    [220, 7],
    [220, 19],
    [1568, 12],
  ])('keeps the level of a sine of %d Hz that is raised by %d', (hz, pitch) => {
    const input = plus(sine(4000, hz, RATE, 0.3), noise(4000, 1, 1e-4));
    const result = middle(run(input, { excitation, pitch }));
    expect(Math.abs(db(rms(result) / rms(input)))).toBeLessThan(1);
    expect(shareAt(result, [hz * 2 ** (pitch / 12)], RATE)).toBeGreaterThan(0.95);
  });

  it('shifts a voice whose channels cancel', () => {
    const [left, right] = runAll([vowel, vowel.map((value) => -value)], { excitation, pitch: 3 });
    const partials = multiples(160 * 2 ** (3 / 12), 0, 7000);
    expect(shareAt(middle(left), partials, RATE)).toBeGreaterThan(0.98);
    expect(Math.abs(db(rms(middle(right)) / rms(vowel)))).toBeLessThan(0.5);
  });
});

it('does not raise the breath of a sound with few partials along with them', () => {
  const input = plus(sine(4000, 880, RATE, 0.3), noise(4000, 1, 0.03));
  const result = middle(run(input, { excitation: 'pulse', pitch: 12 }));
  expect(repetition(result, Math.round((11 * RATE) / 1760))).toBeGreaterThan(0.9);
});

it.each([0.5, 1.5, 6])('plays an attack once and on time, at a stretch of %d', (stretch) => {
  const hit = noise(400, 3, 0.2).map((value, n) => value * Math.exp(-n / 40));
  const input = noise(6000, 4, 1e-4);
  for (const at of [2000, 4048]) input.set(hit, at);
  const result = run(input, { excitation: 'residual', stretch });
  for (const at of [2000 * stretch, 4048 * stretch]) {
    expect(snr(hit.subarray(0, 80), result.subarray(at, at + 80))).toBeGreaterThan(200);
    expect(peak(result.subarray(at - 600, at))).toBeLessThan(1e-3);
  }
  expect(rms(result) ** 2 * stretch).toBeLessThan(1.01 * rms(input) ** 2);
});

it("gives a made voice's attack under 10 ms", () => {
  const input = new Float64Array(4000);
  input.set(noise(16, 3, 0.3), 2000);
  const result = run(input, { excitation: 'pulse' });
  expect(rms(result.subarray(1900, 2060)) ** 2 * 160).toBeGreaterThan(
    0.95 * rms(result) ** 2 * 4000,
  );
});

it.each([{ pitch: 5 }, { pitch: -4, formant: 3 }, { formant: -4 }])(
  'lets an offset and a low tone run on under the voice, with %o',
  (options) => {
    const background = sine(phrase.length, 43, RATE, 0.02).map((value) => value + 0.01);
    const result = run(plus(phrase, background), { excitation: 'residual', ...options });
    for (let at = 1000; at < 13000; at += 1000) {
      const [offset, tone] = levelsAt(result.subarray(at, at + 2400), [0, 43], RATE);
      expect(Math.abs(offset - db(2 * 0.01))).toBeLessThan(1);
      expect(Math.abs(tone - db(0.02))).toBeLessThan(1);
    }
  },
);

it.each([
  [{ excitation: 'pulse' }, 50],
  [{ f0: 110 }, 60.1],
  [{ excitation: 'noise' }, 49.9],
])('does not let an offset or hum drive %o', (options, hz) => {
  const hum = sine(phrase.length, hz, RATE, 0.05).map((value) => value + 0.01);
  const result = run(plus(phrase, hum), options);
  expect(db(rms(result.subarray(2400, 4000)) / 0.05)).toBeLessThan(-50);
  expect(Math.abs(db(rms(result.subarray(5600, 10400)) / rms(vowel)))).toBeLessThan(0.5);
});

it('does not take loud rumble for the level of the voice', () => {
  const rumble = sine(vowel.length, 35, RATE, rms(vowel));
  const result = run(plus(vowel, rumble), { excitation: 'residual', pitch: 4, minHz: 75 });
  expect(Math.abs(db(rms(middle(result.map((v, n) => v - rumble[n]))) / rms(vowel)))).toBeLessThan(
    0.4,
  );
});

it.each([
  { excitation: 'residual', pitch: 4, formant: -2, mix: 0.8 },
  { excitation: 'residual', pitch: -5, stretch: 1.3 },
  { excitation: 'pulse', formant: 2 },
])('gives the same with the portable twins as with the kernels, for %o', (options) => {
  const input = plus(noise(6000, 1, 0.003), phrase.subarray(3000));
  const fast = run(input, options);
  const { module } = KERNELS;
  expect(module).toBeInstanceOf(WebAssembly.Module);
  KERNELS.module = null;
  try {
    const difference = snr(fast, run(input, options));
    expect(difference).toBeGreaterThan(100);
    expect(difference).toBeLessThan(200);
  } finally {
    KERNELS.module = module;
  }
});
