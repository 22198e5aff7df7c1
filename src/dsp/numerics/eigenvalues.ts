// Eigenvalues of a symmetric tridiagonal matrix, by the QR method with Wilkinson's shift (Golub and
// Van Loan, "Matrix Computations", section 8.3).

/** Leaves the eigenvalues, unordered, in `diagonal`. `beside[i]` joins rows i and i + 1. */
export function tridiagonalEigenvalues(
  diagonal: Float64Array,
  beside: Float64Array,
  size: number,
): void {
  const negligible = (i: number): boolean =>
    !(Math.abs(beside[i]) > 1e-16 * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1])) + 1e-150);
  for (let last = size - 1, sweeps = 0; last > 0 && sweeps < 30 * size; ) {
    if (negligible(last - 1)) {
      last--;
      continue;
    }
    let first = last - 1;
    while (first > 0 && !negligible(first - 1)) first--;
    const gap = (diagonal[last - 1] - diagonal[last]) / 2;
    const square = beside[last - 1] ** 2;
    const shift =
      diagonal[last] - square / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap ** 2 + square));
    let x = diagonal[first] - shift;
    let bulge = beside[first];
    for (let i = first; i < last; i++) {
      const length = Math.sqrt(x * x + bulge * bulge);
      const cos = length ? x / length : 1;
      const sin = length ? bulge / length : 0;
      if (i > first) beside[i - 1] = length;
      const mix = sin * (diagonal[i + 1] - diagonal[i]) + 2 * cos * beside[i];
      diagonal[i] += sin * mix;
      diagonal[i + 1] -= sin * mix;
      x = beside[i] = cos * mix - beside[i];
      if (i + 1 === last) break;
      bulge = sin * beside[i + 1];
      beside[i + 1] *= cos;
    }
    sweeps++;
  }
}
