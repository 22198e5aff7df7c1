import fc from 'fast-check';
import { expect, it } from 'vitest';
import { impulse, noise, peak, rms, sine } from '../../support/signals.js';
import { buzz, cross, RATE, resonant } from './sounds.js';

const LENGTH = 2400;
const SOUNDS = [
  noise(LENGTH, 1, 0.1),
  resonant(500, 2, LENGTH).fill(0, 900, 1500),
  buzz(125, 125, 1500, LENGTH).fill(0, 0, 700),
  sine(LENGTH, 440, RATE, 0.3).fill(0, 1700),
  impulse(LENGTH, 1000).map((x) => 0.5 * x + 0.01),
];

const within = (min, max) => fc.double({ min, max, noNaN: true });
const powerOfTwo = (min, max) => within(min, max).map((exponent) => Math.round(2 ** exponent));
const moving = (min, max) =>
  fc.oneof(
    fc.constantFrom(min, max),
    within(min, max),
    fc.constant([0.05, 0.051].map((time, i) => ({ time, value: i ? min : max }))),
  );
const some = (fields) => fc.record(fields, { requiredKeys: [] });

const shared = some({
  flatten: moving(0, 1),
  depth: moving(0, 2),
  formant: moving(-24, 24),
  warp: moving(-0.8, 0.8),
  floorDb: within(-90, 0),
  noiseDb: within(-120, 0),
  gateDb: within(-120, -20),
  frameSize: powerOfTwo(2, 13),
});
const bank = some({ bands: powerOfTwo(1, 8), live: fc.boolean(), hop: powerOfTwo(3, 7) });
const model = some({
  method: fc.constantFrom('lpc', 'burg', 'cepstrum', 'curve'),
  hop: powerOfTwo(4, 13),
  order: powerOfTwo(0, 6),
  lambda: within(-0.9, 0.9),
  window: fc.constantFrom('hann', 'rectangular'),
  engine: fc.constantFrom('direct', 'lattice', 'warped-lattice', 'fft'),
});

/** The highest rms over 20 ms. */
function loudest(samples) {
  const starts = Array.from({ length: LENGTH / 160 - 1 }, (_, i) => 160 * i);
  return Math.max(...starts.map((at) => rms(samples.subarray(at, at + 320))));
}

it.each([
  ['the filter bank', bank, 120],
  ['estimated envelopes', model, 50],
])('makes no burst at any options of %s', (_name, method, numRuns) => {
  const sound = fc.nat(SOUNDS.length - 1);
  let crossed = 0;
  const property = fc.property(sound, sound, shared, method, (m, c, options, more) => {
    let result: Float64Array;
    try {
      result = cross(SOUNDS[m], SOUNDS[c], { ...options, ...more });
    } catch (error) {
      if (error.code === 'bad-option') return;
      throw error;
    }
    crossed++;
    expect(loudest(result)).toBeLessThan(3 * loudest(SOUNDS[m]));
    // A click as the carrier holds all of a frame's energy in one sample, and may be tall.
    if (c < SOUNDS.length - 1) expect(peak(result)).toBeLessThan(8 * peak(SOUNDS[m]));
  });
  fc.assert(property, {
    seed: 11,
    numRuns,
  });
  expect(crossed).toBeGreaterThan(numRuns / 2);
});
