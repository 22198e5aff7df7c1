import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertTrack } from '../../src/envelope/convert/convert.js';
import { ENGINES } from '../../synthesis/engines/engines.js';
import { filter } from '../../synthesis/filter.js';
import { mono, noise } from '../support/signals.js';

const RATE = 16000;
const INPUT = mono(noise(1200, 1, 0.1), RATE);

/** Evenly spread, where fast-check's own doubles crowd round zero. */
const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => n / 1000);
const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength });
const amplitude = fc.oneof(
  fc.constant(0),
  between(-5, 1).map((power) => 10 ** power),
);
/** Frames that have nothing in common, from one sample to 25 ms apart. */
const framesOf = (fields) =>
  list(fc.record({ gap: fc.integer({ min: 1, max: 400 }), ...fields }), 1, 4).map((frames) => {
    let at = 0;
    return frames.map(({ gap, ...frame }) => {
      at += gap;
      return { time: at / RATE, ...frame };
    });
  });
const trackOf = (kind, fields, more = {}) =>
  fc.record({
    kind: fc.constant(kind),
    sampleRate: fc.constantFrom(RATE, RATE, 44100),
    lambda: fc.oneof(fc.constant(0), between(-0.8, 0.8)),
    frames: framesOf(fields),
    ...more,
  });

const reflections = trackOf('reflection', {
  gain: amplitude,
  coefficients: list(between(-0.95, 0.95), 1, 12),
});
const tracks = fc.oneof(
  reflections,
  fc
    .tuple(reflections, fc.constantFrom('lpc', 'lsf'))
    .map(([track, to]) => convertTrack(track, { to })),
  trackOf('cepstrum', { coefficients: list(between(-2, 2), 1, 12) }),
  trackOf(
    'curve',
    { amplitudes: list(amplitude, 4, 4) },
    { frequencies: fc.constant([0, 300, 2000, 7000]) },
  ),
);

test.each(Object.keys(ENGINES))('any stable track stays finite through %s', (engine) => {
  const updates = ENGINES[engine].recursion ? ['overlap-add', 'interpolate'] : ['overlap-add'];
  fc.assert(
    fc.property(tracks, fc.constantFrom(...updates), fc.boolean(), (track, update, inverse) => {
      const [output] = filter(INPUT, track, { engine, update, inverse, onWarning() {} }).channels;
      expect(output.length).toBe(1200);
      expect(output.every(Number.isFinite)).toBe(true);
    }),
    { seed: 1618, numRuns: 40, endOnFailure: true },
  );
});
