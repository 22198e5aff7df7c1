import { describe, expect, it } from 'vitest';
import { movable, valueAt } from '../../src/control/contour.js';
import { TimeMap } from '../../src/control/time-map.js';
import { parseOptions, real } from '../../src/options.js';

const contour = (...pairs) => pairs.map(([time, value]) => ({ time, value }));

describe('a contour', () => {
  it('is joined by straight lines, held beyond its ends, and may step', () => {
    const points = contour([1, 2], [3, 6], [3, 0], [4, 1]);
    expect([0, 1, 2, 3, 3.5, 9].map((time) => valueAt(points, time))).toEqual([2, 2, 4, 0, 0.5, 1]);
  });

  it.each([
    ['empty', []],
    ['out of range', contour([0, 2])],
    ['out of order', contour([1, 0], [0, 1])],
    ['not finite', contour([Number.NaN, 0])],
    ['of bare pairs', [[0, 1]]],
  ])('is refused when %s', (_, mix) => {
    const set = { mix: movable(real({ about: 'a share', min: 0, max: 1 })) };
    expect(() => parseOptions(set, { mix })).toThrow(/`mix` must be .*contour/);
  });
});

it('maps time by the integral of the stretch, and back', () => {
  const map = new TimeMap(contour([1, 1], [3, 3], [3, 0.5]));
  const pairs = contour([-1, -1], [1, 1], [2, 2.5], [3, 5], [5, 6]);
  for (const { time, value } of pairs) {
    expect(map.outputTime(time)).toBeCloseTo(value, 12);
    expect(map.inputTime(value)).toBeCloseTo(time, 12);
  }
  expect(new TimeMap(1.5).outputTime(2)).toBe(3);
});
