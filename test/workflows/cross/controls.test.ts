// Each option's effect at a middle value, as a number, as a contour and through `set`.
import { createCrossSynthesizer } from 'specenv';
import { describe, expect, it } from 'vitest';
import { runInBlocks } from '../../support/contract.js';
import { lfilter, noise, snr } from '../../support/signals.js';
import { bandDb, cross, during, METHODS, RATE, resonant, shareDb, white } from './sounds.js';

const FORMAT = { sampleRate: RATE, channelCount: 1 };
const tilted = lfilter([0.03], [1, -0.9], noise(RATE, 1));
const vowel = resonant(1000, 1);
const tiltDb = (samples) => bandDb(samples, 300, 900) - bandDb(samples, 6000, 6600);

describe.each(METHODS)('with %j', (options) => {
  it.each([0.3, 0.7])("takes out %f of the carrier's tilt, in dB", (flatten) => {
    const left = tiltDb(cross(white, tilted, { ...options, flatten })) - tiltDb(white);
    expect(Math.abs(left / tiltDb(tilted) - (1 - flatten))).toBeLessThan(0.15);
  });

  it.each([0.4, 1.5])("applies %f of the modulator's tilt, in dB", (depth) => {
    const applied = tiltDb(cross(tilted, white, { ...options, depth })) / tiltDb(tilted);
    expect(Math.abs(applied - depth)).toBeLessThan(0.1);
  });

  it('raises a faint band only if it is above floorDb', () => {
    const carrier = lfilter([1, 4, 6, 4, 1], [1], white).map(
      (x, n) => x + 0.3 * white[RATE - 1 - n],
    );
    const top = (floorDb) => shareDb(cross(white, carrier, { ...options, floorDb }), 7000, 8000);
    expect(top(-45)).toBeGreaterThan(-11);
    expect(top(-20)).toBeLessThan(top(-45) - 4);
    expect(top(-10)).toBeLessThan(top(-20) - 4);
  });

  it('mixes in the carrier as it was', () => {
    const wet = cross(vowel, white, options);
    const mixed = cross(vowel, white, { ...options, mix: 0.3 });
    expect(
      snr(
        wet.map((x, n) => 0.3 * x + 0.7 * white[n]),
        mixed,
      ),
    ).toBeGreaterThan(200);
  });

  describe.each([
    ['flatten', 1, 0.4],
    ['depth', 1, 0.5],
    ['formant', 0, 5],
    ['warp', 0, -0.2],
    ['mix', 1, 0.4],
    ['noiseDb', -120, -10],
    ['gateDb', -120, 0],
  ])('%s', (name, before, after) => {
    const inputs = [vowel, tilted].map((samples) => during(samples, 0, 0.5));
    const steady = (value) => cross(...inputs, { ...options, [name]: value });

    it('changes through set', () => {
      const synthesizer = createCrossSynthesizer(FORMAT, { ...options, [name]: before });
      let blocks = 0;
      const [output] = runInBlocks(synthesizer, inputs, () => {
        if (++blocks === 3) synthesizer.set({ [name]: after });
        return 1000;
      });
      const late = (samples) => during(samples, 0.35, 0.45);
      const result = late(output.subarray(synthesizer.latency));
      // The floor under added noise is fixed at the start for estimated envelopes.
      expect(snr(late(steady(after)), result)).toBeGreaterThan(name === 'noiseDb' ? 30 : 60);
      expect(snr(late(steady(before)), result)).toBeLessThan(20);
    });

    if (name.endsWith('Db')) return;
    it('follows a contour, on time', () => {
      const result = steady([
        { time: 0.24, value: before },
        { time: 0.26, value: after },
      ]);
      const against = (value, from, to) =>
        snr(during(steady(value), from, to), during(result, from, to));
      expect(against(before, 0, 0.21)).toBeGreaterThan(100);
      expect(against(after, 0.29, 0.5)).toBeGreaterThan(40);
    });
  });
});

it('lets set take the place of a contour', () => {
  const moving = [{ time: 0, value: 0.2 }];
  const synthesizer = createCrossSynthesizer(FORMAT, { depth: moving, mix: moving });
  synthesizer.set({ depth: 1, mix: 1 });
  const [output] = runInBlocks(synthesizer, [vowel, white], () => RATE);
  expect(snr(cross(vowel, white), output.subarray(synthesizer.latency))).toBe(Infinity);
});

it('takes filter-bank as the name of the default, live too', () => {
  for (const options of [{}, { live: true }, { bands: 12 }]) {
    const named = cross(vowel, white, { ...options, method: 'filter-bank' });
    expect(snr(cross(vowel, white, options), named)).toBe(Infinity);
  }
  expect(() => cross(vowel, white, { method: 'filter-bank', order: 8 })).toThrow(/`bands`/);
});

it('honours an option, or says that it is not used', () => {
  const short = vowel.subarray(0, 1500);
  for (const options of [{}, { method: 'lpc' }]) {
    const warnings = [];
    cross(short, white, { ...options, regularization: 0.01 }, warnings);
    expect(warnings).toEqual([expect.stringMatching(/`regularization` is not used/)]);
  }
  const [loose, stiff] = [1e-5, 0.1].map((regularization) =>
    cross(short, white, { method: 'discrete-cepstrum', regularization }),
  );
  expect(snr(loose, stiff)).toBeLessThan(20);

  const messages = [];
  for (const channel of [1, 2]) {
    createCrossSynthesizer(FORMAT, { channel, onWarning: ({ message }) => messages.push(message) });
  }
  expect(messages).toEqual([expect.stringMatching(/`channel` is not used/)]);
  expect(() => createCrossSynthesizer(FORMAT, { rate: 8000 })).toThrow(/`rate` cannot be 8000/);
});
