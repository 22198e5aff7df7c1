import { describe, expect, it } from 'vitest';
import { Decimator } from '../../../analysis/frames/decimator.js';
import { Correlator, PITCH_FILTER } from '../../../analysis/pitch/correlator.js';
import { noise, peak, sine } from '../../support/signals.js';

function decimated(samples, from, to, block, portable = false) {
  const decimator = new Decimator(from, to, PITCH_FILTER, portable);
  const made = [];
  for (let at = 0; at < samples.length; ) {
    at += decimator.push(samples, at, Math.min(block, samples.length - at));
    made.push(...decimator.output.subarray(0, decimator.count));
  }
  return made;
}

describe('Decimator', () => {
  it.each([4000, 16000, 44100, 47999.5])('keeps a tone and its timing from %f Hz', (rate) => {
    const tone = sine(10_000, 700, rate);
    const made = decimated(tone, rate, 6400, 5000);
    const wanted = sine(made.length, 700, 6400);
    expect(made.length).toBeGreaterThan((9900 * 6400) / rate);
    expect(peak(made.map((x, n) => x - wanted[n]).slice(20))).toBeLessThan(0.005 * peak(tone));
    expect(decimated(tone, rate, 6400, 7)).toEqual(made);
    const twin = decimated(tone, rate, 6400, 5000, true);
    expect(peak(made.map((x, n) => x - twin[n]))).toBeLessThan(1e-6);
  });

  it('stops what would alias', () => {
    const tone = sine(4000, 4400, 44100);
    expect(peak(decimated(tone, 44100, 6400, 999).slice(20))).toBeLessThan(0.005 * peak(tone));
  });
});

describe('Correlator', () => {
  it.each([
    [50, 0],
    [50, 3],
    [320, 0.6],
  ])('matches its portable twin from %i Hz, with a bass of %f', (minHz, bass) => {
    const [fast, twin] = [false, true].map((portable) => {
      const correlator = new Correlator(6400, minHz, undefined, portable);
      const { frame, hum } = correlator.arrays;
      frame.set(noise(frame.length, 1, 1).map((x, n) => x + 0.2 + bass * Math.sin(0.05 * n)));
      hum.fill(5, 10, 30);
      correlator.correlate();
      correlator.match();
      return correlator.arrays;
    });
    for (const name of ['power', 'rho', 'local']) {
      const error = peak(fast[name].map((x, n) => x - twin[name][n]));
      expect(error / peak(twin[name]), name).toBeLessThan(1e-5);
    }
    expect(peak(fast.levels.map((x, n) => x / twin.levels[n] - 1))).toBeLessThan(1e-4);
  });
});
