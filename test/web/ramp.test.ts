import { describe, expect, it } from 'vitest';
import { Ramp } from '../../src/control/ramp.js';
import { peak } from '../support/signals.js';

const RATE = 48000;

/** The ramp's values, when it is given `control` at the start of each block. */
function follow(ramp, control, length) {
  return Float64Array.from({ length }, (_, n) => {
    if (n % 128 === 0) ramp.set(control(n / RATE));
    return ramp.next();
  });
}

describe('a ramp', () => {
  it('with a span keeps the depth of an 8 Hz wave', () => {
    const wave = (time) => 0.5 * Math.sin(2 * Math.PI * 8 * time);
    expect(peak(follow(new Ramp(RATE, 1), wave, RATE).subarray(RATE / 2))).toBeGreaterThan(0.495);
  });

  it.each([
    [1, 1, 960],
    [1, 0.5, 480],
    [1, 0.01, 144],
    [6, 24, 2400],
    [undefined, 0.01, 2400],
  ])('with span %s takes a step of %s in a straight line of %i samples', (span, size, length) => {
    const values = follow(new Ramp(RATE, span), () => size, 3000);
    expect(values.indexOf(size)).toBe(length - 1);
    expect(values[length / 2 - 1]).toBeCloseTo(size / 2, 12);
  });
});
