// Parts of the 64-bit series.
// Constants are read from memory, since engines build a vector literal afresh on every use.

/** Added to a float below 2⁵¹, it leaves the nearest whole number in the low bits. */
export const ROUNDER = memory.data<f64>([6755399441055744]);
export const ONE = memory.data<f64>([1]);

export function both(address: usize): v128 {
  return v128.load64_splat(address);
}

/** c0 + c1·x + c2·x² + c3·x³, with the four at `c`. */
export function cubic(c: usize, x: v128, square: v128): v128 {
  return step(step(both(c), x, both(c + 8)), square, step(both(c + 16), x, both(c + 24)));
}

export function step(sum: v128, x: v128, rest: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, rest));
}
