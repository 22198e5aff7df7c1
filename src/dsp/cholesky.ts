// Solves M·x = b for a symmetric positive definite M, by M = L·Lᵀ.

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
  for (let i = 0, row = 0; i < size; i++, row += stride) {
    let pivot = matrix[row + i];
    for (let j = 0, other = 0; j < i; j++, other += stride) {
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      sum /= matrix[other + j];
      matrix[row + j] = sum;
      pivot -= sum * sum;
    }
    if (!(pivot > 0)) return false;
    matrix[row + i] = Math.sqrt(pivot);
  }
  solveFactored(matrix, x, size, stride);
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
