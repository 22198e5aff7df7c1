// r[k] = Σ x[n]·x[n+k]. Eight lags share each load of x[n], with even and odd n in the two lanes.

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** `x` must be followed by 16 spare values, and `r` by 8. */
export function autocorrelate(x: usize, length: i32, r: usize, lags: i32): void {
  const end = x + ((<usize>length) << 3);
  memory.fill(end, 0, 128);
  for (let lag = 0; lag < lags; lag += 8) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let p = x, q = x + ((<usize>lag) << 3); q < end; p += 16, q += 16) {
      const v = v128.load(p);
      s0 = f64x2.add(s0, f64x2.mul(v, v128.load(q)));
      s1 = f64x2.add(s1, f64x2.mul(v, v128.load(q, 8)));
      s2 = f64x2.add(s2, f64x2.mul(v, v128.load(q, 16)));
      s3 = f64x2.add(s3, f64x2.mul(v, v128.load(q, 24)));
      s4 = f64x2.add(s4, f64x2.mul(v, v128.load(q, 32)));
      s5 = f64x2.add(s5, f64x2.mul(v, v128.load(q, 40)));
      s6 = f64x2.add(s6, f64x2.mul(v, v128.load(q, 48)));
      s7 = f64x2.add(s7, f64x2.mul(v, v128.load(q, 56)));
    }
    const out = r + ((<usize>lag) << 3);
    store<f64>(out, total(s0));
    store<f64>(out, total(s1), 8);
    store<f64>(out, total(s2), 16);
    store<f64>(out, total(s3), 24);
    store<f64>(out, total(s4), 32);
    store<f64>(out, total(s5), 40);
    store<f64>(out, total(s6), 48);
    store<f64>(out, total(s7), 56);
  }
}
