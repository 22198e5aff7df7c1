import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createVocoder, vocode } from '../../../workflows/vocoder/vocoder.js';
import { processorContract, runInBlocks } from '../../support/contract.js';
import { middle, multiples, shareAt } from '../../support/partials.js';
import { db, lfilter, mono, peak, random, rms, snr } from '../../support/signals.js';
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
      expect(runInBlocks(vocoder, input, nextSize)[0]).toEqual(whole);
    }
  });
});

it('stays finite and no louder at any rate and with any settings', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const settings = fc.record({
    excitation: fc.constantFrom('residual', 'pulse'),
    pitch: between(-36, 36),
    formant: between(-24, 24),
    stretch: fc.constantFrom(0.1, 0.77, 1, 1.5, 10),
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
      const [result] = vocode(mono(input, rate), options).channels;
      expect(result.length).toBe(Math.round(input.length * options.stretch));
      expect(rms(result)).toBeLessThan(3 * rms(input));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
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
    expect(run(vocoder)).toEqual(run(expected));
  });

  it('refuses what cannot change or cannot work', () => {
    const vocoder = createVocoder(FORMAT, { excitation: 'noise' });
    expect(() => vocoder.set({ stretch: 2 })).toThrow(/no option "stretch"/);
    expect(() => vocoder.set({ formant: Number.NaN })).toThrow(/`formant` must be/);
    expect(() => vocoder.set({ pitch: 1 })).toThrow(/whisper has no pitch/);
    expect(() => vocoder.set({ formant: 1 })).not.toThrow();
  });
});
