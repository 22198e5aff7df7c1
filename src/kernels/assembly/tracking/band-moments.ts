// Sums over an all-pole spectrum. src/kernels/tracking/band-moments.ts says what it computes.

import { add, all, mul, sub } from '../shared/lanes';

export function spectrum(
  factors: usize,
  count: i32,
  cosines: usize,
  sines: usize,
  bins: i32,
  power: usize,
): void {
  const one = f32x4.splat(1);
  const end = factors + ((<usize>count) << 3);
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const cosine = v128.load(cosines + at);
    const sine = v128.load(sines + at);
    let product = one;
    for (let factor = factors; factor < end; factor += 8) {
      const re = add(mul(add(one, all(factor + 4)), cosine), all(factor));
      const im = mul(sub(one, all(factor + 4)), sine);
      product = mul(product, add(mul(re, re), mul(im, im)));
    }
    v128.store(power + at, f32x4.div(one, product));
  }
}

/** Sixteen columns at a time. */
export function moments(power: usize, bins: i32, table: usize, columns: i32, sums: usize): void {
  const end = power + ((<usize>bins) << 2);
  for (let column = 0; column < columns; column += 16, sums += 64) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let bin = power; bin < end; bin += 4, table += 64) {
      const value = all(bin);
      s0 = add(s0, mul(value, v128.load(table)));
      s1 = add(s1, mul(value, v128.load(table, 16)));
      s2 = add(s2, mul(value, v128.load(table, 32)));
      s3 = add(s3, mul(value, v128.load(table, 48)));
    }
    v128.store(sums, s0);
    v128.store(sums, s1, 16);
    v128.store(sums, s2, 32);
    v128.store(sums, s3, 48);
  }
}
