// The passes of robust prediction. src/kernels/prediction/robust.ts says what they compute.

export { autocorrelate } from './autocorrelation';

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** e = x − Σ aᵢ·x delayed by i, eight samples at a time. */
function residual(x: usize, bytes: usize, a: usize, order: i32, e: usize): void {
  const lastTap = a + ((<usize>order) << 3);
  for (const end = x + bytes; x < end; x += 64, e += 64) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let tap = a, past = x - 8; tap < lastTap; tap += 8, past -= 8) {
      const weight = v128.load64_splat(tap);
      s0 = plusProduct(s0, weight, v128.load(past));
      s1 = plusProduct(s1, weight, v128.load(past, 16));
      s2 = plusProduct(s2, weight, v128.load(past, 32));
      s3 = plusProduct(s3, weight, v128.load(past, 48));
    }
    v128.store(e, f64x2.sub(v128.load(x), s0));
    v128.store(e, f64x2.sub(v128.load(x, 16), s1), 16);
    v128.store(e, f64x2.sub(v128.load(x, 32), s2), 32);
    v128.store(e, f64x2.sub(v128.load(x, 48), s3), 48);
  }
}

/** Σ e·x delayed by 1 to 4, from `x` four samples back. */
function correlateFour(x: usize, e: usize, bytes: usize, out: usize): void {
  let s1 = f64x2.splat(0);
  let s2 = s1;
  let s3 = s1;
  let s4 = s1;
  for (const end = e + bytes; e < end; e += 16, x += 16) {
    const error = v128.load(e);
    s1 = plusProduct(s1, error, v128.load(x, 24));
    s2 = plusProduct(s2, error, v128.load(x, 16));
    s3 = plusProduct(s3, error, v128.load(x, 8));
    s4 = plusProduct(s4, error, v128.load(x));
  }
  store<f64>(out, total(s1));
  store<f64>(out, total(s2), 8);
  store<f64>(out, total(s3), 16);
  store<f64>(out, total(s4), 24);
}

/** The window is followed by three zeros. */
export function centre(
  frame: usize,
  window: usize,
  length: i32,
  x: usize,
  windowed: usize,
  out: usize,
): void {
  const bytes = (<usize>length) << 3;
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0; at < bytes; at += 32) {
    even = plusProduct(even, v128.load(frame + at), v128.load(window + at));
    odd = plusProduct(odd, v128.load(frame + at, 16), v128.load(window + at, 16));
  }
  const mean = total(f64x2.add(even, odd)) / (0.5 * <f64>length);
  const means = f64x2.splat(mean);
  for (let at: usize = 0; at < bytes; at += 16) {
    const sample = f64x2.sub(v128.load(frame + at), means);
    v128.store(x + at, sample);
    v128.store(windowed + at, f64x2.mul(sample, v128.load(window + at)));
  }
  store<f64>(out, mean);
}

/** `x` has `order` + 3 zeros before it. `weights` has a zero after it. */
export function pull(
  x: usize,
  weights: usize,
  length: i32,
  a: usize,
  order: i32,
  e: usize,
  out: usize,
  outlierTenths: i32,
): void {
  const bytes = (<usize>length) << 3;
  residual(x, bytes, a, order, e);
  let sizes = f64x2.splat(0);
  let energy = sizes;
  let errors = sizes;
  for (let at: usize = 0; at < bytes; at += 16) {
    const weight = v128.load(weights + at);
    const size = f64x2.abs(v128.load(e + at));
    const sample = v128.load(x + at);
    sizes = plusProduct(sizes, weight, size);
    errors = plusProduct(errors, weight, f64x2.mul(size, size));
    energy = plusProduct(energy, weight, f64x2.mul(sample, sample));
  }
  const limit = (total(sizes) * <f64>outlierTenths) / 10;
  const square = f64x2.splat(limit * limit + f64.MIN_NORMAL_VALUE);
  for (let at: usize = 0; at < bytes; at += 16) {
    const error = v128.load(e + at);
    const share = f64x2.div(square, f64x2.pmax(square, f64x2.mul(error, error)));
    v128.store(e + at, f64x2.mul(f64x2.mul(error, v128.load(weights + at)), share));
  }
  for (let i = 0; i < order; i += 4) {
    correlateFour(x - ((<usize>(i + 4)) << 3), e, bytes, out + ((<usize>i) << 3));
  }
  store<f64>(out + ((<usize>order) << 3), total(energy));
  store<f64>(out + ((<usize>order) << 3), total(errors), 8);
  store<f64>(out + ((<usize>order) << 3), total(sizes), 16);
}
