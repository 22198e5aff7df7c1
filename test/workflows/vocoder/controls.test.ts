// Contours, melodies and scales, on a steady vowel.
import { describe, expect, it } from 'vitest';
import { noteToHz } from '../../../src/control/notes.js';
import { parseScale } from '../../../src/control/scale.js';
import { createVocoder, vocode } from '../../../workflows/vocoder/vocoder.js';
import { runInBlocks } from '../../support/contract.js';
import { levelsAt, multiples, repetition, shapeError } from '../../support/partials.js';
import { db, mono, noise, rms, snr } from '../../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../../support/vowels.js';

const RATE = 16000;
const response = vowelResponse(VOWELS.e);
const vowel = voice(125, response, 0.8);
const run = (samples, options) =>
  vocode(mono(samples, RATE), { onWarning() {}, ...options }).channels[0];
const around = (x, seconds, reach = 0.025) =>
  x.subarray(Math.round((seconds - reach) * RATE), Math.round((seconds + reach) * RATE));
const contour = (...pairs) => pairs.map(([time, value]) => ({ time, value }));
const points = (...pairs) => pairs.map(([time, frequencyHz]) => ({ time, frequencyHz }));

/** How far the pitch at a time is from `hz`, by the peak of its third partial. */
function centsOff(x, seconds, hz, reach = 0.025) {
  const cents = Array.from({ length: 81 }, (_, i) => 2.5 * (i - 40));
  const thirds = cents.map((step) => 3 * hz * 2 ** (step / 1200));
  const levels = levelsAt(around(x, seconds, reach), thirds, RATE);
  return cents[levels.indexOf(Math.max(...levels))];
}
const expectPitch = (x, seconds, hz) => expect(Math.abs(centsOff(x, seconds, hz))).toBeLessThan(8);

describe.each(['residual', 'pulse'])('%s excitation', (excitation) => {
  it('follows contours of pitch and stretch, timed in the input', () => {
    const stretch = contour([0, 1], [0.8, 2.6]);
    const result = run(vowel, { excitation, stretch, pitch: contour([0.1, -2], [0.7, 4]) });
    expect(result.length).toBe(23040);
    for (const time of [0.2, 0.3, 0.6]) {
      expectPitch(result, time + time * time, 125 * 2 ** ((10 * time - 3) / 12));
    }
  });

  it('follows contours of formant and mix', () => {
    const formant = contour([0.3, -3], [0.35, 2]);
    const result = run(vowel, { excitation, formant, mix: contour([0.55, 1], [0.6, 0]) });
    for (const [time, semitones] of [
      [0.2, -3],
      [0.45, 2],
    ]) {
      const wanted = (hz) => response(hz / 2 ** (semitones / 12));
      const partials = multiples(125, 0, 4000);
      expect(shapeError(around(result, time, 0.05), partials, RATE, wanted)).toBeLessThan(1.2);
    }
    expect(snr(around(vowel, 0.7), around(result, 0.7))).toBeGreaterThan(250);
  });

  it('moves the formants by a share of the pitch', () => {
    const part = vowel.subarray(0, 3000);
    const wanted = run(part, { excitation, pitch: 5, formant: 3 });
    const result = run(part, { excitation, pitch: 5, formant: 1, formantFollow: 0.4 });
    expect(snr(wanted, result)).toBeGreaterThan(200);
  });

  it("glides along a melody, and keeps the speaker's pitch in its rests", () => {
    const melody = points([0.1, 150], [0.3, 170], [0.31, 0], [0.6, 200]);
    const result = run(vowel, { excitation, melody, pitch: 1 });
    for (const [time, hz] of [
      [0.06, 150],
      [0.2, 160],
      [0.45, 125],
      [0.7, 200],
    ]) {
      expectPitch(result, time, hz * 2 ** (1 / 12));
    }
  });

  it("plays a melody's chords at their velocities, and holds a note over a short gap", () => {
    const melody = [
      { time: 0, duration: 0.4, frequencyHz: 140, velocity: 0.5 },
      { time: 0, duration: 0.4, frequencyHz: 187 },
      { time: 0.45, duration: 0.4, frequencyHz: 187 },
    ];
    const result = run(vowel, { excitation, melody });
    const chord = around(result, 0.2, 0.12);
    const [soft, loud] = levelsAt(chord, [2 * 140, 2 * 187], RATE);
    // Each partial of a row of pulses has a power in proportion to their pitch.
    const expected = db((2 * Math.sqrt(187 / 140) * response(2 * 187)) / response(2 * 140));
    expect(Math.abs(loud - soft - expected)).toBeLessThan(1.5);
    expect(Math.abs(db(rms(chord) / rms(vowel)))).toBeLessThan(1);
    expect(repetition(around(result, 0.45, 0.018), Math.round(RATE / 187))).toBeGreaterThan(0.8);
  });

  it('plays a doubled note as one', () => {
    const note = { time: 0, duration: 1, frequencyHz: 150 };
    const play = (melody) => run(vowel.subarray(0, 2000), { excitation, melody });
    expect(snr(play([note]), play([note, note, note]))).toBeGreaterThan(200);
  });

  it('tunes a flat note to the scale, and leaves out the notes that it lacks', () => {
    const flat = voice(noteToHz('C#3') * 2 ** (-0.3 / 12), response, 0.3);
    expectPitch(run(flat, { excitation, scale: 'D major' }), 0.2, noteToHz('C#3'));
    expectPitch(run(flat, { excitation, scale: 'C major' }), 0.2, noteToHz('C3'));
    expectPitch(run(flat, { excitation, scale: 'C major', pitch: 1 }), 0.2, noteToHz('D3'));
  });
});

