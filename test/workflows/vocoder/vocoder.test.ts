import { describe, expect, it } from 'vitest';
import { vocode } from '../../../workflows/vocoder/vocoder.js';
import {
  levelsAt,
  middle,
  multiples,
  repetition,
  shapeError,
  shareAt,
} from '../../support/partials.js';
import { db, lfilter, mono, noise, peak, rms, sine, snr } from '../../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../../support/vowels.js';

const RATE = 16000;
const response = vowelResponse(VOWELS.e);
const vowel = voice(125, response, 0.6);
const run = (samples, options, rate = RATE) =>
  vocode(mono(samples, rate), { onWarning() {}, ...options }).channels[0];
const ratio = (semitones) => 2 ** (semitones / 12);

describe.each(['residual', 'pulse'])('%s excitation', (excitation) => {
  it.each([
    { pitch: -5 },
    { pitch: 7 },
    { formant: -3 },
    { formant: 4 },
    { stretch: 0.6 },
    { stretch: 1.7 },
    { pitch: 3, formant: -2, stretch: 1.3 },
  ])('changes %o and nothing else', (options) => {
    const { pitch = 0, formant = 0, stretch = 1 } = options;
    const result = run(vowel, { excitation, ...options });
    const steady = middle(result);
    const partials = multiples(125 * ratio(pitch), 120, 4000);
    const wanted = (hz) => response(hz / ratio(formant));
    expect(result.length).toBe(Math.round(vowel.length * stretch));
    expect(shareAt(steady, multiples(125 * ratio(pitch), 0, 7000), RATE)).toBeGreaterThan(0.98);
    expect(shapeError(steady, partials, RATE, wanted)).toBeLessThan(
      excitation === 'pulse' ? 1 : 1.6,
    );
    expect(Math.abs(db(rms(steady) / rms(vowel)))).toBeLessThan(0.3);
  });

  it('follows a gliding pitch', () => {
    const hzAt = (seconds) => 110 * 2 ** seconds;
    const result = run(voice(hzAt, response, 0.8), { excitation, pitch: 5, stretch: 1.5 });
    for (const seconds of [0.2, 0.4, 0.6]) {
      const centre = Math.round(seconds * 1.5 * RATE);
      const frame = result.subarray(centre - 400, centre + 400);
      const cents = [-20, -10, 0, 10, 20];
      const fourths = cents.map((step) => 4 * hzAt(seconds) * ratio(5 + step / 100));
      const levels = levelsAt(frame, fourths, RATE);
      expect(cents[levels.indexOf(Math.max(...levels))]).toBe(0);
    }
  });

  it('gives stretched noise no pitch', () => {
    const result = run(noise(4000, 1, 0.1), { excitation, stretch: 4 });
    for (let lag = 16; lag < 400; lag++) expect(repetition(result, lag)).toBeLessThan(0.06);
  });
});

describe.each(['residual', 'pulse', 'noise', 'saw'])('%s keeps time', (excitation) => {
  it.each([1, 0.5, 2.37])('at a stretch of %d', (stretch) => {
    const burst = new Float64Array(8000);
    burst.set(vowel.subarray(0, 1600), 4000);
    const result = run(burst, { excitation, stretch });
    const centreOf = (x) => x.reduce((sum, v, n) => sum + n * v * v, 0) / (rms(x) ** 2 * x.length);
    expect(Math.abs(centreOf(result) / stretch - centreOf(burst)) / RATE).toBeLessThan(0.005);
    // A window looks 30 ms ahead in the input, and a grain starts 20 ms early in the output.
    expect(peak(result.subarray(0, (4000 - 480) * stretch - 320))).toBe(0);
  });
});

