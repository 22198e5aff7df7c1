import { expect, it } from 'vitest';
import { powerSpectrum } from '../../../src/kernels/spectra/fft.js';
import { NotePlayer } from '../../../synthesis/excitation/note-player.js';
import { SawVoices } from '../../../synthesis/excitation/saw-voices.js';
import { db, peak, rms, snr } from '../../support/signals.js';

const RATE = 16384;

function play(notes, block = RATE) {
  const player = new NotePlayer(notes, RATE);
  const samples = new Float64Array(RATE);
  for (let at = 0; at < RATE; at += block) player.addTo(samples, at, Math.min(block, RATE - at));
  return samples;
}

/** The power in each Hz. */
function spectrumOf(samples) {
  const power = new Float64Array(RATE / 2 + 1);
  powerSpectrum(
    samples.map((x, n) => x * Math.sin((Math.PI * n) / RATE) ** 4),
    power,
  );
  return power;
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
const near = (power, hz) => sum(power.subarray(0.99 * hz - 5, 1.01 * hz + 6));

it.each([311, 1245, 3001])('plays %i Hz with no aliases', (frequencyHz) => {
  const power = spectrumOf(play([{ time: 0, duration: 1, frequencyHz }]));
  const offHarmonics = power.filter((_, hz) => {
    const harmonic = frequencyHz * Math.round(hz / frequencyHz);
    return Math.abs(hz - harmonic) > 0.005 * harmonic + 9;
  });
  expect(10 * Math.log10(sum(offHarmonics) / sum(power))).toBeLessThan(-70);
});

it('falls as a sawtooth does, with a detuned ramp on each side', () => {
  const power = spectrumOf(play([{ time: 0, duration: 1, frequencyHz: 1000 }]));
  expect(near(power, 2000) / near(power, 4000)).toBeCloseTo(4, 1);
  for (const hz of [3986, 4016]) expect(power[hz] / power[4000]).toBeCloseTo(0.35 ** 2, 1);
});

it('keeps the times and velocities of notes in any order, in blocks of any size', () => {
  const notes = [
    { time: 0.5, duration: 0.25, frequencyHz: 3000, velocity: 0.5 },
    { time: 0.125, duration: 0.25, frequencyHz: 3000 },
  ];
  const samples = play(notes);
  const during = (from, to) => samples.subarray(from * RATE, to * RATE);
  expect([during(0, 0.125), during(0.41, 0.5), during(0.79, 1)].map(peak)).toEqual([0, 0, 0]);
  expect(db(rms(during(0.51, 0.75)) / rms(during(0.135, 0.375)))).toBeCloseTo(-6, 0);
  expect(peak(during(0.125, 0.1255))).toBeLessThan(0.15 * peak(samples));
  expect(snr(samples, play(notes, 61))).toBe(Infinity);
});

it('plays every note of a large chord, and refuses an absurd one', () => {
  const chord = (length) =>
    Array.from({ length }, (_, i) => ({ time: 0, duration: 1, frequencyHz: 400 * 1.03 ** i }));
  expect(near(spectrumOf(play(chord(36))), 400)).toBeGreaterThan(
    0.5 * near(spectrumOf(play(chord(1))), 400),
  );
  expect(() => play(chord(300))).toThrow(/more than 256 notes/);
});

it('gives a new note the oldest voice, and ends notes by key', () => {
  const voices = new SawVoices(RATE, 2);
  const heard = () => {
    const samples = new Float64Array(RATE);
    voices.addTo(samples, 0, RATE);
    const power = spectrumOf(samples);
    return [500, 700, 900].filter((hz) => near(power, hz) > 100);
  };
  for (const hz of [500, 700, 900]) voices.noteOn(hz, hz);
  expect(heard()).toEqual([700, 900]);
  voices.noteOff(900);
  voices.noteOn(500, 500);
  expect(heard()).toEqual([500, 700]);
  voices.noteOff();
  expect(heard()).toEqual([]);
});
