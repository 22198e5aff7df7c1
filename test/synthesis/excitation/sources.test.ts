import { describe, expect, it } from 'vitest';
import { EvenNoise, evenStore } from '../../../synthesis/excitation/even-noise.js';
import { PULSE_LENGTH, PulseTrain } from '../../../synthesis/excitation/pulse-train.js';
import { levelsAt, multiples, repetition } from '../../support/partials.js';
import { db, noise, rms } from '../../support/signals.js';

const RATE = 16000;

describe('a pulse train', () => {
  const hz = 437.3;
  const samples = new Float64Array(8000 + PULSE_LENGTH + 1);
  const train = new PulseTrain();
  for (let at = 0; at < 8000; at += 80) train.add(samples, at, 80, hz / RATE, hz / RATE);
  const steady = samples.subarray(200, 7800);

  it('has the level partials of unit power', () => {
    const levels = levelsAt(steady, multiples(hz, 0, 0.41 * RATE), RATE);
    for (const level of levels) expect(level).toBeCloseTo(db(2 * Math.sqrt(hz / RATE)), 1);
  });

  it('has no aliases and no offset', () => {
    const aliases = multiples(hz, RATE / 2, RATE).map((partial) => RATE - partial);
    expect(Math.max(...levelsAt(steady, [0, ...aliases], RATE))).toBeLessThan(-80);
  });
});

describe('even noise', () => {
  const samples = new Float64Array(3 * RATE);
  new EvenNoise(evenStore(RATE)).write(samples, 0, samples.length);

  it('is white, of unit power', () => {
    expect(rms(samples)).toBeCloseTo(1, 1);
    for (let lag = 1; lag < 40; lag++)
      expect(Math.abs(repetition(samples, lag))).toBeLessThan(0.02);
  });

  it('wanders in level less than Gaussian noise does', () => {
    const spread = (x) => {
      const levels = multiples(256, 0, x.length - 256).flatMap((at) =>
        levelsAt(x.subarray(at, at + 256), [500, 2000, 5000], RATE),
      );
      const mean = levels.reduce((sum, level) => sum + level) / levels.length;
      return rms(levels.map((level) => level - mean));
    };
    expect(spread(samples)).toBeLessThan(0.75 * spread(noise(samples.length)));
  });
});
