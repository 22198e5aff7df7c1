// r[k] = Σ x[n]·x[n+k], with even and odd n in the two lanes. One pass finds six lags, two apart,
// over six samples at a time, so that each load serves several products.

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function products(u: v128, a: v128, v: v128, b: v128, w: v128, c: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(u, a), f64x2.mul(v, b)), f64x2.mul(w, c));
}

function sixLags(p: usize, q: usize, end: usize, out: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  for (; q < end; p += 48, q += 48) {
    const u = v128.load(p);
    const v = v128.load(p, 16);
    const w = v128.load(p, 32);
    let b = v128.load(q, 16);
    let c = v128.load(q, 32);
    s0 = f64x2.add(s0, products(u, v128.load(q), v, b, w, c));
    let a = v128.load(q, 48);
    s1 = f64x2.add(s1, products(u, b, v, c, w, a));
    b = v128.load(q, 64);
    s2 = f64x2.add(s2, products(u, c, v, a, w, b));
    c = v128.load(q, 80);
    s3 = f64x2.add(s3, products(u, a, v, b, w, c));
    a = v128.load(q, 96);
    s4 = f64x2.add(s4, products(u, b, v, c, w, a));
    s5 = f64x2.add(s5, products(u, c, v, a, w, v128.load(q, 112)));
  }
  store<f64>(out, total(s0));
  store<f64>(out, total(s1), 16);
  store<f64>(out, total(s2), 32);
  store<f64>(out, total(s3), 48);
  store<f64>(out, total(s4), 64);
  store<f64>(out, total(s5), 80);
}

/** `x` must be followed by 16 spare values, and `r` by 12. */
export function autocorrelate(x: usize, length: i32, r: usize, lags: i32): void {
  const end = x + ((<usize>length) << 3);
  memory.fill(end, 0, 128);
  for (let lag: usize = 0; lag < (<usize>lags) << 3; lag += lag & 8 ? 88 : 8) {
    sixLags(x, x + lag, end, r + lag);
  }
}
