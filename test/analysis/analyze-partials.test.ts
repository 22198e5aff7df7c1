import { analyzePartials, evaluate, isStable } from 'specenv';
import { describe, expect, it } from 'vitest';
import { db, peak, random, rms } from '../support/signals.js';
import { VOWELS, vowelResponse } from '../support/vowels.js';

const sampleRate = 16000;
const band = Array.from({ length: 1000 }, (_, i) => 8 * i + 4);
const next = random(4);
/** Unevenly spaced, and falling. */
const hertz = Array.from({ length: 79 }, (_, k) => 7900 - 100 * k + 60 * (next() - 0.5));

const sampled = (response) => ({
  sampleRate,
  frames: [
    { time: 0.5, partials: hertz.map((hz) => ({ frequencyHz: hz, amplitude: response(hz) })) },
  ],
});
const worstDb = (track, response) =>
  peak(evaluate(track, band).map((level, i) => level - db(response(band[i]))));

describe('analyzePartials', () => {
  it('recovers a known cepstrum', () => {
    const c = [-3, 1, -0.5, 0.25, 0.1];
    const response = (hz) =>
      Math.exp(c.reduce((sum, v, i) => sum + v * Math.cos((i * Math.PI * hz) / 8000), 0));
    const track = analyzePartials(sampled(response), {
      order: 4,
      regularization: 1e-6,
      throughPartials: true,
    });
    expect(peak(track.frames[0].coefficients.map((value, i) => value - c[i]))).toBeLessThan(1e-6);
  });

  it('recovers a known all-pole filter', () => {
    const response = vowelResponse(VOWELS.e);
    const options = { method: 'discrete-all-pole', order: 10, throughPartials: true };
    expect(worstDb(analyzePartials(sampled(response), options), response)).toBeLessThan(0.5);
  });

  describe.each(['discrete-cepstrum', 'discrete-all-pole'])('by %s', (method) => {
    const response = (hz) => 0.1 * Math.exp(-hz / 3000);

    it("warps, and has the partials' power unless it is to pass through them", () => {
      const partials = sampled(response);
      const options = { method, lambda: 0.4 };
      const through = analyzePartials(partials, { ...options, throughPartials: true });
      expect(through.lambda).toBe(0.4);
      expect(worstDb(through, response)).toBeLessThan(1);
      const levels = evaluate(analyzePartials(partials, options), band);
      const expected = rms(hertz.map(response)) * Math.sqrt(hertz.length / 2);
      expect(db(rms(levels.map((level) => 10 ** (level / 20))))).toBeCloseTo(db(expected), 2);
      expect(partials).toEqual(sampled(response));
    });

    it('is flat for no partial, for one, and for two in one place', () => {
      const one = { frequencyHz: 440, amplitude: 0.1 };
      const lists = [[{ ...one, amplitude: 0 }], [one], [one, one]];
      const frames = lists.map((partials, time) => ({ time, partials }));
      const track = analyzePartials({ sampleRate, frames }, { method, throughPartials: true });
      expect(isStable(track)).toBe(true);
      [1e-10, 0.1, 0.1].forEach((amplitude, m) => {
        expect(worstDb({ ...track, frames: [track.frames[m]] }, () => amplitude)).toBeLessThan(
          0.01,
        );
      });
    });
  });

  it('says what it assumed and what it left out', () => {
    const codes = [];
    const frames = [{ time: 0, partials: [{ frequencyHz: 30000, amplitude: 1 }] }];
    analyzePartials({ frames }, { onWarning: ({ code }) => codes.push(code) });
    expect(codes).toEqual(['assumed', 'dropped']);
  });

  it('refuses a method that needs a waveform', () => {
    expect(() => analyzePartials(sampled(Math.sqrt), { method: 'lpc' })).toThrow(
      /discrete-cepstrum/,
    );
  });
});
