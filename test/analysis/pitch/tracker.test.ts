import { describe, expect, it } from 'vitest';
import { trackPitch } from '../../../analysis/pitch/track-pitch.js';
import { PitchTracker, pitchOptions } from '../../../analysis/pitch/tracker.js';
import { parseOptions } from '../../../src/options.js';
import { mono, noise, random, rms, sine } from '../../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../../support/vowels.js';

const RATE = 16000;
const A = vowelResponse(VOWELS.a);

/** The largest error in cents, away from the ends. An unvoiced frame counts as infinite. */
function worstCents(samples, pitch, sampleRate = RATE, options = {}) {
  const errors = trackPitch(mono(samples, sampleRate), options)
    .filter(({ time }) => time > 0.04 && time < samples.length / sampleRate - 0.04)
    .map(({ time, frequencyHz }) => Math.abs(1200 * Math.log2(frequencyHz / pitch(time))));
  expect(errors.length).toBeGreaterThan(10);
  return Math.max(...errors);
}

describe('trackPitch', () => {
  it('finds every vowel from 51 to 1100 Hz', () => {
    for (const formants of Object.values(VOWELS)) {
      for (let step = 0; step <= 30; step++) {
        const hz = 51 * (1100 / 51) ** (step / 30);
        const samples = voice(hz, vowelResponse(formants), 0.2);
        expect(
          worstCents(samples, () => hz),
          `${formants[0]} at ${hz}`,
        ).toBeLessThan(3);
      }
    }
  });

  it.each([8000, 44100, 96000])('finds a sawtooth and a sine at %i Hz', (rate) => {
    for (const hz of [55, 261.6, 1046.5, 1568, 2093]) {
      const saw = voice(hz, (f) => 1 / f, 0.16, rate);
      expect(worstCents(saw, () => hz, rate)).toBeLessThan(4);
      expect(worstCents(sine(rate / 5, hz, rate), () => hz, rate)).toBeLessThan(6);
    }
  });

  it('keeps its octave when one high harmonic stands out', () => {
    for (let hz = 400; hz < 1100; hz += 23) {
      const ringing = voice(hz, (f) => (Math.abs(f - 3000) < hz / 2 ? 2 : (hz / f) ** 2), 0.15);
      expect(
        worstCents(ringing, () => hz),
        `${hz}`,
      ).toBeLessThan(3);
    }
  });

  it('hears a missing fundamental', () => {
    const telephone = voice(100, (hz) => (hz > 300 ? A(hz) : 0), 0.2);
    expect(worstCents(telephone, () => 100)).toBeLessThan(1);
  });

  it('follows a glide over the whole range, and vibrato', () => {
    const glide = (time) => 50 * 22 ** (time / 3);
    expect(
      worstCents(voice(glide, vowelResponse(VOWELS.a.slice(0, 3), 8000), 3, 8000), glide, 8000),
    ).toBeLessThan(25);
    const vibrato = (time) => 440 * 2 ** (Math.sin(2 * Math.PI * 6 * time) / 12);
    expect(worstCents(voice(vibrato, A, 0.5), vibrato)).toBeLessThan(20);
  });

  it('keeps its octave at 5 dB SNR', () => {
    for (const hz of [70, 220, 880]) {
      const clean = voice(hz, A, 0.5);
      const hiss = noise(clean.length, hz, rms(clean) * 10 ** (-5 / 20));
      const noisy = clean.map((value, n) => value + hiss[n]);
      expect(worstCents(noisy, () => hz)).toBeLessThan(20);
    }
  });

  it('takes a true octave leap when it happens', () => {
    for (const [from, to] of [
      [220, 440],
      [440, 220],
    ]) {
      const leap = (time) => (time < 0.3 ? from : to);
      for (const { time, frequencyHz } of trackPitch(mono(voice(leap, A, 0.6), RATE))) {
        if (Math.abs(time - 0.3) > 0.025) expect(frequencyHz / leap(time)).toBeCloseTo(1, 1);
      }
    }
  });

  it('calls silence, a constant and noise unvoiced', () => {
    for (const samples of [new Float64Array(RATE), new Float64Array(RATE).fill(0.3), noise(RATE)]) {
      const frames = trackPitch(mono(samples, RATE));
      expect(frames).toHaveLength(201);
      expect(frames.filter((frame) => frame.frequencyHz !== 0)).toEqual([]);
    }
  });

  it('does not depend on level', () => {
    const quiet = voice(200, A, 0.2).map((value) => value * 1e-8);
    expect(worstCents(quiet, () => 200)).toBeLessThan(1);
  });

  it('refuses an empty range', () => {
    expect(() => trackPitch(mono(noise(100)), { minHz: 300, maxHz: 200 })).toThrow(/`minHz`.*300/);
  });
});

describe('PitchTracker', () => {
  const samples = voice((time) => 150 + 200 * time, A, 0.4);

  it.each([0, 100])('streams with its stated latency at a look-ahead of %i ms', (lookAheadMs) => {
    const frames = [];
    const settings = parseOptions(pitchOptions, { lookAheadMs });
    const tracker = new PitchTracker(RATE, settings, (frame) => frames.push({ ...frame }));
    tracker.push(noise(3000, 1, 100));
    tracker.reset();
    frames.length = 0;
    const next = random(3);
    for (let at = 0; at < samples.length; ) {
      const count = Math.min(Math.floor(next() * 200), samples.length - at);
      tracker.push(samples, at, count);
      at += count;
      const due = (early) => Math.max(0, Math.floor((at + early - tracker.latency) / 80) + 1);
      expect(frames.length).toBeGreaterThanOrEqual(due(0));
      expect(frames.length).toBeLessThanOrEqual(due(4));
    }
    tracker.end();
    expect(frames).toEqual(trackPitch(mono(samples, RATE), { lookAheadMs }));
  });

  it.each([
    [1000, 20, 2.5],
    [8000, 75, 26.7],
    [22050, 50, 110.25],
    [44100, 75, 147.3],
    [48000, 400, 1],
    [192000, 1900, 4000],
  ])('is never late at %i Hz, from %i Hz, with a hop of %f', (rate, minHz, hop) => {
    const settings = { ...parseOptions(pitchOptions, { minHz, lookAheadMs: 0 }), hop };
    const pitches = [];
    const tracker = new PitchTracker(rate, settings, (frame) => pitches.push(frame.frequencyHz));
    expect(tracker.latency).toBe(Math.round((1.5 * rate) / minHz));
    const tone = sine(Math.round((12 * rate) / minHz + 3 * hop), 1.05 * minHz, rate);
    let late = 0;
    for (let n = 1; n <= tone.length; n++) {
      tracker.push(tone, n - 1, 1);
      if (Math.round(pitches.length * hop) + tracker.latency <= n) late++;
    }
    expect(late).toBe(0);
    expect(pitches.at(-1) / minHz).toBeCloseTo(1.05, 1);
    tracker.end();
    expect(pitches).toHaveLength(Math.floor(tone.length / hop) + 1);
  });
});
