import { expect, it } from 'vitest';
import { effect } from '../../../synthesis/effects/effects.js';
import { responseOf } from '../../support/effects.js';
import { db, lpcFrame, magnitudeAt, mono, noise, peak, rms, sine } from '../../support/signals.js';

const RATE = 48000;
const omegaOf = (hz) => (2 * Math.PI * hz) / RATE;
const resonance = (hz) => [1, -2 * 0.99 * Math.cos(omegaOf(hz)), 0.99 ** 2];
const track = {
  kind: 'lpc',
  sampleRate: RATE,
  frames: [lpcFrame(resonance(3000), 0.01, 0), lpcFrame(resonance(1000), 0.1, 1)],
};

it.each([-1, 0, 1.5])(
  'slides the whole response by %f octaves, with its top at 0 dB',
  (shiftOctaves) => {
    const options = { with: track, shiftOctaves, depthOctaves: 0 };
    const [[iir], [fir]] = ['iir', 'fir'].map((lattice) =>
      responseOf('warp-sweep', { ...options, lattice }),
    );
    const a = resonance(1000);
    const least = Math.min(
      ...Array.from({ length: 99 }, (_, i) => magnitudeAt(a, omegaOf(950 + i))),
    );
    for (const hz of [100, 700, 1000, 5000]) {
      const moved = 2 * Math.atan(2 ** shiftOctaves * Math.tan(omegaOf(hz) / 2));
      const wanted = magnitudeAt(a, omegaOf(hz));
      expect(db(magnitudeAt(iir, moved))).toBeCloseTo(db(least / wanted), 1);
      expect(db(magnitudeAt(fir, moved))).toBeCloseTo(db(wanted / magnitudeAt(a, Math.PI)), 1);
    }
  },
);

it('passes a tone as the formant sweeps over it', () => {
  const options = { with: track, at: 0, rateHz: 0.5, depthOctaves: 2 };
  const [y] = effect(
    mono(sine(1.6 * RATE, 3000, RATE, Math.SQRT2), RATE),
    'warp-sweep',
    options,
  ).channels;
  const levels = [0.5, 1, 1.5].map((time) => db(rms(y.subarray(time * RATE, time * RATE + 160))));
  expect(levels.map((level) => Math.round(level / 3) >= 0)).toEqual([false, true, false]);
});

it.each(['iir', 'fir'])('keeps the %s lattice bounded at its wildest', (lattice) => {
  const wild = { lattice, rateHz: 20, depthOctaves: 6, shiftOctaves: -2, tailSeconds: 0 };
  const x = noise(RATE).map((value, n) => value + 3 * Math.sin(n / 30));
  const [y] = effect(mono(x, RATE), 'warp-sweep', wild).channels;
  expect(peak(y) / peak(x)).toBeLessThan(2);
});
