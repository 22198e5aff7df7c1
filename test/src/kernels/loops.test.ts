import { expect, it } from 'vitest';
import { compileKernel } from '../../../scripts/build-kernels.js';

const bytes = await compileKernel('test/src/kernels/loops.kernel.ts');

it.each([0, 1, 2, 9])('keeps the meaning of loops that it rotates, over %i turns', (count) => {
  const env = { memory: new WebAssembly.Memory({ initial: 1 }) };
  const { exports: run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env });
  expect(run.triangle(count)).toBe((count * (count + 1)) / 2);
  expect(run.oddSum(count)).toBe((count >> 1) ** 2);
  expect(run.root(count)).toBe(Math.ceil(Math.sqrt(count)));
  expect(run.tests(count)).toBe(2 * count + 1);
});
