import { expect, it } from 'vitest';
import { drawEnvelope, evaluate } from '../../../index.js';

it('joins break-points by straight lines in dB, and holds beyond them', () => {
  const points = [
    { frequencyHz: 100, levelDb: -10 },
    { frequencyHz: 1100, levelDb: 10 },
  ];
  const levels = evaluate(drawEnvelope({ points }, 8000), [0, 350, 4000]);
  [-10, -5, 10].forEach((level, i) => {
    expect(levels[i]).toBeCloseTo(level, 9);
  });
});

it.each([8000, 96000])('gives each formant its level and bandwidth at %i Hz', (rate) => {
  const formants = [
    { frequencyHz: 500, bandwidthHz: 20 },
    { frequencyHz: 3000, bandwidthHz: 100, levelDb: -6 },
  ];
  const levels = evaluate(drawEnvelope({ formants }, rate), [490, 500, 510, 2950, 3000, 3050]);
  [-3.01, 0, -3.01, -9.01, -6, -9.01].forEach((level, i) => {
    expect(Math.abs(levels[i] - level)).toBeLessThan(0.03);
  });
});

it.each([
  [{}, /either `points` or `formants`/],
  [{ points: [] }, /`points` must be a list/],
  [{ points: [2, 1].map((frequencyHz) => ({ frequencyHz, levelDb: 0 })) }, /must rise/],
  [{ formants: [{ frequencyHz: 5000, bandwidthHz: 50 }] }, /half the sample rate/],
  [{ formants: [{ frequencyHz: 500, bandwidthHz: 0 }] }, /bandwidths above 0/],
])('refuses %j', (drawing, message) => {
  expect(() => drawEnvelope(drawing, 8000)).toThrow(message);
});
