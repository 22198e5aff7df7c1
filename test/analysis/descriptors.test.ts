import { expect, test } from 'vitest';
import {
  loudnessChangeDb,
  mfccDistanceDb,
  spectrumDescriber,
} from '../../analysis/summary/descriptors.js';

function describe(amplitudeAt, sampleRate = 48000, size = 4096) {
  const bins = Array.from({ length: size / 2 + 1 }, (_, k) => amplitudeAt((k * sampleRate) / size));
  return spectrumDescriber(sampleRate, size)(bins);
}

const slope = (hz) => Math.exp(-hz / 2000);

test('a flat spectrum is centred at a quarter of the rate, whichever rate came before', () => {
  for (const rate of [48000, 16000]) {
    const { centroidHz, flatness } = describe(() => 0.1, rate);
    expect(centroidHz).toBeCloseTo(rate / 4 - rate / 8192, 6);
    expect(flatness).toBeCloseTo(1, 9);
  }
});

test('an exponential spectrum has the centroid and flatness of its closed form', () => {
  const { centroidHz, flatness } = describe(slope);
  expect(Math.abs(centroidHz - 2000)).toBeLessThan(7);
  expect(flatness).toBeCloseTo(12 * Math.exp(-6), 5);
});

test('level changes loudness and nothing else', () => {
  const [loud, faint] = [describe(slope), describe((hz) => 1e-5 * slope(hz))];
  expect(loudnessChangeDb(loud.loudness, faint.loudness)).toBeCloseTo(-100, 4);
  expect(mfccDistanceDb(loud, faint)).toBeLessThan(1e-5);
  expect(faint.centroidHz).toBeCloseTo(loud.centroidHz, 6);
});

test('loudness does not depend on the size of the transform', () => {
  const [small, large] = [2048, 16384].map((size) => describe(slope, 48000, size).loudness);
  expect(Math.abs(loudnessChangeDb(small, large))).toBeLessThan(0.1);
});

test('a ripple of 3 dB along the mel scale is at a distance of its RMS', () => {
  const mel = (hz) => Math.log(1 + hz / 700) / Math.log(1 + 24000 / 700);
  const ripple = (hz) => 10 ** ((3 / 20) * Math.cos(2 * Math.PI * mel(hz)));
  const distance = mfccDistanceDb(
    describe(() => 1),
    describe(ripple),
  );
  expect(Math.abs(distance - 3 / Math.SQRT2)).toBeLessThan(0.06);
});

test('silence has no descriptors, and a lone tone has finite ones', () => {
  expect(describe(() => 0)).toBeUndefined();
  const { mfcc, ...others } = describe((hz) => (hz === 3000 ? 1 : 0));
  expect(others).toMatchObject({ centroidHz: 3000, flatness: 0 });
  expect([...mfcc, others.loudness].every(Number.isFinite)).toBe(true);
});
