import { describe, expect, it } from 'vitest';
import { analyze, convertTrack, drawEnvelope, editTrack, resample } from '../../index.js';
import { distance } from '../../workflows/distance/distance.js';
import { lfilter, mono, noise } from '../support/signals.js';

const RATE = 16000;
const DB = 10 / Math.LN10;
const cepstra = (rows, lambda = 0.42) => ({
  kind: 'cepstrum' as const,
  sampleRate: RATE,
  lambda,
  frames: rows.map((coefficients, m) => ({ time: m / 100, coefficients })),
});
const pole = (a, gain = 1) => ({
  kind: 'lpc' as const,
  sampleRate: RATE,
  frames: [{ time: 0, gain, coefficients: [a] }],
});
function heard(first, second, options = {}) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  return { ...distance(first, second, { ...options, onWarning }), warnings };
}

describe('the distance between tracks', () => {
  it('has the mel-cepstral distortion of their own terms, less c0', () => {
    const first = cepstra([
      [0, 0.3, 0.4, 0],
      [0, 0, 0, 0.1],
    ]);
    const second = cepstra([
      [1, 0, 0, 0],
      [1, 0, 0, 0],
    ]);
    const { frames, mean, order, lambda } = distance(first, second);
    expect([order, lambda]).toEqual([3, 0.42]);
    expect(frames[0].melCepstralDb).toBeCloseTo(DB * Math.SQRT2 * 0.5, 12);
    expect(mean.melCepstralDb).toBeCloseTo(DB * Math.SQRT2 * 0.3, 12);
    expect(distance(first, second, { order: 1 }).mean.melCepstralDb).toBeCloseTo(
      DB * Math.SQRT2 * 0.15,
      12,
    );
  });

  it.each(['lpc', 'lsf', 'cepstrum', 'curve'] as const)(
    'follows the closed forms for a pole, as %s',
    (to) => {
      const [a, gain] = [0.6, 2];
      const track = convertTrack(pole(a, gain), { to });
      // The cepstrum of a pole is aⁿ / n, and its power 1 / (1 − a²).
      let squares = 0;
      for (let n = 1; n < 60; n++) squares += (a ** n / n) ** 2;
      const level = Math.log(gain ** 2);
      const { mean } = distance(track, pole(0), { lambda: 0 });
      expect(mean.melCepstralDb).toBeCloseTo(DB * Math.sqrt(2 * squares), 3);
      expect(mean.logSpectralDb).toBeCloseTo(DB * Math.sqrt(2 * squares + level ** 2), 3);
      expect(mean.itakuraSaito).toBeCloseTo(gain ** 2 / (1 - a * a) - level - 1, 2);
      const shapes = distance(track, pole(0), { ignoreLevel: true });
      expect(shapes.mean.logSpectralDb).toBeCloseTo(DB * Math.sqrt(2 * squares), 3);
      expect(shapes.mean.itakuraSaito).toBeCloseTo(-Math.log(1 - a * a), 3);
      // On a warped axis the pole moves, and a zero joins it at −λ.
      const { lambda } = shapes;
      const moved = (a - lambda) / (1 - a * lambda);
      let warped = 0;
      for (let n = 1; n <= 24; n++) warped += ((moved ** n - (-lambda) ** n) / n) ** 2;
      expect(lambda).toBeCloseTo(0.41, 2);
      expect(shapes.mean.melCepstralDb).toBeCloseTo(DB * Math.sqrt(2 * warped), 2);
    },
  );

  const ramp = (count) =>
    cepstra(Array.from({ length: count }, (_, m) => [0, Math.sin(m / 9), m / 50]));

  it("pairs by time, between the second's frames, and says what it leaves out", () => {
    const line = cepstra([
      [0, 0],
      [0, 0.1],
      [0, 0.2],
    ]);
    const ends = { ...line, frames: [line.frames[0], line.frames[2]] };
    expect(heard(line, ends)).toMatchObject({ mean: { melCepstralDb: 0 }, warnings: [] });
    const { frames, warnings } = heard(ramp(30), ramp(10));
    expect(frames).toHaveLength(10);
    expect(warnings).toEqual([expect.stringMatching(/0 s to 0.29 s .* 0 s to 0.09 s/)]);
    expect(heard(pole(0), ramp(10)).frames).toHaveLength(10);
  });

  it('finds the same envelopes at another pace, with `align`', () => {
    const slow = ramp(30);
    slow.frames = [0, 1, 1, 1, 2, 3, 3, 5].map((m, i) => ({ ...slow.frames[m], time: i / 100 }));
    const { frames } = distance(ramp(6), slow, { align: true });
    const pairs = frames.map(({ time, secondTime }) =>
      [time, secondTime].map((t) => Math.round(100 * t)).join(''),
    );
    expect(pairs.join(' ')).toBe('00 11 12 13 24 35 36 47 57');
    expect(frames.filter((frame) => frame.melCepstralDb > 0)).toHaveLength(1);
  });

  it('aligns takes that pause differently', () => {
    const [a, b, pause] = [
      [0, 1],
      [0, -1],
      [-12, 0],
    ];
    const { frames } = distance(cepstra([a, pause, b]), cepstra([pause, a, b]), { align: true });
    expect(frames.map((frame) => frame.melCepstralDb)).toEqual([0, 0]);
  });

  it('leaves silence out of the mean, and warns where only one is silent', () => {
    const levels = (...list) =>
      cepstra(list.map((levelDb) => [levelDb / (2 * DB), levelDb < 0 ? 1 : 0]));
    const flat = (...list) => cepstra(list.map((levelDb) => [levelDb / (2 * DB), 0]));
    const [first, second] = [levels(0, -50, -80), flat(0, -50, -80)];
    const silent = (options) => heard(first, second, options).frames.map((frame) => frame.silent);
    expect(silent({})).toEqual([false, false, true]);
    expect(silent({ silenceDb: 40 })).toEqual([false, true, true]);
    expect(heard(first, second).mean.melCepstralDb).toBeCloseTo(DB / Math.SQRT2, 9);
    expect(heard(first, second).warnings).toEqual([]);
    expect(heard(flat(0, 0, 0), flat(0, -200, 0)).warnings).toEqual([
      expect.stringMatching(/1 of 3 frames, from 0.01 s/),
    ]);
    expect(() => distance(flat(0, -200), flat(-200, 0))).toThrow(/never sound at the same time/);
    expect(() => distance(first, flat(-200, -200))).toThrow(/the second: it is silent/);
  });

  it('compares the band that both have, or a narrower one', () => {
    const points = [
      [0, 0],
      [2000, 0],
      [8000, -30],
      [8001, 20],
    ].map(([frequencyHz, levelDb]) => ({ frequencyHz, levelDb }));
    const { mean, warnings } = heard(
      drawEnvelope({ points }, 48000),
      drawEnvelope({ points }, RATE),
    );
    expect(mean.logSpectralDb).toBeLessThan(1e-9);
    expect(warnings).toEqual([expect.stringMatching(/below 8000 Hz/)]);
    const low = heard(drawEnvelope({ points }, 48000), pole(0), { sampleRate: 4000 });
    expect([low.mean.logSpectralDb, low.warnings]).toEqual([0, []]);
    expect(() => distance(pole(0), pole(0), { sampleRate: 20000 })).toThrow(/more than/);
  });

  it('names the side at fault', () => {
    expect(() => distance(pole(0), pole(2))).toThrow(/the second: .*not stable/);
    expect(() => distance(undefined, pole(0))).toThrow(/the first: /);
    expect(() => distance(pole(0), pole(0), { hop: 80 })).toThrow(/`hop` is for a sound/);
    expect(() =>
      distance(ramp(3), editTrack({ ...ramp(3), frames: ramp(9).frames.slice(5) })),
    ).toThrow(/no frames pair/);
  });
});

