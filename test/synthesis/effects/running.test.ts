import { describe, expect, it } from 'vitest';
import { createEffect, effect } from '../../../synthesis/effects/effects.js';
import { processorContract, runInBlocks } from '../../support/contract.js';
import { roughnessOfChange } from '../../support/effects.js';
import { impulse, mono, noise, snr } from '../../support/signals.js';

const RATE = 8000;
const room = { rt60: 0.2, distance: 1, damping: 0, roomMeters: [5, 6, 3] };

/** Each effect with two sets of options to move between, and any that stay. */
const CASES = [
  ['dc-block', { pole: 0.99 }, { pole: 0.5 }],
  ['fir-comb', { delayMs: 3, gain: 1, mix: 1 }, { delayMs: 7, gain: -1, mix: 0.5 }],
  ['iir-comb', { delayMs: 3, gain: 0.6 }, { delayMs: 40, gain: -0.5 }],
  ['allpass', { delayMs: 3, gain: 0.6 }, { delayMs: 5, gain: 0.1 }],
  ['flanger', { delayMs: 2, depthOctaves: 2, gain: 0 }, { delayMs: 4, depthOctaves: 0, gain: 0.6 }],
  ['phaser', { frequencyHz: 300, rateHz: 1, gain: 0 }, { frequencyHz: 900, rateHz: 3, gain: 0.5 }],
  ['warp-sweep', { shiftOctaves: 0 }, { shiftOctaves: 1, depthOctaves: 1 }],
  ['warp-sweep', { shiftOctaves: 0 }, { shiftOctaves: -1 }, { lattice: 'fir' }],
  ['convolve', { mix: 1 }, { mix: 0.2 }, { impulse: mono(Float64Array.of(0, 0.5, -2), RATE) }],
  ['reverb', { rt60: 0.2 }, { rt60: 0.5 }, { design: 'allpass' }],
  ['reverb', { rt60: 0.2, mix: 0.1 }, { rt60: 0.5, mix: 1 }, { design: 'schroeder' }],
  ['dc-block', { cutoffHz: 20 }, { cutoffHz: 300 }],
  ['reverb', room, { ...room, rt60: 0.4, distance: 3, damping: 1 }, { design: 'waveguide' }],
  [
    'reverb',
    room,
    { rt60: 0.4, distance: 3, damping: 1, roomMeters: [20, 30, 9] },
    { oscillatory: true },
  ],
].map(([name, before, after, fixed = {}]) => [name, fixed, before, after]);

describe.each(CASES)('%s %j', (name, fixed, before, after) => {
  const create = (options, channelCount = 1) =>
    createEffect(name, { sampleRate: RATE, channelCount }, { ...fixed, ...options });

  processorContract('it', () => create(before, 2), {
    neutral: () => create({ ...before, mix: 0 }),
  });

  it('moves without a click', () => {
    expect(roughnessOfChange(name, before, after, fixed)).toBeLessThan(10);
  });

  it('moves alike in any block size, and arrives at the new settings', () => {
    const x = noise(2000);
    const moved = (size, pause) => {
      const processor = create({ ...before, ...(after.rateHz && { rateHz: after.rateHz }) });
      processor.process([new Float64Array(1)], [new Float64Array(1)]);
      processor.set(after);
      return runInBlocks(
        processor,
        [Float64Array.of(...new Float64Array(pause), ...x)],
        () => size,
      )[0].subarray(processor.latency);
    };
    expect(snr(moved(2000, 0), moved(7, 0))).toBeGreaterThan(240);
    const late = Float64Array.of(...new Float64Array(501), ...x);
    const [fresh] = effect(mono(late, RATE), name, { ...fixed, ...after }).channels;
    expect(snr(fresh.subarray(1), moved(64, 500).subarray(0, fresh.length - 1))).toBeGreaterThan(
      200,
    );
  });

  it('decays to exact silence, with no denormal number on the way', () => {
    const x = impulse(20 * RATE);
    const y = new Float64Array(x.length);
    create(after).process([x], [y]);
    expect(y.every((value) => value === 0 || Math.abs(value) > 1e-300)).toBe(true);
    expect(y.subarray(-500).every((value) => value === 0)).toBe(true);
  });
});

it('adds no tail to an empty sound', () => {
  expect(effect(mono(new Float64Array(0)), 'reverb').channels[0].length).toBe(0);
});