describe('vocode', () => {
  it('is transparent with the residual and no change', () => {
    const input = vowel.map((value, n) => value + 0.1 * Math.sin(n * n));
    expect(snr(input, run(input, { excitation: 'residual' }))).toBeGreaterThan(280);
    expect(snr(input, run(input, { formant: 1e-6 }))).toBeGreaterThan(100);
  });

  it("finds the formants between a high voice's partials", () => {
    const result = middle(run(voice(330, response, 0.5), { excitation: 'pulse', f0: 100 }));
    expect(shapeError(result, multiples(100, 330, 4000), RATE, response)).toBeLessThan(1);
    expect(Math.abs(db(rms(result) / rms(voice(330, response, 0.5))))).toBeLessThan(0.3);
  });

  it("finds them too when it lowers a high voice's own periods", () => {
    const result = middle(run(voice(330, response, 0.3), { excitation: 'residual', pitch: -12 }));
    expect(shapeError(result, multiples(165, 330, 4000), RATE, response)).toBeLessThan(3.3);
  });

  it.each([1000, 1030])("keeps a wavering low voice's pulses, from sample %i", (first) => {
    const clicks = new Float64Array(RATE);
    const places = [];
    for (let at = first; at < RATE; at += Math.round(220 + 12 * Math.sin(at / 900)))
      places.push(at);
    for (const at of places) clicks[at] = 0.1;
    const result = run(lfilter([1], [1, -1.85, 0.92], clicks), { excitation: 'pulse' });
    for (const at of places.slice(3, -3)) {
      const period = Array.from(result.subarray(at - 100, at + 100), Math.abs);
      expect(Math.abs(period.indexOf(Math.max(...period)) - 100) / RATE).toBeLessThan(0.0015);
    }
  });

  it('keeps noise in the bands that had it, and only there', () => {
    const hiss = lfilter([1, -6, 15, -20, 15, -6, 1], [1], noise(16000, 2, 0.003));
    const input = voice(125, (hz) => (hz < 2600 ? 1 : 0), 1).map((value, n) => value + hiss[n]);
    const result = middle(run(input, { excitation: 'pulse' }));
    const contrast = (fromHz, toHz) => {
      const partials = multiples(125, fromHz, toHz);
      const between = partials.map((hz) => hz + 62.5);
      return db(shareAt(result, partials, RATE) / shareAt(result, between, RATE)) / 2;
    };
    expect(contrast(100, 1500)).toBeGreaterThan(40);
    expect(contrast(5000, 7000)).toBeLessThan(10);
  });

  it('whispers at the same level, with the formants and without the pitch', () => {
    const result = middle(run(voice(125, response, 2), { excitation: 'noise' }));
    const around = (hz) => shareAt(result, multiples(4, hz - 40, hz + 40), RATE);
    expect(Math.abs(repetition(result, RATE / 125))).toBeLessThan(0.15);
    expect(Math.abs(db(rms(result) / rms(vowel)))).toBeLessThan(0.5);
    const truth = db(response(1840) / response(1200));
    expect(Math.abs(db(around(1840) / around(1200)) / 2 - truth)).toBeLessThan(2);
  });

  it('plays every note of a chord under the envelope, transposed by pitch', () => {
    const notes = [100, 131, 173];
    const result = middle(run(vowel, { f0: notes.map((hz) => hz / 2), pitch: 12 }));
    for (const hz of notes) {
      expect(shareAt(result, multiples(hz, 0, 7000), RATE)).toBeGreaterThan(0.2);
      expect(shapeError(result, multiples(hz, 200, 1200), RATE, response)).toBeLessThan(1.5);
    }
    expect(Math.abs(db(rms(result) / rms(vowel)))).toBeLessThan(0.5);
  });

  it('comes nearer to the envelope with more bands', () => {
    const errors = [4, 16, 64].map((bands) =>
      shapeError(middle(run(vowel, { bands })), multiples(125, 0, 4000), RATE, response),
    );
    expect(errors[0]).toBeGreaterThan(1.5 * errors[1]);
    expect(errors[1]).toBeGreaterThan(1.5 * errors[2]);
    expect(errors[2]).toBeLessThan(1.5);
  });

  it('mixes the input back in, in step', () => {
    const wet = run(vowel, { excitation: 'noise' });
    const expected = wet.map((value, n) => 0.3 * value + 0.7 * vowel[n]);
    expect(snr(expected, run(vowel, { excitation: 'noise', mix: 0.3 }))).toBeGreaterThan(250);
  });

  it.each(['residual', 'pulse'])("keeps a voice's place between channels with %s", (excitation) => {
    const channels = [0, 1, 0.25].map((gain) => vowel.map((value) => gain * value));
    const result = vocode({ sampleRate: RATE, channels }, { excitation, pitch: 2 }).channels;
    expect(peak(result[0])).toBe(0);
    const raised = result[2].map((value) => 4 * value);
    expect(snr(result[1], raised)).toBeGreaterThan(150);
  });

  it('warns when the channels cancel, and follows the one that is chosen', () => {
    const audio = { sampleRate: RATE, channels: [vowel, vowel.map((value) => -value)] };
    const warnings = [];
    const onWarning = ({ message }) => warnings.push(message);
    const [left] = vocode(audio, { pitch: 2, channel: 1, onWarning }).channels;
    expect(snr(run(vowel, { pitch: 2 }), left)).toBeGreaterThan(200);
    vocode(audio, { pitch: 2, onWarning });
    expect(warnings).toEqual([expect.stringMatching(/cancel/)]);
  });

  it('warns when there is no pitch to move, and only then', () => {
    const warningsOf = (samples, options) => {
      const heard = [];
      run(samples, { ...options, onWarning: ({ message }) => heard.push(message) });
      return heard;
    };
    const hiss = noise(4000, 1, 0.1);
    const forced = warningsOf(hiss, { pitch: 3, excitation: 'residual' });
    expect(forced).toEqual([expect.stringMatching(/nothing to move/)]);
    expect(warningsOf(hiss, { pitch: 3, f0: 100 })).toEqual([]);
    expect(warningsOf(hiss, { formant: 3 })).toEqual([]);
    expect(warningsOf(vowel.subarray(0, 1000), { pitch: 3 })).toEqual([]);
    expect(warningsOf(new Float64Array(1000), { pitch: 3 })).toEqual([]);
  });

  it.each([
    [{ excitation: 'noise', pitch: 2 }, /`pitch` cannot work.*whisper has no pitch/],
    [{ excitation: 'noise', f0: 100 }, /`f0` cannot work.*whisper/],
    [{ excitation: 'residual', f0: 100 }, /follows the speaker's pitch/],
    [{ mix: 0.5, stretch: 2 }, /out of step/],
    [{ f0: [100, 4000], pitch: 12 }, /8000 Hz.*up to 6400 Hz/],
    [{ f0: [] }, /`f0` must be/],
    [{ stretch: 0 }, /`stretch` must be/],
    [{ minHz: 500, maxHz: 400 }, /`minHz` must be below/],
  ])('refuses %o', (options, reason) => {
    expect(() => run(vowel, options)).toThrow(reason);
  });
});

describe.each([
  { excitation: 'pulse' },
  { excitation: 'noise', formant: -12 },
  { f0: [55, 440], bands: 8 },
  { pitch: 12, formant: 12 },
  { pitch: -7, stretch: 1.5 },
])('with %o', (options) => {
  it('leaves silence silent, and takes sounds of no length', () => {
    expect(peak(run(new Float64Array(3000), options))).toBe(0);
    expect(run(new Float64Array(0), options).length).toBe(0);
    expect(run(Float64Array.of(0.5, 0.5), options).length).toBe(2 * (options.stretch ?? 1));
  });

  it('makes no burst of noise, drums, a tone or an offset', () => {
    const hiss = noise(6000, 3, 0.2);
    const drums = hiss.map((v, n) => (v + Math.sin(n / 20)) * Math.exp(-(n % 2000) / 200));
    for (const input of [hiss, drums, sine(6000, 300, RATE), new Float64Array(6000).fill(0.5)]) {
      const result = run(input, options);
      expect(peak(result)).toBeLessThan(3 * peak(input));
      expect(rms(result)).toBeLessThan(1.2 * rms(input));
    }
  });

  it('does not depend on the level', () => {
    const input = vowel.subarray(0, 3000);
    const scaled = (gain) => input.map((value) => value * gain);
    const restored = run(scaled(2 ** -40), options).map((value) => value * 2 ** 40);
    expect(snr(run(input, options), restored)).toBeGreaterThan(120);
    expect(peak(run(scaled(1e-156), options))).toBeLessThan(1e-150);
  });
});
