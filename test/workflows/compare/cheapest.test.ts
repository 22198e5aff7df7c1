import { expect, test } from 'vitest';
import { cheapestOf } from '../../../workflows/compare/cheapest.js';

/** Each row is an engine, its SNR, its speed when first timed, and its true speed. */
function pick(...rows) {
  const runs = rows.map(([engine, snrDb, speed, truth]) => ({
    setting: { engine },
    trial: { engine, snrDb, speed },
    truth,
  }));
  const retime = (run) => {
    run.trial.speed = run.truth;
    return 1;
  };
  return cheapestOf({ retime }, runs, 90).cheapest?.engine;
}

test('a setting that was unlucky in its first timing still wins', () => {
  expect(pick(['fft', 99, 100, 100], ['sos', 99, 10, 200])).toBe('sos');
});

test('noise does not choose between equals', () => {
  expect(pick(['lattice', 99, 90, 95], ['warped-lattice', 99, 100, 105])).toBe('lattice');
  expect(pick(['lattice', 99, 100, 105], ['warped-lattice', 99, 90, 95])).toBe('lattice');
});

test('speed never makes up for missing the target', () => {
  expect(pick(['fft', 89, 900, 900], ['fir', 90, 1, 1])).toBe('fir');
  expect(pick(['fft', 89, 900, 900])).toBeUndefined();
});
