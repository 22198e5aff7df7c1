// r[k] = Σ x[n]·x[n+k], with even and odd n in the two lanes. One pass finds four lags, two apart,
// over six samples at a time, so that each load serves several products. More lags would not fit in
// x64's sixteen registers, and take a quarter longer.

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function products(u: v128, a: v128, v: v128, b: v128, w: v128, c: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(u, a), f64x2.mul(v, b)), f64x2.mul(w, c));
}

function fourLags(p: usize, q: usize, end: usize, out: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; q < end; p += 48, q += 48) {
    const u = v128.load(p);
    const v = v128.load(p, 16);
    const w = v128.load(p, 32);
    const b = v128.load(q, 16);
    const c = v128.load(q, 32);
    const d = v128.load(q, 48);
    const e = v128.load(q, 64);
    s0 = f64x2.add(s0, products(u, v128.load(q), v, b, w, c));
    s1 = f64x2.add(s1, products(u, b, v, c, w, d));
    s2 = f64x2.add(s2, products(u, c, v, d, w, e));
    s3 = f64x2.add(s3, products(u, d, v, e, w, v128.load(q, 80)));
  }
  store<f64>(out, total(s0));
  store<f64>(out, total(s1), 16);
  store<f64>(out, total(s2), 32);
  store<f64>(out, total(s3), 48);
}

/** `x` must be followed by 16 spare values, and `r` by 8. */
export function autocorrelate(x: usize, length: i32, r: usize, lags: i32): void {
  const end = x + ((<usize>length) << 3);
  memory.fill(end, 0, 128);
  for (let lag: usize = 0; lag < (<usize>lags) << 3; lag += lag & 8 ? 56 : 8) {
    fourLags(x, x + lag, end, r + lag);
  }
}
