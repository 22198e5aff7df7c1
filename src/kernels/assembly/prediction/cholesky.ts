// M = L·Lᵀ, and then M·x = b. It works on U = Lᵀ, whose rows are L's columns: each is a row of M less
// multiples of the rows above it, so eight entries go at once and no sum crosses a vector.

/** x ← x − factor·row, over the bytes from `from` to `to`. One more value may change. */
// @inline
function subtract(x: usize, row: usize, factor: f64, from: usize, to: usize): void {
  const factors = f64x2.splat(factor);
  for (let at = from; at < to; at += 16) {
    v128.store(x + at, f64x2.sub(v128.load(x + at), f64x2.mul(factors, v128.load(row + at))));
  }
}

/** `u` holds size·(size + 8) values. Returns whether M is positive definite. */
export function cholesky(matrix: usize, x: usize, size: i32, stride: i32, u: usize): bool {
  const bytes = (<usize>size) << 3;
  const down = (<usize>stride) << 3;
  const width = bytes + 64;
  for (let i: usize = 0, row = u, corner = matrix; i < bytes; i += 8) {
    for (let j = i, p = corner; j < bytes; j += 8, p += down) store<f64>(row + j, load<f64>(p));
    for (let j: usize = 0; j < 64; j += 16) v128.store(row + bytes + j, f64x2.splat(0));
    for (let j = i; j < bytes; j += 64) {
      let s0 = v128.load(row + j);
      let s1 = v128.load(row + j, 16);
      let s2 = v128.load(row + j, 32);
      let s3 = v128.load(row + j, 48);
      for (let above = u; above < row; above += width) {
        const factor = v128.load64_splat(above + i);
        s0 = f64x2.sub(s0, f64x2.mul(factor, v128.load(above + j)));
        s1 = f64x2.sub(s1, f64x2.mul(factor, v128.load(above + j, 16)));
        s2 = f64x2.sub(s2, f64x2.mul(factor, v128.load(above + j, 32)));
        s3 = f64x2.sub(s3, f64x2.mul(factor, v128.load(above + j, 48)));
      }
      v128.store(row + j, s0);
      v128.store(row + j, s1, 16);
      v128.store(row + j, s2, 32);
      v128.store(row + j, s3, 48);
    }
    const pivot = load<f64>(row + i);
    if (!(pivot > 0)) return false;
    const scale = 1 / Math.sqrt(pivot);
    for (let j = i, p = corner; j < bytes; j += 8, p += down) {
      const value = scale * load<f64>(row + j);
      store<f64>(row + j, value);
      store<f64>(p, value);
    }
    const y = scale * load<f64>(x + i);
    store<f64>(x + i, y);
    subtract(x, row, y, i + 8, bytes);
    row += width;
    corner += down + 8;
  }
  for (let i = bytes, row = matrix + down * <usize>size; i > 0; ) {
    i -= 8;
    row -= down;
    const value = load<f64>(x + i) / load<f64>(row + i);
    subtract(x, row, value, 0, i);
    store<f64>(x + i, value);
  }
  return true;
}
