// Each kernel of the phase vocoder against its portable twin, on the same arrays.
import { expect, it } from 'vitest';
import { KERNELS } from '../../../src/kernels/compiled/phase-vocoder.js';
import * as phases from '../../../src/kernels/shifter/phases.js';
import { fillRows, ROWS_LENGTH, readBetween } from '../../../src/kernels/shifter/read-between.js';
import * as spectra from '../../../src/kernels/shifter/spectra.js';
import { laySpectrum, layTransform } from '../../../src/kernels/spectra/transform32.js';
import { fillTwiddles } from '../../../src/kernels/spectra/twiddles.js';
import { createWorkspace } from '../../../src/kernels/workspace.js';
import { noise, sine, snr } from '../../support/signals.js';

const SIZE = 256;
const BINS = SIZE / 2 + 1;

function filled() {
  const { run, arrays } = createWorkspace(KERNELS, (allocate) => {
    const [a, b, c, d] = [0, 1, 2, 3].map(() => laySpectrum(allocate, SIZE));
    const lengths = [BINS, BINS, BINS, BINS, SIZE / 8 + 1, 12, 2 * SIZE, SIZE];
    const [powers, before, turns, out, grid, window, samples, ring] = lengths.map(allocate.f32);
    const random = { powers, before, turns, out, grid, window, samples, ring };
    const tables = { transform: layTransform(allocate, SIZE), rows: allocate.f32(ROWS_LENGTH) };
    return { a, b, c, d, random, ...random, ...tables };
  });
  const { a, b, c, d, random, powers, before, window, samples } = arrays;
  [a, b, c, d, random].flatMap(Object.values).forEach((array, i) => {
    array.set(noise(array.length, i + 1));
  });
  for (const array of [powers, before, window]) array.set(array.map(Math.abs));
  fillTwiddles(arrays.transform.table);
  fillRows(arrays.rows);
  return { run, ...arrays, positive: () => samples.set(samples.map(Math.abs)) };
}

const both = ({ re, im }) => [...re, ...im];
const CASES = {
  analyze(run, { transform, samples, ring, a }) {
    spectra.analyze(run, transform, samples, 37, ring, a);
    return both(a);
  },
  synthesize(run, { transform, a, powers, ring }) {
    spectra.synthesize(run, transform, a, powers, ring, -51, 7);
    return ring;
  },
  addPowers(run, { a, powers }) {
    spectra.addPowers(run, a, powers);
    return powers;
  },
  sumOf: (run, { powers }) => [true, false].map((r) => spectra.sumOf(run, powers, 8, 100, r)),
  fromGrid(run, { grid, out }) {
    spectra.fromGrid(run, grid, out);
    return out;
  },
  smoothLevels(run, { positive, samples, window, grid }) {
    positive();
    spectra.smoothLevels(run, samples, window, grid);
    return grid;
  },
  raiseGains: (run, { out, powers }) => [spectra.raiseGains(run, out, powers) / 100, ...out],
  blend(run, { a, b, powers, c, d }) {
    phases.blend(run, a, b, powers, c, d);
    return [...both(c), ...both(d)];
  },
  ...Object.fromEntries(
    [0, 40, 90].map((step) => [
      `advancePhases by ${step}, then lockPhases`,
      (run, { powers, out, a, turns }) => {
        phases.advancePhases(run, powers, out, a, turns, step, 21);
        phases.lockPhases(run, powers, turns);
        return turns.map((turn) => Math.sin(2 * Math.PI * turn));
      },
    ]),
  ),
  resetRisen(run, { powers, before, turns }) {
    phases.resetRisen(run, powers, before, turns, 1.2);
    return turns;
  },
  rotate(run, { a, turns, powers, b }) {
    phases.rotate(run, a, turns, powers, b);
    return both(b);
  },
  readBetween(run, { rows, samples, out }) {
    readBetween(run, rows, samples, 0.3, 1.37, out, BINS);
    return out;
  },
};

it.each(Object.entries(CASES))('%s matches its twin', (name, work) => {
  const arrays = filled();
  expect(arrays.run).toBeDefined();
  // A phase is what is left of some tens of turns, and keeps fewer bits.
  const leastDb = name.startsWith('advance') ? 85 : 110;
  expect(snr(work(undefined, filled()), work(arrays.run, arrays))).toBeGreaterThan(leastDb);
});

it.each([0.02, 0.25, 0.43])('reads a tone of %f cycles a sample between its samples', (cycles) => {
  const { run, rows, samples, out } = filled();
  samples.set(sine(samples.length, cycles, 1));
  readBetween(run, rows, samples, 0.3, 0.79, out, BINS);
  const exact = out.map((_, n) => Math.sin(2 * Math.PI * cycles * (31.3 + 0.79 * n)));
  expect(snr(exact, out)).toBeGreaterThan(88);
});