describe('the distance between sounds', () => {
  const samples = lfilter([1], [1, -0.5], noise(4000, 1, 0.1));
  const sound = mono(samples, RATE);

  it('is that of the filter between them', () => {
    const filtered = mono(lfilter([2], [1, 0.3], samples), RATE);
    const { mean, frames } = distance(filtered, sound, { hop: 400 });
    const expected = distance(pole(-0.3, 2), pole(0)).mean;
    expect(frames).toHaveLength(11);
    expect(mean.melCepstralDb).toBeCloseTo(expected.melCepstralDb, 1);
    expect(mean.logSpectralDb).toBeCloseTo(expected.logSpectralDb, 0);
  });

  it('does not count the roll-off of resampling', () => {
    const { mean, sampleRate } = heard(sound, resample(sound, 48000));
    expect([sampleRate, mean.melCepstralDb < 0.05]).toEqual([14400, true]);
    const tones = (rate) =>
      mono(
        Float64Array.from({ length: rate / 4 }, (_, n) => {
          let sum = 0;
          for (let k = 1; k < 80; k++) sum += Math.sin((200 * Math.PI * k * n) / rate + k * k);
          return sum * Math.sin((4 * Math.PI * n) / rate) ** 2;
        }),
        rate,
      );
    const whole = heard(tones(RATE), tones(48000), { sampleRate: RATE });
    expect(whole.mean.melCepstralDb).toBeLessThan(0.05);
  });

  it('narrows a sound as it does a track, and warns where it has to resample', () => {
    const track = analyze(sound, { method: 'mel-cepstrum', order: 24, hop: 80, frameSize: 256 });
    const narrow = heard(sound, track, { sampleRate: 12000, frameSize: 256 });
    expect(narrow.mean.melCepstralDb).toBeLessThan(1e-9);
    expect(heard(resample(sound, 48000), track).warnings[1]).toMatch(/rolls it off above 7200 Hz/);
  });

  it("analyses a sound as the track that it meets, at the track's rate", () => {
    const high = resample(sound, 22050);
    const settings = {
      method: 'mel-cepstrum',
      order: 12,
      lambda: 0.3,
      hop: 80,
      frameSize: 256,
    } as const;
    const track = analyze(resample(high, RATE), settings);
    expect(heard(high, track, { frameSize: 256 }).mean.logSpectralDb).toBeLessThan(1e-9);
  });
});
