// Tracks and voices as the modulator, and notes as the carrier.
import { analyze, convertTrack, crossSynthesize, resample } from 'specenv';
import { readAudio } from 'specenv/node';
import { describe, expect, it } from 'vitest';
import { clarity } from '../../../bench/support/clarity.js';
import { lpcFrame, mono, noise, peak, snr } from '../../support/signals.js';
import { bandDb, buzz, cross, during, levelDb, RATE, resonant, shareDb, white } from './sounds.js';

const recorded = await readAudio('fixtures/voice.wav');
const speech = resample(recorded, RATE).channels[0].subarray(0, 1.5 * RATE);
const bright = buzz(100, 100, 7900);
const trackOf = (samples, options) => analyze(mono(samples, RATE), options);

describe('a track as the modulator', () => {
  it('from the filter bank is as clear as the sound, and as loud', () => {
    const stored = cross(trackOf(speech, { method: 'filter-bank' }), bright);
    const direct = cross(speech, bright);
    expect(speech.length - stored.length).toBeLessThan(112);
    expect(clarity(speech, stored, RATE)).toBeGreaterThan(clarity(speech, direct, RATE) - 0.005);
    expect(levelDb(stored) - levelDb(direct)).toBeCloseTo(0, 0);
  });

  const vowel = resonant(1000, 1).fill(0, 0, RATE / 2);
  const lpc = trackOf(vowel, { order: 8, lambda: 0.3 });
  describe.each([{}, { method: 'lpc' }, { engine: 'fft' }])('with %j', (options) => {
    it.each(['lsf', 'cepstrum', 'curve'])('of kind %s gives its shape, level and timing', (to) => {
      const result = cross(convertTrack(lpc, { to }), white, { ...options, formant: 12 });
      expect(shareDb(during(result, 0.5, 1), 1400, 2600)).toBeGreaterThan(-1.5);
      expect(levelDb(result, 0.5, 1) - levelDb(vowel, 0.5, 1)).toBeCloseTo(0, -0.3);
      expect(levelDb(result, 0, 0.45)).toBeLessThan(-150);
    });

    it.each([8000, 32_000])('keeps its formants and level at %i Hz', (rate) => {
      const result = cross(lpc, mono(noise(rate, 3, 0.1), rate), { ...options, rate });
      const late = result.subarray(rate / 2);
      expect(result.length).toBeCloseTo(rate, -3);
      expect(bandDb(late, 700, 1300, rate) - bandDb(during(vowel, 0.5, 1), 700, 1300)).toBeCloseTo(
        0,
        -0.6,
      );
    });
  });

  it('is gated by its own level', () => {
    const noisy = vowel.map((x, n) => x + 0.03 * white[n]);
    const result = cross(trackOf(noisy), white, { gateDb: -42 });
    expect([peak(during(result, 0, 0.45)), levelDb(result, 0.5, 1) > -30]).toEqual([0, true]);
  });

  it('leaves out an offset', () => {
    const quiet = noise(RATE / 2, 1, 1e-4).map((x) => x + 0.01);
    expect(levelDb(cross(trackOf(quiet, { method: 'filter-bank' }), bright))).toBeLessThan(-77);
    expect(levelDb(cross(trackOf(quiet), bright), 0.1, 0.4)).toBeLessThan(-55);
  });

  it('lasts as long as the carrier if it has one frame, and as long as its voice if it has one', () => {
    const envelope = { kind: 'lpc', sampleRate: RATE, frames: [lpcFrame([1, -0.5], 0.1)] };
    expect(cross(envelope, mono(white.subarray(0, 1000), 8000))).toHaveLength(2000);
    expect(cross(envelope, [{ time: 0.1, duration: 0.1, frequencyHz: 99 }])).toHaveLength(3200);
    const voice = { sampleRate: RATE, length: 777, pitch: [{ time: 0, frequencyHz: 0 }], envelope };
    expect(cross(voice, white)).toHaveLength(777);
  });

  it('is refused if it is unstable or has no frames', () => {
    const track = { kind: 'lpc', sampleRate: RATE, frames: [lpcFrame([1, -1.2])] };
    expect(() => cross(track, white)).toThrow(/not stable/);
    expect(() => cross({ ...track, frames: [] }, white)).toThrow(/at least one frame/);
  });
});

describe('notes as the carrier', () => {
  const notes = [
    { time: 0, duration: 0.4, frequencyHz: 500 },
    { time: 0.5, duration: 0.5, frequencyHz: 750 },
  ];

  it("sound at their pitches and times, with the modulator's loudness", () => {
    const warnings = [];
    const result = cross(white, notes, {}, warnings);
    const lead = (from, to) => {
      const part = during(result, from, to);
      return bandDb(part, 950, 1050) - bandDb(part, 700, 800);
    };
    expect([lead(0, 0.4) > 20, lead(0.5, 1) < -20, warnings]).toEqual([true, true, []]);
    expect(levelDb(result, 0.47, 0.48)).toBeLessThan(-60);
    expect(levelDb(result, 0.55, 1)).toBeCloseTo(-20, -0.5);
    expect(snr(result, cross(white, notes.toReversed()))).toBe(Infinity);
  });

  it('earn a warning where they end early or lie too high', () => {
    const warnings = [];
    cross(white, [notes[0], { ...notes[0], frequencyHz: 9000 }], {}, warnings);
    expect(warnings).toEqual([
      expect.stringMatching(/1 of the notes lie above/),
      expect.stringMatching(/notes end at 0.4 s/),
    ]);
  });

  it.each([
    [[], /no notes/],
    [[white], /item 0 is a bare Float64Array/],
    [[{ time: 0, duration: 1 }], /note 0 .* frequencyHz/],
    [[notes[0], { ...notes[0], velocity: 100 }], /note 1 .* velocity .* not 100/],
  ])('are checked, case %#', (carrier, message) => {
    expect(() => crossSynthesize(mono(white, RATE), carrier)).toThrow(message);
  });
});

describe('the filter-bank estimator', () => {
  it('blurs the harmonics of a high voice', () => {
    const { frequencies, frames } = trackOf(buzz(320, 320, 7000, 2000), { method: 'filter-bank' });
    const levels = frames[9].amplitudes.filter(
      (_, i) => frequencies[i] > 400 && frequencies[i] < 2000,
    );
    expect(Math.max(...levels) / Math.min(...levels)).toBeLessThan(3);
  });

  it('has Bark bands with an order, and no other warping', () => {
    const short = white.subarray(0, 500);
    expect(trackOf(short, { method: 'filter-bank', order: 15 }).frequencies).toHaveLength(16);
    expect(() => trackOf(short, { method: 'filter-bank', lambda: 0.3 })).toThrow(/`lambda`/);
  });
});
