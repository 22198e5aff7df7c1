import fc from 'fast-check';
import { effect, effectFilter, frequencyResponse } from 'specenv';
import { expect, it, vi } from 'vitest';
import { db, mono, noise, peak, rms, snr } from '../../support/signals.js';

const RATE = 8000;
const x = noise(3001, 1, 0.1);

it.each(['room', 'waveguide'])('the %s keeps a sound whose channels cancel', (design) => {
  const wet = (right) =>
    effect({ sampleRate: RATE, channels: [x, x.map((v) => right * v)] }, 'reverb', {
      design,
      mix: 1,
      rt60: 0.3,
    }).channels[0];
  expect(Math.abs(db(rms(wet(-1)) / rms(wet(1))))).toBeLessThan(0.5);
});

it.each([8000, 96_000])('dc-block is 3 dB down at `cutoffHz` at %i Hz', (sampleRate) => {
  const filter = effectFilter('dc-block', sampleRate, { cutoffHz: 10 });
  const { amplitudes } = frequencyResponse(filter, { sampleRate, frequencies: [0, 10, 60, 3000] });
  for (const [i, level] of [0, Math.SQRT1_2, 6 / Math.sqrt(37), 1].entries())
    expect(amplitudes[i]).toBeCloseTo(level, 4);
  const [h] = effect(mono(Float64Array.of(1), sampleRate), 'dc-block', { cutoffHz: 10 }).channels;
  expect([h[0], h[2] / h[1]]).toEqual([filter.b[0], expect.closeTo(-filter.a[1], 12)]);
  expect(() => effectFilter('dc-block', sampleRate, { cutoffHz: 10, pole: 0.9 })).toThrow(/both/);
});

it('follows a contour of `mix`, in the time of the input', () => {
  const mix = [
    { time: 0.1, value: 0.25 },
    { time: 0.2, value: 1 },
  ];
  const impulse = mono(Float64Array.of(-1), RATE);
  const [y] = effect(mono(x, RATE), 'convolve', { impulse, mix }).channels;
  const share = (n) => Math.min(1, Math.max(0.25, 0.25 + (0.75 * (n - 800)) / 800));
  expect(
    snr(
      x.map((v, n) => v * (1 - 2 * share(n))),
      y,
    ),
  ).toBeGreaterThan(250);
});

it.each([
  ['iir-comb', { delayMs: 0.375, gain: 0.9 }],
  ['allpass', { delayMs: 0.25 }],
  ['reverb', { rt60: 0.2, damping: 0.7, channels: 2 }],
  ['reverb', { rt60: 0.2, design: 'waveguide', roomMeters: [3, 4, 2] }],
  ['convolve', { impulse: mono(noise(100, 2), RATE), blockSize: 32 }],
])('%s %j is the same without its kernels', (name, options) => {
  const last = () => effect(mono(x, RATE), name, options).channels.at(-1);
  const fast = last();
  const memory = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function full() {
    throw new RangeError('no room');
  });
  const portable = last();
  expect(memory).toHaveBeenCalled();
  memory.mockRestore();
  expect(snr(portable, fast)).toBeGreaterThan(280);
});

it('no reverb bursts, whatever its options', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const share = fc.oneof(fc.constantFrom(0, 1), between(0, 1));
  const triple = (each) => fc.tuple(each, each, each);
  const settings = fc.record({
    design: fc.constantFrom('room', 'waveguide'),
    rt60: fc.constantFrom(0.1, 0.7, 100),
    damping: share,
    channels: fc.integer({ min: 1, max: 3 }),
    roomMeters: triple(fc.constantFrom(1, 7, 100)),
  });
  const holds = fc.property(settings, triple(share), triple(share), (options, from, to) => {
    const [sourceMeters, listenerMeters] = [from, to].map((place) =>
      place.map((part, axis) => part * options.roomMeters[axis]),
    );
    const given = { ...options, sourceMeters, listenerMeters, mix: 1, tailSeconds: 0.5 };
    for (const y of effect(mono(x, RATE), 'reverb', given).channels)
      expect(peak(y) / peak(x)).toBeLessThan(4);
  });
  fc.assert(holds, { seed: 11, numRuns: 150 });
});
