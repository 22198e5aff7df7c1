import { expect, it, vi } from 'vitest';
import { Bands, bandRows, bandTable } from '../../../src/dsp/bands.js';
import { lfilter, noise, snr } from '../../support/signals.js';

/** A fresh copy of the library, as it runs with WebAssembly or without. */
async function crossing(portable) {
  vi.resetModules();
  function forbidden() {
    throw new WebAssembly.CompileError('forbidden');
  }
  const spy = portable && vi.spyOn(WebAssembly, 'Module').mockImplementation(forbidden);
  const { crossSynthesize } = await import('../../../workflows/cross/cross.js');
  const vowel = lfilter([0.01], [1, -1.8, 0.9], noise(3000, 1)).fill(0, 0, 900);
  const pulses = vowel.map((x, n) => x + (n > 2000 && n % 50 === 0 ? 0.5 : 0));
  const carrier = [2, 3].map((seed) => lfilter([1, 3, 3, 1], [1], noise(3000, seed, 0.02)));
  const results = [{}, { live: true, formant: 3 }, { bands: 200, frameSize: 21 }, { order: 8 }].map(
    (options) =>
      crossSynthesize(
        { sampleRate: 16000, channels: [pulses] },
        { sampleRate: 16000, channels: carrier },
        { ...options, onWarning() {} },
      ).channels[1],
  );
  const compiled = spy ? spy.mock.calls.length : 0;
  vi.restoreAllMocks();
  // Test files share their modules, and the next must not get a copy whose kernels were refused.
  vi.resetModules();
  return { results, compiled };
}

it('gives cross-synthesis the same result on the kernels as on their twins', async () => {
  const [fast, portable] = [await crossing(false), await crossing(true)];
  expect(portable.compiled).toBeGreaterThan(0);
  for (const [i, result] of fast.results.entries()) {
    expect(snr(portable.results[i], result)).toBeGreaterThan(100);
  }
});

it('weighs the bins as the 64-bit bands do', () => {
  const centres = [40, 50, 60, 900, 2000, 3500];
  const bins = noise(33, 4);
  const means = new Float64Array(centres.length);
  new Bands(centres, 8000, 64).average(bins, means);
  const byRows = bandRows(bandTable(centres, 8000, 64)).map(({ first, weights }) =>
    weights.reduce((sum, weight, k) => sum + weight * bins[first + k], 0),
  );
  expect(snr(means, byRows)).toBeGreaterThan(280);
});
