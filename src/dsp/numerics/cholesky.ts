// Solves M·x = b for a symmetric positive definite M, by M = L·Lᵀ.
import { KERNELS } from '../../kernels/compiled/cholesky.js';
import { simd } from '../../kernels/machine.js';

interface Kernels {
  cholesky(matrix: number, x: number, size: number, stride: number, work: number): number;
}

/** Of two runs of one array. Four sums go at once, so that none waits for the last addition. */
function dot(values: Float64Array, a: number, b: number, count: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    s0 += values[a + k] * values[b + k];
    s1 += values[a + k + 1] * values[b + k + 1];
    s2 += values[a + k + 2] * values[b + k + 2];
    s3 += values[a + k + 3] * values[b + k + 3];
  }
  for (; k < count; k++) s0 += values[a + k] * values[b + k];
  return s0 + s1 + s2 + s3;
}

export function choleskyPortable(
  matrix: Float64Array,
  x: Float64Array,
  size: number,
  stride: number = size,
): boolean {
  for (let i = 0, row = 0; i < size; i++, row += stride) {
    let pivot = matrix[row + i];
    for (let j = 0, other = 0; j < i; j++, other += stride) {
      const sum = (matrix[row + j] - dot(matrix, row, other, j)) / matrix[other + j];
      matrix[row + j] = sum;
      pivot -= sum * sum;
    }
    if (!(pivot > 0)) return false;
    matrix[row + i] = Math.sqrt(pivot);
  }
  solveFactored(matrix, x, size, stride);
  return true;
}

/**
 * Reads the lower triangle of the first `size` rows of `matrix`, `stride` values apart, and leaves
 * L there. `x` holds b and receives the solution. Returns false if M is not positive definite.
 */
export function solveCholesky(
  matrix: Float64Array,
  x: Float64Array,
  size: number,
  stride: number = size,
): boolean {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return choleskyPortable(matrix, x, size, stride);
  const factor = machine.put(matrix);
  const solution = machine.put(x);
  const work = machine.reserve(size * (size + 8));
  if (!machine.run.cholesky(factor, solution, size, stride, work)) return false;
  machine.take(factor, matrix);
  machine.take(solution, x, 0, size);
  return true;
}

/** Solves for another b, with the L that `solveCholesky` left. */
export function solveFactored(
  factor: Float64Array,
  x: Float64Array,
  size: number,
  stride: number = size,
): void {
  for (let i = 0, row = 0; i < size; i++, row += stride) {
    let sum = x[i];
    for (let j = 0; j < i; j++) sum -= factor[row + j] * x[j];
    x[i] = sum / factor[row + i];
  }
  for (let i = size - 1, row = i * stride; i >= 0; i--, row -= stride) {
    const value = x[i] / factor[row + i];
    x[i] = value;
    for (let j = 0; j < i; j++) x[j] -= factor[row + j] * value;
  }
}
