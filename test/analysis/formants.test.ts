import { analyze, convertTrack, evaluate, findFormants } from 'specenv';
import { describe, expect, it } from 'vitest';
import { convolve, lpcFrame, mono, peak } from '../support/signals.js';
import { BANDWIDTHS, spokenResponse, VOWELS, voice, vowelResponse } from '../support/vowels.js';

const RATE = 16000;

/** A vowel's filter, with each pole moved to where it lies on an axis warped by λ. */
function vowelTrack(formants, lambda = 0) {
  const polynomial = formants.reduce(
    (product, hz, i) => {
      const radius = Math.exp((-Math.PI * BANDWIDTHS[i]) / RATE);
      const x = radius * Math.cos((2 * Math.PI * hz) / RATE);
      const scale = 1 - 2 * lambda * x + (lambda * radius) ** 2;
      const real = (x * (1 + lambda ** 2) - lambda * (1 + radius ** 2)) / scale;
      const square = (radius ** 2 - 2 * lambda * x + lambda ** 2) / scale;
      return convolve(product, [1, -2 * real, square]);
    },
    [1],
  );
  return { kind: 'lpc', sampleRate: RATE, lambda, frames: [lpcFrame(polynomial, 0.1, 2)] };
}

function worstShare({ formants }, field, expected) {
  expect(formants).toHaveLength(expected.length);
  return peak(formants.map((formant, i) => formant[field] / expected[i] - 1));
}

describe('findFormants', () => {
  it.each([
    ['lpc', 0],
    ['reflection', 0],
    ['lsf', 0],
    ['lpc', 0.5],
  ])('gives the very poles of %s with lambda %f', (to, lambda) => {
    const track = convertTrack(vowelTrack(VOWELS.a, lambda), { to });
    const [frame] = findFormants(track);
    expect(frame.time).toBe(2);
    expect(worstShare(frame, 'frequencyHz', VOWELS.a)).toBeLessThan(1e-8);
    expect(worstShare(frame, 'bandwidthHz', BANDWIDTHS)).toBeLessThan(1e-6);
    expect(worstShare(frame, 'levelDb', evaluate(track, VOWELS.a))).toBeLessThan(1e-6);
  });

  it.each(['cepstrum', 'curve'])('finds them in a %s', (to) => {
    for (const formants of Object.values(VOWELS)) {
      const [frame] = findFormants(convertTrack(vowelTrack(formants), { to }));
      expect(worstShare(frame, 'frequencyHz', formants)).toBeLessThan(0.025);
      expect(worstShare(frame, 'bandwidthHz', BANDWIDTHS)).toBeLessThan(0.3);
    }
  });

  it.each([90, 120, 150, 180, 210, 240])('is within 5% on vowels sung at %i Hz', (pitch) => {
    for (const formants of Object.values(VOWELS)) {
      const sound = mono(voice(pitch, vowelResponse(formants), 0.2), RATE);
      const frames = findFormants(analyze(sound, { method: 'auto', hop: 1600 }));
      expect(worstShare(frames[1], 'frequencyHz', formants), `${formants}`).toBeLessThan(0.05);
    }
  });

  it.each([110, 220])('is within 5% with the slope of the glottis at %i Hz', (pitch) => {
    for (const formants of Object.values(VOWELS)) {
      const sound = mono(voice(pitch, spokenResponse(formants), 0.2), RATE);
      const track = analyze(sound, { method: 'auto', hop: 1600 });
      const [, frame] = findFormants(track, { count: 3 });
      expect(worstShare(frame, 'frequencyHz', formants.slice(0, 3))).toBeLessThan(0.05);
    }
  });

  it('gives each frame of a long track its own time and levels', () => {
    const { frames, ...header } = convertTrack(vowelTrack(VOWELS.e), { to: 'cepstrum' });
    const [, ...rest] = frames[0].coefficients;
    const fading = Array.from({ length: 100 }, (_, m) => ({
      time: m,
      coefficients: [-m / 50, ...rest],
    }));
    const track = { ...header, frames: fading };
    const found = findFormants(track);
    expect(found.map(({ time }) => time)).toEqual(fading.map(({ time }) => time));
    for (const m of [0, 15, 99]) {
      const { frequencyHz, levelDb } = found[m].formants[1];
      expect(levelDb).toBeCloseTo(
        evaluate({ ...header, frames: [fading[m]] }, [frequencyHz])[0],
        6,
      );
    }
  });

  it.each([
    [{ method: 'lpc' }, /raw poles.*trackFormants/],
    [{ method: 'robust' }, /raw poles/],
    [{ method: 'auto', order: 12 }, /curve of order 12 is too coarse/],
    [{ method: 'cepstrum', order: 18 }, /cepstrum of order 18 is too coarse/],
    [{ method: 'cepstrum', order: 18, lambda: 'bark' }, /^$/],
    [{ method: 'curve' }, /^$/],
    [{ method: 'auto' }, /^$/],
  ])('says whether to doubt a track by %j', (options, expected) => {
    const sound = mono(voice(220, spokenResponse(VOWELS.e), 0.1), RATE);
    const messages = [];
    const onWarning = ({ message }) => messages.push(message);
    findFormants(analyze(sound, options), { onWarning });
    findFormants(vowelTrack(VOWELS.e), { onWarning });
    expect(messages.join()).toMatch(expected);
    expect(messages.length).toBeLessThan(2);
  });

  it('keeps to the count, the ceiling and the bandwidth', () => {
    const found = (options) => findFormants(vowelTrack(VOWELS.e), options)[0];
    for (const options of [{ count: 3 }, { ceilingHz: 3000 }, { maxBandwidthHz: 150 }]) {
      expect(worstShare(found(options), 'frequencyHz', VOWELS.e.slice(0, 3))).toBeLessThan(1e-8);
    }
  });

  it.each(['lpc', 'cepstrum', 'auto'])('finds none in silence analysed by %s', (method) => {
    const frames = findFormants(analyze(mono(new Float64Array(300), RATE), { method }), {
      onWarning() {},
    });
    expect(frames.length).toBeGreaterThan(1);
    expect(frames.flatMap((frame) => frame.formants)).toEqual([]);
  });
});