it("keeps a melody's consonants as they were", () => {
  const input = vowel.slice();
  input.set(noise(4000, 1, 0.02), 4000);
  const result = run(input, { melody: points([0, 180]) });
  expect(snr(around(input, 0.375, 0.08), around(result, 0.375, 0.08))).toBeGreaterThan(250);
});

describe('scale', () => {
  it('removes nine tenths of an error in the retune time', () => {
    const sharp = voice(220 * 2 ** (0.8 / 12), response, 0.5);
    const result = run(sharp, { scale: 'C major', retuneMs: 400 });
    expect(Math.abs(centsOff(result, 0.2, 220) - 80 * 0.1 ** 0.5)).toBeLessThan(5);
    expect(Math.abs(centsOff(result, 0.4, 220) - 8)).toBeLessThan(4);
  });

  it('keeps vibrato when it is slow, and irons it out when it is at once', () => {
    const sung = voice((time) => 220 * 2 ** (Math.sin(10 * Math.PI * time) / 20), response, 0.6);
    const depth = (retuneMs) => {
      const result = run(sung, { scale: 'C major', retuneMs });
      return (centsOff(result, 0.45, 220, 0.015) - centsOff(result, 0.55, 220, 0.015)) / 2;
    };
    expect(depth(400)).toBeGreaterThan(50);
    expect(Math.abs(depth(0))).toBeLessThan(8);
  });

  it('does not trill on a pitch that wavers between two notes', () => {
    const wavering = (time) => 220 * 2 ** ((0.5 + 0.06 * Math.sin(10 * Math.PI * time)) / 12);
    const result = run(voice(wavering, response, 0.4), { scale: 'chromatic', retuneMs: 0 });
    const [early, late] = [0.25, 0.35].map((time) => centsOff(result, time, wavering(0)));
    expect(Math.abs(early - late)).toBeLessThan(8);
  });

  it('is switched on and off live', () => {
    const format = { sampleRate: RATE, channelCount: 1 };
    const vocoder = createVocoder(format, { pitch: 0, lookAheadMs: 0, minHz: 75 });
    const changes = { 20: { scale: 'C Eb G', retuneMs: 10 }, 65: { scale: 'none' } };
    let blocks = 0;
    const [late] = runInBlocks(vocoder, [vowel], () => {
      vocoder.set(changes[blocks++] ?? {});
      return 128;
    });
    const result = late.subarray(vocoder.latency);
    expectPitch(result, 0.35, noteToHz('C3'));
    expect(snr(around(vowel, 0.7), around(result, 0.7))).toBeGreaterThan(250);
  });

  it('reads names as musicians write them', () => {
    expect(parseScale('a minor')).toBe(parseScale('C major'));
    expect(parseScale('Bb Major Pentatonic')).toBe(parseScale('A#, C, D, F, G'));
    expect(parseScale('C major')).toBe(0b101010110101);
    expect(['C', 'H major', 'C constructor'].map(parseScale)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(['A4', 'Bb2', 'Cb4'].map(noteToHz).map(Math.round)).toEqual([440, 117, 247]);
  });
});

it('warns of notes that it has no room for', () => {
  const melody = multiples(100, 0, 1800).map((frequencyHz) => ({
    time: 0,
    duration: 1,
    frequencyHz,
  }));
  const heard = [];
  run(vowel.subarray(0, 1600), { melody, onWarning: ({ message }) => heard.push(message) });
  expect(heard).toEqual([expect.stringMatching(/more than 16 notes at once, so 2 were/)]);
});

it.each([
  [{ melody: points([0, 100]), f0: 100 }, /`f0` cannot work with `melody`/],
  [{ melody: points([0, 100]), excitation: 'noise' }, /`melody` cannot work.*whisper/],
  [{ scale: 'C major', excitation: 'spectral' }, /`scale` cannot work/],
  [{ melody: points([0, 0]) }, /only rests/],
  [{ melody: points([0, 0.44]) }, /0.44 Hz at 0 s/],
  [{ melody: points([0, 9000]) }, /9000 Hz.*up to 6400/],
  [{ melody: points([1, 100], [0, 100]) }, /`melody` must be/],
  [{ scale: 'C' }, /`scale` must be/],
  [{ f0: 'H2' }, /`f0` must be/],
  [{ mix: contour([0, 1], [1, 0]), stretch: 2 }, /out of step/],
])('refuses %j', (options, reason) => {
  expect(() => run(vowel, options)).toThrow(reason);
});
