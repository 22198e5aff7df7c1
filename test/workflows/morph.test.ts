import { describe, expect, it } from 'vitest';
import { createMorph, morph } from '../../index.js';
import { processorContract, runInBlocks } from '../support/contract.js';
import {
  db,
  impulse,
  magnitudeAt,
  mono,
  noise,
  peak,
  random,
  rms,
  snr,
} from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const RATE = 16000;
const PITCH = 125;
const format = { sampleRate: RATE, channelCount: 2 };
const [a, e] = [VOWELS.a, VOWELS.e].map((formants) => vowelResponse(formants));
const first = mono(voice(PITCH, a, 1), RATE);
const second = mono(
  voice(100, e, 0.4, 22050).map((x) => x / 10),
  22050,
);
const [own] = first.channels;
const HARMONICS = Array.from({ length: 34 }, (_, k) => PITCH * (k + 2));

/** The rms distance in dB of the harmonics from an envelope, whatever the level. */
function distance(samples, seconds, response) {
  const part = samples.subarray(seconds * RATE).subarray(0, (4 * RATE) / PITCH);
  const errors = HARMONICS.map((hz) =>
    db(magnitudeAt(part, (2 * Math.PI * hz) / RATE) / response(hz)),
  );
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  return rms(errors.map((error) => error - mean));
}
const levelAt = (samples, seconds) => rms(samples.subarray(seconds * RATE).subarray(0, 512));

processorContract(
  'a morph',
  () => createMorph(format, { amount: [0.2, 1], amountTimes: [0, 0.2], interpolation: 'lsf' }),
  {
    neutral: () => createMorph(format, { amount: 0 }),
    neutralSnrDb: 200,
  },
);

