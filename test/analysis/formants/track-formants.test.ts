import { analyze, evaluate, findFormants, resample, trackFormants } from 'specenv';
import { describe, expect, it } from 'vitest';
import { trackFormantsStream } from '../../../analysis/formants/track-formants.js';
import { telephone } from '../../../bench/tracking/spoil.js';
import { mono, noise, peak, sine } from '../../support/signals.js';
import { BANDWIDTHS, pulsedVowel, VOWELS } from '../../support/vowels.js';

const RATE = 16000;
const middleOf = (audio, options) => trackFormants(audio, options)[20].formants;
const errorsOf = (found, wanted, field = 'frequencyHz') =>
  wanted.map((value, i) => Math.abs((found[i]?.[field] ?? 0) / value - 1));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const vowel = (pitch, formants, options) => mono(pulsedVowel(pitch, formants, 0.2, options), RATE);
const plus = (x, y, gain) => x.map((value, n) => value + gain * y[n]);

describe('trackFormants', () => {
  it.each([true, false])('is within 1% in the mean on F1 to F5, flat source: %s', (flat) => {
    const errors = [110, 165, 220].flatMap((pitch) =>
      Object.values(VOWELS).flatMap((f) => errorsOf(middleOf(vowel(pitch, f, { flat })), f)),
    );
    expect(mean(errors)).toBeLessThan(0.01);
  });

  it.each([
    ['woman', 210, 1.17],
    ['child', 260, 1.32],
  ])('keeps the columns of a %s with a strong fundamental and breath', (_, pitch, scale) => {
    for (const formants of [VOWELS.a, VOWELS.e].map((f) => f.map((hz) => scale * hz))) {
      const voiced = pulsedVowel(pitch, formants, 0.2);
      const breathy = plus(voiced, noise(3200), 1e-3 * peak(voiced));
      const sound = mono(plus(breathy, sine(3200, pitch, RATE), peak(voiced) / 2), RATE);
      const [f1, f2, f3] = errorsOf(middleOf(sound), formants);
      // The fundamental draws F1 towards itself, but must not be taken for it.
      expect(f1).toBeLessThan(0.2);
      expect(Math.max(f2, f3)).toBeLessThan(0.03);
    }
  });

  it.each([0.95, 1.35])(
    'sets the ceiling for a voice whose formants are %f of the usual',
    (scale) => {
      const formants = VOWELS.e.map((hz) => scale * hz);
      const found = middleOf(vowel(150, formants, { flat: true }));
      expect(peak(errorsOf(found, formants))).toBeLessThan(0.02);
    },
  );

  it('follows a diphthong without a jump, in blocks as in the whole', async () => {
    const at = (time) => VOWELS.a.map((hz, i) => hz + (VOWELS.i[i] - hz) * (time / 0.6));
    const voiced = pulsedVowel(140, at, 0.6);
    const samples = plus(voiced, noise(voiced.length), 1e-4 * peak(voiced));
    const frames = trackFormants(mono(samples, RATE));
    expect(frames).toHaveLength(121);
    for (const { time, formants } of frames.slice(5, -5)) {
      expect(peak(errorsOf(formants, at(time).slice(0, 3))), `${time}`).toBeLessThan(0.06);
    }
    async function* blocks() {
      for (let n = 0; n < samples.length; n += 777) yield [samples.subarray(n, n + 777)];
    }
    const streamed = [];
    const stream = { sampleRate: RATE, channelCount: 1, blocks: blocks() };
    for await (const batch of trackFormantsStream(stream)) streamed.push(...batch);
    expect(streamed).toEqual(frames);
  });

  it.each([8000, 44100])('finds F1 to F3 of telephone sound in a file at %i Hz', (rate) => {
    const formants = VOWELS.e.map((hz) => 1.17 * hz);
    const narrow = resample(mono(telephone(pulsedVowel(200, formants, 0.2), RATE), RATE), 8000);
    const found = middleOf(resample(narrow, rate));
    expect(peak(errorsOf(found, formants.slice(0, 3)))).toBeLessThan(0.05);
  });

  it('gives bandwidths and levels, whatever the rate and the offset', () => {
    const sound = vowel(100, VOWELS.e);
    for (const audio of [sound, resample(sound, 48000)]) {
      const found = middleOf(audio);
      const track = analyze(audio, { method: 'auto', hop: audio.sampleRate / 10 });
      const levels = evaluate({ ...track, frames: [track.frames[1]] }, VOWELS.e);
      expect(peak(errorsOf(found, BANDWIDTHS.slice(0, 3), 'bandwidthHz'))).toBeLessThan(0.2);
      expect(peak(found.slice(0, 3).map(({ levelDb }, i) => levelDb - levels[i]))).toBeLessThan(2);
    }
    const raised = mono(
      sound.channels[0].map((x) => x + 0.5),
      RATE,
    );
    expect(peak(errorsOf(middleOf(raised), VOWELS.e.slice(0, 3)))).toBeLessThan(0.01);
  });

  it('keeps to the count, the ceiling, the bandwidth and the hop', () => {
    const sound = vowel(100, VOWELS.e);
    for (const options of [{ count: 3 }, { ceilingHz: 3000 }, { maxBandwidthHz: 170 }]) {
      const found = middleOf(sound, options);
      expect(found).toHaveLength(3);
      expect(peak(errorsOf(found, VOWELS.e.slice(0, 3)))).toBeLessThan(0.02);
    }
    expect(trackFormants(sound, { hop: 1000 }).map(({ time }) => 16 * time)).toEqual([0, 1, 2, 3]);
  });

  it('looks as high as a ceiling that is given', () => {
    const high = [900, 2500, 5000, 8000, 10_500];
    const samples = pulsedVowel(100, high, 0.2, { sampleRate: 32000 });
    const options = { ceilingHz: 12_000, count: 12, maxBandwidthHz: 400 };
    expect(peak(errorsOf(middleOf(mono(samples, 32000), options), high))).toBeLessThan(0.02);
  });

  it.each([0, 0.3])('finds none in a constant of %f', (value) => {
    const frames = trackFormants(mono(new Float64Array(2205).fill(value)));
    expect(frames).toHaveLength(10);
    expect(frames.flatMap(({ formants }) => formants)).toEqual([]);
  });
});

describe('the robust method', () => {
  it('pre-emphasises, unless it is told otherwise or given a count of poles', () => {
    const sound = vowel(230, VOWELS.e);
    const robust = (options) => analyze(sound, { method: 'robust', hop: 1600, ...options });
    expect(robust()).toEqual(robust({ preemphasis: 0.97 }));
    expect(robust({ order: 18 })).toEqual(robust({ preemphasis: 0 }));
  });

  it.each([0, 0.2])(
    'is far nearer than lpc to the poles of a high voice, at lambda %f',
    (lambda) => {
      const errorOf = (method) =>
        mean(
          Object.values(VOWELS).flatMap((formants) => {
            const options = { method, lambda, order: lambda ? 14 : 10, hop: 1600 };
            const [, frame] = findFormants(analyze(vowel(230, formants, { flat: true }), options), {
              onWarning() {},
            });
            return errorsOf(frame.formants, formants.slice(0, 2));
          }),
        );
      expect(errorOf('robust')).toBeLessThan((lambda ? 0.6 : 0.2) * errorOf('lpc'));
    },
  );
});
