import { expect, it } from 'vitest';
import { compileKernel, spelled } from '../../../scripts/build-kernels.js';
import { createSpectrum, forwardFft } from '../../../src/kernels/spectra/fft.js';
import { fillTwiddles, twiddleCount } from '../../../src/kernels/spectra/twiddles.js';
import { createWorkspace } from '../../../src/kernels/workspace.js';
import { noise, snr } from '../../support/signals.js';

const code = { text: spelled(await compileKernel('test/src/kernels/lanes.kernel.ts')) };

it.each([32, 64, 128, 1024, 2048, 16384])('transforms %i points in 32 bits, and back', (size) => {
  const { run, arrays } = createWorkspace(code, ({ f32 }) =>
    [twiddleCount(size), size, size, size / 2 + 1, size / 2 + 1].map(f32),
  );
  const [table, x, work, re, im] = arrays.map((array) => array.byteOffset);
  const signal = noise(size);
  const exact = createSpectrum(size);
  forwardFft(signal, exact);
  fillTwiddles(arrays[0]);
  arrays[1].set(signal);
  run.realFft32(size, table, x, work, re, im);
  expect(snr([...exact.re, ...exact.im], [...arrays[3], ...arrays[4]])).toBeGreaterThan(130);
  run.realIfft32(size, table, re, im, work, x);
  expect(snr(signal, arrays[1])).toBeGreaterThan(130);
});

it('has exp2, log2, cosine, sine and angle within a millionth', () => {
  const { run, arrays } = createWorkspace(code, ({ f32 }) => [4, 4, 20].map(f32));
  const [x, y, out] = arrays;
  const values = noise(4000).map((value) => 2 * value);
  let worst = 0;
  for (let at = 0; at < values.length; at += 8) {
    x.set(values.subarray(at, at + 4));
    y.set(values.subarray(at + 4, at + 8));
    run.functions(x.byteOffset, y.byteOffset, out.byteOffset);
    for (let i = 0; i < 4; i++) {
      const errors = [
        out[i] / 2 ** x[i] - 1,
        out[4 + i] - Math.log2(Math.abs(x[i])),
        out[8 + i] - Math.cos(2 * Math.PI * y[i]),
        out[12 + i] - Math.sin(2 * Math.PI * y[i]),
        out[16 + i] - Math.atan2(y[i], x[i]) / (2 * Math.PI),
      ];
      worst = Math.max(worst, ...errors.map(Math.abs));
    }
  }
  expect(worst).toBeLessThan(1e-6);
});

it('gives a portable workspace the same arrays, and no kernels', () => {
  const lay = ({ f32, f64, i32 }) => [f32(5), f64(3), i32(2)];
  const portable = createWorkspace(undefined, lay);
  expect(portable.run).toBeUndefined();
  expect(portable.arrays).toEqual(createWorkspace(code, lay).arrays);
});
