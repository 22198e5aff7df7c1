import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createVocoder } from '../../../workflows/vocoder/vocoder.js';
import { processorContract, runInBlocks } from '../../support/contract.js';
import { middle, multiples, shareAt } from '../../support/partials.js';
import { db, lfilter, peak, random, rms, snr } from '../../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../../support/vowels.js';

const RATE = 16000;
const FORMAT = { sampleRate: RATE, channelCount: 1 };
const LIVE = { lookAheadMs: 0, minHz: 75 };
const response = vowelResponse(VOWELS.a);
const swoop = (seconds) => 75 * 2 ** (1.2 + 1.2 * Math.sin(9 * seconds));

processorContract('the vocoder', () => createVocoder({ ...FORMAT, channelCount: 2 }), {
  neutral: () => createVocoder(FORMAT, { excitation: 'residual' }),
  neutralSnrDb: 280,
});
processorContract('the stretching vocoder', () => createVocoder(FORMAT, { stretch: 1.37 }));
processorContract('the live drone', () => createVocoder(FORMAT, { f0: [90, 120], ...LIVE }));

// The contract's noise is never voiced.
describe('on a voice', () => {
  const input = [voice(swoop, response, 0.7)];
  it.each([
    { excitation: 'pulse', ...LIVE },
    { pitch: -9, ...LIVE },
    { pitch: 4, formant: 2, stretch: 0.31 },
    { excitation: 'pulse', stretch: 3.3, ...LIVE },
  ])('%o gives one result for all block sizes, and after a reset', (options) => {
    const vocoder = createVocoder(FORMAT, options);
    const [whole] = runInBlocks(vocoder, input, () => 20000);
    const next = random(5);
    for (const nextSize of [() => 1, () => Math.floor(300 * next())]) {
      vocoder.reset();
      expect(snr(whole, runInBlocks(vocoder, input, nextSize)[0])).toBe(Infinity);
    }
  });
});

it('makes no burst at any rate and with any settings', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const moving = (values) =>
    fc.oneof(
      values,
      fc.tuple(values, values).map((ends) => ends.map((value, i) => ({ time: i / 8, value }))),
    );
  const note = fc.record({
    time: between(0, 0.1),
    duration: between(0.01, 1),
    frequencyHz: between(20, 400),
  });
  const settings = fc.record({
    excitation: fc.constantFrom('residual', 'pulse'),
    pitch: moving(between(-36, 36)),
    formant: moving(between(-24, 24)),
    formantFollow: fc.constantFrom(0, 0.5),
    stretch: moving(fc.constantFrom(0.1, 0.77, 1, 1.5, 10)),
    melody: fc.oneof(fc.constant(undefined), fc.array(note, { minLength: 1, maxLength: 3 })),
    scale: fc.constantFrom(undefined, 'C G'),
    minHz: between(20, 400),
    lookAheadMs: fc.constantFrom(0, 7, 100),
    bands: fc.constantFrom(undefined, 2, 128),
  });
  const property = fc.property(
    fc.constantFrom(1000, 8000, 11025, 25000),
    settings,
    (rate, options) => {
      const pitch = (seconds) => options.minHz * (1 + 0.1 * Math.sin(40 * seconds));
      const input = voice(pitch, (hz) => (hz < 1000 ? 1 : 0), 0.15, rate);
      const vocoder = createVocoder(
        { sampleRate: rate, channelCount: 1 },
        { ...options, onWarning() {} },
      );
      const [result] = runInBlocks(vocoder, [input], () => 5000);
      const { latency } = vocoder;
      const length = vocoder.outputLength(input.length);
      expect(result.length).toBeGreaterThanOrEqual(latency + length);
      // One pulse holds the energy of its whole period, which may be longer than a shortened sound.
      const span = Math.max(length, rate / 20);
      const kept = result.subarray(latency, latency + length);
      expect(rms(kept) * Math.sqrt(length / span)).toBeLessThan(3 * rms(input));
      expect(peak(result)).toBeLessThan(8 * peak(input));
      vocoder.reset();
      expect(snr(result, runInBlocks(vocoder, [input], () => 37)[0])).toBe(Infinity);
    },
  );
  fc.assert(property, { seed: 1, endOnFailure: true, numRuns: 25 });
});

it('keeps the latency of live use', () => {
  const format = { sampleRate: 48000, channelCount: 2 };
  expect(createVocoder(format, { pitch: 2, ...LIVE }).latency).toBeLessThanOrEqual(2319);
  expect(createVocoder(format, { f0: 100, ...LIVE }).latency).toBeLessThanOrEqual(1602);
});

describe('set', () => {
  const input = voice(125, (hz) => (hz < 3000 ? response(hz) : 0), 1.2);

  /** Runs in blocks of 128, with the controls changed after 0.3 s. */
  function change(options, controls) {
    const vocoder = createVocoder(FORMAT, { ...options, ...LIVE });
    let blocks = 0;
    const [result] = runInBlocks(vocoder, [input], () => {
      if (blocks++ === 38) vocoder.set(controls);
      return 128;
    });
    return result.subarray(vocoder.latency, vocoder.latency + input.length);
  }

  it.each([
    [{ excitation: 'residual' }, { formant: 3 }, 125],
    [{ excitation: 'residual' }, { pitch: 12 }, 250],
    [{ pitch: 5 }, { pitch: 0 }, 125],
    [{ excitation: 'pulse', formant: 2 }, { pitch: -12 }, 62.5],
    [{ f0: [100, 150] }, { f0: 170 }, 170],
    [{ f0: 100 }, { mix: 0 }, 125],
  ])('takes %o to %o without a click or a gap', (options, controls, hz) => {
    const result = change(options, controls);
    expect(shareAt(middle(result.subarray(8000)), multiples(hz, 0, 4000), RATE)).toBeCloseTo(1, 1);
    // The voice has nothing near 8 kHz, but a click would.
    const top = lfilter([1, -8, 28, -56, 70, -56, 28, -8, 1], [1], result).subarray(3000, 8000);
    expect(db(peak(top) / 256 / peak(input))).toBeLessThan(-55);
    for (let at = 3000; at < 8000; at += 256) {
      expect(Math.abs(db(rms(result.subarray(at, at + 512)) / rms(input)))).toBeLessThan(4);
    }
  });

  it('arrives exactly, and keeps the controls that it is not given', () => {
    const result = change({ excitation: 'residual', formant: 4 }, { formant: 0, mix: undefined });
    expect(snr(input.subarray(8000), result.subarray(8000))).toBeGreaterThan(280);
  });

  it('applies at once before the first block', () => {
    const vocoder = createVocoder(FORMAT, { pitch: 1, formant: 2 });
    vocoder.set({ pitch: -3 });
    const expected = createVocoder(FORMAT, { pitch: -3, formant: 2 });
    const run = (processor) => runInBlocks(processor, [input], () => 5000)[0];
    expect(snr(run(expected), run(vocoder))).toBe(Infinity);
  });

  it('refuses what cannot change or cannot work', () => {
    const vocoder = createVocoder(FORMAT, { excitation: 'noise' });
    expect(() => vocoder.set({ stretch: 2 })).toThrow(/no option "stretch"/);
    expect(() => vocoder.set({ formant: Number.NaN })).toThrow(/`formant` must be/);
    expect(() => vocoder.set({ pitch: 1 })).toThrow(/whisper has no pitch/);
    expect(() => vocoder.set({ formant: 1 })).not.toThrow();
  });
});