describe('morph', () => {
  it.each([0.5, 1])(
    'puts the harmonics on the envelope at %f, in dB, at the same loudness',
    (amount) => {
      const [result] = morph(first, second, { amount }).channels;
      expect(result).toHaveLength(RATE);
      for (const at of [0.15, 0.55]) {
        expect(distance(result, at, (hz) => a(hz) ** (1 - amount) * e(hz) ** amount)).toBeLessThan(
          0.5,
        );
        expect(Math.abs(db(levelAt(result, at) / levelAt(own, at)))).toBeLessThan(0.2);
      }
    },
  );

  it.each(['auto', 'lpc'] as const)('glides the formants of %s envelopes by LSF', (method) => {
    const halfWay = vowelResponse(VOWELS.a.map((hz, i) => (hz + VOWELS.e[i]) / 2));
    const [glided, faded] = (['lsf', 'db'] as const).map((interpolation) =>
      distance(morph(first, second, { method, interpolation }).channels[0], 0.15, halfWay),
    );
    expect(glided).toBeLessThan(2);
    expect(faded).toBeGreaterThan(2 * glided);
  });

  it('spreads a moving amount over the first sound', () => {
    const [result] = morph(first, second, { amount: [0, 0, 1, 1] }).channels;
    expect(snr(own.subarray(0, 5000), result.subarray(0, 5000))).toBeGreaterThan(200);
    expect(distance(result, 0.68, e)).toBeLessThan(0.5);
    expect(() => createMorph(format, { amount: [0, 1] })).toThrow(/needs `amountTimes`/);
  });

  it('morphs the loudness when asked', () => {
    const [result] = morph(first, second, { followLoudness: true }).channels;
    const expected = (rms(own) + rms(second.channels[0])) / 2;
    expect(Math.abs(db(levelAt(result, 0.15) / expected))).toBeLessThan(0.3);
  });

  it('raises no harmonic by more than the cap', () => {
    const [result] = morph(first, mono(noise(RATE, 1, 0.1), RATE), {
      amount: 1,
      maxBoostDb: 20,
    }).channels;
    const [after, before] = [result, own].map((samples) => samples.subarray(4000, 4000 + 4096));
    const boosts = HARMONICS.map((hz) => (2 * Math.PI * hz) / RATE).map((omega) =>
      db(magnitudeAt(after, omega) / magnitudeAt(before, omega)),
    );
    expect(Math.abs(Math.max(...boosts) - 20)).toBeLessThan(1);
  });

  it('holds the last envelope while the second sound pauses', () => {
    const fading = voice(100, e, 1).map((x, n) => x * Math.min(1, Math.exp((4000 - n) / 400)));
    const floor = noise(RATE, 1, 1e-5);
    const paused = mono(
      fading.map((x, n) => x + floor[n]),
      RATE,
    );
    expect(distance(morph(first, paused, { amount: 1 }).channels[0], 0.8, e)).toBeLessThan(2);
  });

  it('leaves the sound alone, and says so, if the second is silent', () => {
    const heard = [];
    const result = morph(first, mono(new Float64Array(500), RATE), {
      onWarning: (w) => heard.push(w.message),
    });
    expect(snr(own, result.channels[0])).toBeGreaterThan(200);
    expect(heard).toEqual([expect.stringMatching(/second sound is silent/)]);
    expect(() => morph(first, mono(new Float64Array(0), RATE))).toThrow(/second sound/);
  });

  it('takes a new amount while it runs', () => {
    const running = createMorph({ ...format, channelCount: 1 }, { amount: 0 });
    let blocks = 0;
    const [result] = runInBlocks(running, [voice(100, e, 1), own], () => {
      if (blocks++ === 8) running.set({ amount: 1 });
      return 1000;
    });
    expect(distance(result, 0.3, a)).toBeLessThan(0.01);
    expect(distance(result, 0.7, e)).toBeLessThan(0.5);
    expect(() => running.set({ amount: 2 })).toThrow(/`amount` must be/);
  });

  it('follows a contour of amounts, in seconds', () => {
    const amount = [
      { time: 0.3, value: 0 },
      { time: 0.5, value: 1 },
    ];
    const [result] = morph(first, second, { amount, method: 'lpc' }).channels;
    const listed = morph(first, second, { amount: [0, 1], amountTimes: [0.3, 0.5], method: 'lpc' });
    expect(result).toEqual(listed.channels[0]);
    expect(snr(own.subarray(0, 4400), result.subarray(0, 4400))).toBeGreaterThan(200);
    expect(distance(result, 0.68, e)).toBeLessThan(2);
    expect(() => morph(first, second, { amount, amountTimes: [0, 1] })).toThrow(/times of its own/);
  });

  it('spreads a sudden change over some milliseconds, however short the hop', () => {
    const step = [0, 1].map((value) => ({ time: 0.05, value }));
    const short = mono(own.subarray(0, 1200), RATE);
    const [sudden, whole] = [step, 1].map((amount) => {
      const [result] = morph(short, second, { amount, method: 'lpc', hop: 8 }).channels;
      return rms(result.map((x, n) => x - own[n]).subarray(800, 816));
    });
    expect(sudden / whole).toBeGreaterThan(0.02);
    // A filter that switched at once would give 1.
    expect(sudden / whole).toBeLessThan(0.6);
  });

  it('slides a peak by transport', () => {
    const bump = (centre) => (hz) => Math.exp(-(((hz - centre) / 400) ** 2)) + 0.01;
    const [low, high] = [1000, 3000].map((hz) => mono(voice(PITCH, bump(hz), 0.4), RATE));
    const [result] = morph(low, high, { interpolation: 'transport', maxBoostDb: 60 }).channels;
    const level = (hz) => db(magnitudeAt(result.subarray(2400, 3424), (2 * Math.PI * hz) / RATE));
    expect(level(2000) - Math.max(level(1000), level(3000))).toBeGreaterThan(25);
  });

  it.each(['auto', 'lpc'] as const)(
    'is the same with an offset in either sound, by %s',
    (method) => {
      const [x, y] = [own.subarray(0, 6000), voice(100, e, 0.4)];
      const run = (first, second) =>
        morph(
          mono(
            x.map((v) => v + first),
            RATE,
          ),
          mono(
            y.map((v) => v + second),
            RATE,
          ),
          { method },
        )
          .channels[0].subarray(0, 5000)
          .map((v) => v - first);
      expect(snr(run(0, 0), run(0.3, -0.4))).toBeGreaterThan(60);
    },
  );

  it('morphs channels that would cancel as it morphs one', () => {
    const [x, y] = [own.subarray(0, 8000), voice(100, e, 0.5)];
    const opposed = (samples) => ({
      sampleRate: RATE,
      channels: [samples, samples.map((v) => -v)],
    });
    const heard = [];
    const onWarning = (warning) => heard.push(warning.message);
    const { channels } = morph(opposed(x), opposed(y), { amount: 1, onWarning });
    for (const samples of channels) expect(distance(samples, 0.3, e)).toBeLessThan(0.5);
    expect(heard).toEqual(
      [/first sound would cancel/, /second sound would cancel/].map((text) =>
        expect.stringMatching(text),
      ),
    );
  });

  it('makes no burst, whatever the analysis sees or misses', () => {
    const hiss = noise(4000, 4, 0.03);
    // Vowels and hisses take turns, so a filter that is made for the one is far too loud for the other.
    const speech = own
      .slice(0, 4000)
      .map((x, n) => (Math.floor((n + 350) / 700) % 2 ? hiss[n] : x));
    const bright = mono(noise(1000, 5, 0.1), RATE);
    const next = random(7);
    const pick = (...values) => values[Math.floor(next() * values.length)];
    for (let round = 0; round < 24; round++) {
      const options = {
        amount: 1,
        method: pick('lpc', 'cepstrum', 'curve'),
        interpolation: pick('db', 'lsf', 'transport'),
        hop: [12, 1400, 2800, 700, 100, 300][round % 6],
        frameSize: pick(32, 128, 512),
        order: pick(8, 24),
        window: pick('hann', 'rectangular'),
        maxBoostDb: pick(40, 100),
        channel: pick(undefined, 1),
      };
      const channels = round % 4 === 1 ? [own.subarray(0, 4000), hiss] : [speech];
      const result = morph({ sampleRate: RATE, channels }, bright, options).channels;
      const most = (list, measure) => Math.max(...list.map(measure));
      expect(most(result, peak) / most(channels, peak), JSON.stringify(options)).toBeLessThan(3);
      expect(most(result, rms) / most(channels, rms), JSON.stringify(options)).toBeLessThan(1.5);
    }
  });

  it('follows the loudness of what a long hop leaves unanalysed', () => {
    const late = own.map((x, n) => (n % 4000 > 300 && n % 4000 < 3700 ? x : x / 1000));
    const options = { amount: 1, method: 'lpc', hop: 4000, followLoudness: true } as const;
    expect(rms(morph(mono(late, RATE), first, options).channels[0]) / rms(own)).toBeLessThan(1.2);
  });

  it.each(['db', 'lsf', 'transport'] as const)(
    'makes no burst of silence, clicks or noise, by %s',
    (interpolation) => {
      const drum = noise(4000, 2).map((x, n) =>
        n < 1000 ? 0 : 0.3 * x * Math.exp((1000 - n) / 200),
      );
      const sounds = [
        new Float64Array(4000),
        impulse(4000, 2000),
        drum,
        own.subarray(0, 4000),
        new Float64Array(4000).fill(0.5),
      ];
      for (const x of sounds) {
        for (const y of sounds) {
          const options = { amount: 0.9, interpolation, onWarning() {} };
          const [result] = morph(mono(x, RATE), mono(y, RATE), options).channels;
          expect(rms(result)).toBeLessThanOrEqual(1.5 * rms(x));
          expect(peak(result)).toBeLessThanOrEqual(4 * peak(x));
        }
      }
    },
  );
});
