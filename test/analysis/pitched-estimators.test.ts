import { analyze, evaluate, isStable } from 'specenv';
import { describe, expect, it } from 'vitest';
import {
  db,
  impulse,
  lfilter,
  magnitudeAt,
  mono,
  noise,
  peak,
  rms,
  sine,
  stablePolynomial,
} from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const RATE = 16000;
const steps = (from, to, length = 300) =>
  Array.from({ length }, (_, i) => from + ((to - from) * (i + 0.5)) / length);
const minus = (a, b) => Array.from(a, (value, i) => value - b[i]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const spread = (values) => rms(values.map((value) => value - mean(values)));

/** The distance in dB rms from the true envelope, whatever the level, at 0.1 s. */
function errorDb(response, pitch, options, hertz = steps(pitch, 5000)) {
  const track = analyze(mono(voice(pitch, response, 0.2), RATE), { ...options, hop: 1600 });
  return spread(minus(evaluate(track, hertz, { at: 0.1 }), hertz.map(response).map(db)));
}
const vowelErrorDb = (pitch, options) =>
  mean(Object.values(VOWELS).map((formants) => errorDb(vowelResponse(formants), pitch, options)));

const METHODS = ['true-envelope', 'discrete-cepstrum', 'discrete-all-pole', 'auto'];
const drum = noise(4000, 3).map(
  (value, n) => (0.2 * value + Math.sin(n / 30)) * 0.995 ** (n % 1500),
);

describe.each(METHODS.flatMap((method) => [0, 'bark'].map((lambda) => ({ method, lambda }))))(
  '$method with lambda $lambda',
  (settings) => {
    const run = (samples, more = {}, rate = RATE) =>
      analyze(mono(samples, rate), { ...settings, ...more });
    const tone = voice(200, vowelResponse(VOWELS.e), 0.1);
    const band = steps(0, RATE / 2, 2000);

    it("has the sound's power, however faint", () => {
      const [loud, faint] = [1, 1e-30].map((scale) =>
        evaluate(run(tone.map((value) => value * scale)), band, { at: 0.05 }),
      );
      expect(db(rms(loud.map((level) => 10 ** (level / 20))))).toBeCloseTo(db(rms(tone)), 1);
      expect(peak(minus(loud, faint).map((level) => level - 600))).toBeLessThan(1e-3);
    });

    it('finds the filter that coloured a noise', () => {
      const polynomial = stablePolynomial(4, 0.8, 2);
      const track = run(lfilter([0.05], polynomial, noise(2 * RATE)), { average: true, hop: 160 });
      const hertz = steps(200, 7800);
      const truth = hertz.map((hz) =>
        db(0.05 / magnitudeAt(polynomial, (2 * Math.PI * hz) / RATE)),
      );
      // Warped, the true envelope rests on the highest of ever more peaks as frequency rises.
      const boundDb = settings.method === 'true-envelope' && settings.lambda ? 1.3 : 0.7;
      expect(rms(minus(evaluate(track, hertz), truth))).toBeLessThan(boundDb);
    });

    it('gives -200 dB for digital silence', () => {
      const levels = evaluate(run(new Float64Array(700)), band);
      expect(peak(levels.map((level) => level + 200))).toBeLessThan(1e-9);
    });

    it.each([
      ['drums', drum, {}],
      ['a pure tone at a high order', sine(1500, 440, RATE), { order: 200, hop: 500 }],
      ['a tone at half the sample rate', impulse(1200).map((_, n) => (n % 2) - 0.5), {}],
      ['DC', new Float64Array(1200).fill(0.5), {}],
      ['a click between gaps', impulse(2000, 1000), {}],
      ['one sample', Float64Array.of(0.5), {}],
      ['order 1', tone, { order: 1 }],
      ['an odd frame', tone, { frameSize: 301, hop: 77 }],
      ['the shortest frame', noise(30), { frameSize: 4 }],
      ['the lowest sample rate', sine(300, 90, 1000), { hop: 50 }, 1000],
      ['a high sample rate', sine(15000, 300, 192000), { hop: 5000 }, 192000],
    ])('stays stable, and no louder than the sound, on %s', (_name, samples, more, rate = RATE) => {
      const track = run(samples, more, rate);
      expect(isStable(track)).toBe(true);
      for (const frame of track.frames) {
        const levels = evaluate({ ...track, frames: [frame] }, steps(0, rate / 2, 2000));
        expect(peak(levels)).toBeLessThan(400);
        expect(rms(levels.map((level) => 10 ** (level / 20)))).toBeLessThan(2 * peak(samples));
      }
    });
  },
);

describe('on a high voice', () => {
  it.each(METHODS)('%s is well ahead of linear prediction', (method) => {
    expect(vowelErrorDb(600, { method })).toBeLessThan(0.7 * vowelErrorDb(600, { method: 'lpc' }));
  });

  it.each([
    ['true-envelope', 1],
    ['discrete-cepstrum', 0.25],
    ['auto', 0.1],
  ])('%s passes through the harmonics', (method, boundDb) => {
    const harmonics = Array.from({ length: 17 }, (_, k) => 440 * (k + 1));
    expect(errorDb(vowelResponse(VOWELS.a), 440, { method }, harmonics)).toBeLessThan(boundDb);
  });

  it('the true envelope rises until no harmonic stands above it', () => {
    // One round would pass between the strong and the weak harmonics, 6 dB under the strong.
    const uneven = (hz) => (Math.round(hz / 250) % 3 ? 0.3 : 1);
    const track = analyze(mono(voice(250, uneven, 0.2), RATE), {
      method: 'true-envelope',
      order: 24,
      hop: 1600,
    });
    const at = (hertz) => mean(evaluate(track, hertz, { at: 0.1 }));
    expect(at([2250, 3000, 3750, 4500]) - at([2500, 2750, 3250, 3500, 4000, 4250])).toBeGreaterThan(
      9,
    );
  });

  it('the discrete cepstrum grows smoother with regularization, which is its option alone', () => {
    const errors = [1e-3, 0.1, 10].map((regularization) =>
      vowelErrorDb(110, { method: 'discrete-cepstrum', regularization }),
    );
    expect(errors[0]).toBeLessThan(errors[1] - 0.3);
    expect(errors[1]).toBeLessThan(errors[2] - 0.3);
    expect(() => vowelErrorDb(110, { method: 'lpc', regularization: 1 })).toThrow(/not lpc/);
  });
});

describe('auto', () => {
  const auto = { method: 'auto' };

  it.each([
    [110, 0.3],
    [220, 0.5],
    [330, 1],
    [440, 1.3],
    [660, 3],
  ])('recovers vowels at %i Hz to within %f dB', (pitch, boundDb) => {
    expect(vowelErrorDb(pitch, auto)).toBeLessThan(boundDb);
  });

  it('invents no resonance in a smooth envelope', () => {
    const smooth = (hz) => Math.exp(Math.cos(hz / 400) - hz / 2000);
    for (const pitch of [150, 300, 500]) expect(errorDb(smooth, pitch, auto)).toBeLessThan(0.4);
  });

  it('holds still under vibrato', () => {
    const vibrato = (time) => 330 * 2 ** (Math.sin(2 * Math.PI * 6 * time) / 24);
    const track = analyze(mono(voice(vibrato, vowelResponse(VOWELS.e), 0.3), RATE), auto);
    const levels = steps(0.05, 0.25, 40).map((at) => evaluate(track, steps(350, 5000), { at }));
    expect(peak(levels.slice(1).map((next, m) => spread(minus(next, levels[m]))))).toBeLessThan(
      0.4,
    );
  });

  it("leaves no deep gap between a chord's partials", () => {
    const notes = [220, 275, 330].map((hz) => voice(hz, (f) => 1 / f, 0.2));
    const chord = notes[0].map((value, n) => value + notes[1][n] + notes[2][n]);
    const hertz = steps(220, 4000);
    const levels = evaluate(analyze(mono(chord, RATE), auto), hertz, { at: 0.1 });
    const flattened = levels.map((level, i) => level + db(hertz[i]));
    expect(Math.max(...flattened) - Math.min(...flattened)).toBeLessThan(25);
  });

  it("keeps a whisper's formants apart", () => {
    const whisper = VOWELS.a
      .slice(0, 2)
      .reduce(
        (samples, hz) =>
          lfilter([1], [1, -1.96 * Math.cos((2 * Math.PI * hz) / RATE), 0.98 ** 2], samples),
        noise(RATE, 5, 1e-4),
      );
    const track = analyze(mono(whisper, RATE), { ...auto, average: true });
    const [below, first, above] = evaluate(track, [300, 730, 1600]);
    expect(first - below).toBeGreaterThan(13);
    expect(first - above).toBeGreaterThan(22);
  });
});
