// The lower triangle of G[i][j] = Σ vᵢ[n]·vⱼ[n]. Four vⱼ share each load of vᵢ.

function sumOfLanes(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** `length` is even. Three more vectors may be read, and entries above the diagonal spoilt. */
export function gram(vectors: usize, count: i32, length: i32, products: usize): void {
  const stride = (<usize>length) << 3;
  for (let i = 0; i < count; i++) {
    const start = vectors + i * stride;
    for (let j = 0; j <= i; j += 4) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let p = start, q = vectors + j * stride; p < start + stride; p += 16, q += 16) {
        const v = v128.load(p);
        s0 = f64x2.add(s0, f64x2.mul(v, v128.load(q)));
        s1 = f64x2.add(s1, f64x2.mul(v, v128.load(q + stride)));
        s2 = f64x2.add(s2, f64x2.mul(v, v128.load(q + 2 * stride)));
        s3 = f64x2.add(s3, f64x2.mul(v, v128.load(q + 3 * stride)));
      }
      const out = products + ((<usize>(i * count + j)) << 3);
      store<f64>(out, sumOfLanes(s0));
      store<f64>(out, sumOfLanes(s1), 8);
      store<f64>(out, sumOfLanes(s2), 16);
      store<f64>(out, sumOfLanes(s3), 24);
    }
  }
}
