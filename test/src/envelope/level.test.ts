import { expect, it } from 'vitest';
import { Level } from '../../../src/envelope/level.js';

it("integrates a curve's power up to half the sample rate, and no further", () => {
  const frequencies = [2000, 4000, 12000];
  const level = new Level({ kind: 'curve', sampleRate: 16000, lambda: 0, size: 3, frequencies });
  // The power is 1 over the lower half of the band, and falls as e^−x over the upper.
  const power = level.powerOf({ gain: 1, values: Float64Array.of(1, 1, Math.exp(-1)) });
  expect(power).toBeCloseTo((1 + (1 - Math.exp(-1))) / 2, 12);
});
