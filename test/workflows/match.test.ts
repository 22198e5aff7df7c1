import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, matchCurve, matchEq } from '../../index.js';
import { db, lfilter, magnitudeAt, mono, noise, peak, rms, snr } from '../support/signals.js';

const RATE = 16000;
const HZ = [200, 400, 800, 1600, 3200, 6400];
const white = noise(8 * RATE, 1, 0.05);
const lowpass = (pole, x) => lfilter([1], [1, -pole], x);
const lowpassDb = (pole, hz, rate = RATE) =>
  -db(magnitudeAt([1, -pole], (2 * Math.PI * hz) / rate));
const spread = (values) => Math.max(...values) - Math.min(...values);
const sound = mono(white, RATE);
const dull = mono(lowpass(0.7, white), RATE);

describe('match EQ', () => {
  it('undoes a known filter, at the same power', () => {
    const [matched] = matchEq(dull, sound, { smoothOctaves: 0.1 }).channels;
    expect(Math.abs(db(rms(matched) / rms(dull.channels[0])))).toBeLessThan(0.02);
    const scale = rms(white) / rms(matched);
    expect(
      snr(
        white,
        matched.map((x) => x * scale),
      ),
    ).toBeGreaterThan(40);
  });

  it('finds the filter from other material at another rate, length and level', () => {
    const reference = mono(lowpass(0.8, noise(20 * 22050, 2, 0.001)), 22050);
    const errors = evaluate(matchCurve(sound, reference), HZ).map(
      (level, i) => level - lowpassDb(0.8, HZ[i], 22050),
    );
    expect(spread(errors)).toBeLessThan(0.6);
  });

  it('holds the gain above what a reference at a lower rate can tell', () => {
    const levels = evaluate(matchCurve(sound, mono(noise(80000, 3), 8000)), [1000, 3600, 7900]);
    expect(peak(levels)).toBeLessThan(0.3);
  });

  it('ignores what the reference has outside the band', () => {
    const wide = mono(
      noise(4 * 96000, 6, 0.01).map((x, n) => x + 0.1 * Math.sin(n)),
      96000,
    );
    expect(peak(evaluate(matchCurve(sound, wide), HZ))).toBeLessThan(1);
  });

  it.each([0.5, -1000])('ignores an offset of %d in either sound', (offset) => {
    const raised = ({ channels }) =>
      mono(
        channels[0].map((x) => x + offset),
        RATE,
      );
    const levelsOf = (own, reference) =>
      evaluate(matchCurve(own, reference, { matchLoudness: true }), [20, 30, 60, ...HZ]);
    const expected = levelsOf(sound, dull);
    for (const levels of [levelsOf(sound, raised(dull)), levelsOf(raised(sound), dull)]) {
      expect(peak(levels.map((level, i) => level - expected[i]))).toBeLessThan(1e-6);
    }
  });

  it.each([0, 3, 12])('never boosts by more than %i dB, and still cuts', (maxBoostDb) => {
    const options = { maxBoostDb, maxCutDb: 9, onWarning() {} };
    const curve = matchCurve(mono(lowpass(0.99, white), RATE), sound, options);
    const levels = evaluate(
      curve,
      Array.from({ length: 801 }, (_, i) => 10 * i),
    );
    expect(Math.max(...levels)).toBeCloseTo(maxBoostDb, 9);
    expect(Math.min(...levels)).toBeCloseTo(-9, 9);
  });

  it('says when the cap leaves the result quieter', () => {
    const heard = [];
    const options = { maxBoostDb: 0, onWarning: ({ message }) => heard.push(message) };
    const [matched] = matchEq(mono(lowpass(0.99, white), RATE), sound, options).channels;
    const lossDb = db(rms(lowpass(0.99, white)) / rms(matched));
    expect(Number(/is (.*) dB quieter/.exec(heard[0])[1])).toBeCloseTo(lossDb, 0);
  });

  it('scales the correction by the amount', () => {
    const [half, whole] = [0.5, 1].map((amount) =>
      evaluate(matchCurve(sound, dull, { amount }), HZ),
    );
    expect(spread(half) / spread(whole)).toBeCloseTo(0.5, 6);
    expect(snr(white, matchEq(sound, dull, { amount: 0 }).channels[0])).toBeGreaterThan(120);
  });

  it("takes the reference's loudness when asked", () => {
    const reference = { sampleRate: 22050, channels: [noise(30000, 4, 0.3), noise(30000, 5, 0.3)] };
    const [matched] = matchEq(dull, reference, { matchLoudness: true }).channels;
    expect(Math.abs(db(rms(matched) / 0.3))).toBeLessThan(0.1);
  });

  it('hears channels that cancel, and filters them alike', () => {
    const opposed = { sampleRate: RATE, channels: [white, white.map((x) => -x)] };
    const { channels } = matchEq(opposed, dull, { phase: 'zero' });
    const [expected] = matchEq(sound, dull, { phase: 'zero' }).channels;
    expect(
      snr(
        expected,
        channels[1].map((x) => -x),
      ),
    ).toBeGreaterThan(200);
  });

  it.each(['minimum', 'zero'])(
    'leads an offset round a boost of the bass, at %s phase',
    (phase) => {
      const thin = lfilter([1, -2, 1], [1], white.subarray(0, RATE));
      const options = { maxBoostDb: 40, phase };
      const [plain] = matchEq(mono(thin, RATE), dull, options).channels;
      const [raised] = matchEq(
        mono(
          thin.map((x) => x + 0.01),
          RATE,
        ),
        dull,
        options,
      ).channels;
      expect(
        snr(
          plain,
          raised.map((x) => x - 0.01),
        ),
      ).toBeGreaterThan(40);
    },
  );

  it('never bursts, whatever the options', () => {
    const short = white.subarray(0, 3000);
    const sounds = [
      short,
      lowpass(0.995, short),
      lfilter([1, -2, 1], [1], short).map((x) => x + 0.02),
      short.map((_, n) => 0.3 * Math.sin(0.4 * n)),
    ];
    const anySound = fc.tuple(fc.constantFrom(...sounds), fc.constantFrom(8000, 16000));
    const within = (min, max) =>
      fc.integer({ min: 0, max: 20 }).map((n) => min + (n / 20) * (max - min));
    const options = fc.record({
      amount: within(0, 1),
      maxBoostDb: within(0, 120),
      maxCutDb: within(0, 120),
      smoothOctaves: within(0.02, 4),
      matchLoudness: fc.boolean(),
      phase: fc.constantFrom('minimum', 'zero'),
    });
    const holds = (own, reference, given) => {
      const [matched] = matchEq(mono(...own), mono(...reference), {
        ...given,
        onWarning() {},
      }).channels;
      const level = Math.max(rms(own[0]), given.matchLoudness ? rms(reference[0]) : 0);
      expect(matched).toHaveLength(short.length);
      expect(db(rms(matched) / level)).toBeLessThan(3);
    };
    fc.assert(fc.property(anySound, anySound, options, holds), {
      seed: 7,
      numRuns: 20,
    });
  });

  it('refuses silence, and says whose', () => {
    const silence = mono(new Float64Array(100), RATE);
    expect(() => matchEq(silence, sound)).toThrow(/the sound is silent/);
    expect(() => matchEq(sound, silence)).toThrow(/the reference is silent/);
    const constant = mono(new Float64Array(9000).fill(0.3), RATE);
    expect(() => matchEq(sound, constant)).toThrow(/the reference is silent or constant/);
  });
});
