// The real FFT of `size` points in 32 bits, for kernels whose result is judged by its sound. It is
// spectra/fft.ts on four lanes: between passes, four complex values lie as four real parts and then
// four imaginary ones. `size` is 32 or more. src/kernels/spectra/twiddles.ts makes the table.

import { add, mul, productIm, productRe, reversed, sub } from './lanes';

function evens(at: usize): v128 {
  return f32x4.shuffle(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}

function odds(at: usize): v128 {
  return f32x4.shuffle(v128.load(at), v128.load(at, 16), 1, 3, 5, 7);
}

function storeInterleaved(at: usize, re: v128, im: v128): void {
  v128.store(at, f32x4.shuffle(re, im, 0, 4, 1, 5));
  v128.store(at, f32x4.shuffle(re, im, 2, 6, 3, 7), 16);
}

/** Lane i of the four vectors goes to the i-th group of four complex values. */
// @inline
function storeTransposed(y: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  v128.store(y, f64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(y, f64x2.shuffle(abLow, cdLow, 1, 3), 32);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(y, f64x2.shuffle(abHigh, cdHigh, 0, 2), 64);
  v128.store(y, f64x2.shuffle(abHigh, cdHigh, 1, 3), 96);
}

/** Reads re im re im. Neighbouring butterflies share a vector, so the results are transposed. */
function firstPass(x: usize, y: usize, quarter: usize, w: usize): void {
  for (const end = x + quarter; x < end; x += 32, y += 128, w += 96) {
    const c = x + 2 * quarter;
    const acr = add(evens(x), evens(c));
    const aci = add(odds(x), odds(c));
    const ar = sub(evens(x), evens(c));
    const ai = sub(odds(x), odds(c));
    const bdr = add(evens(x + quarter), evens(c + quarter));
    const bdi = add(odds(x + quarter), odds(c + quarter));
    const br = sub(evens(x + quarter), evens(c + quarter));
    const bi = sub(odds(x + quarter), odds(c + quarter));
    storeTransposed(
      y,
      add(acr, bdr),
      productRe(add(ar, bi), sub(ai, br), v128.load(w), v128.load(w, 16)),
      productRe(sub(acr, bdr), sub(aci, bdi), v128.load(w, 32), v128.load(w, 48)),
      productRe(sub(ar, bi), add(ai, br), v128.load(w, 64), v128.load(w, 80)),
    );
    storeTransposed(
      y + 16,
      add(aci, bdi),
      productIm(add(ar, bi), sub(ai, br), v128.load(w), v128.load(w, 16)),
      productIm(sub(acr, bdr), sub(aci, bdi), v128.load(w, 32), v128.load(w, 48)),
      productIm(sub(ar, bi), add(ai, br), v128.load(w, 64), v128.load(w, 80)),
    );
  }
}

/** Stores (re + j·im) times the twiddle at `w`, or as it is where `turns` is false. */
// @inline
function storeTurned(y: usize, re: v128, im: v128, w: usize, turns: bool): void {
  const wr = v128.load32_splat(w);
  const wi = v128.load32_splat(w, 16);
  v128.store(y, turns ? productRe(re, im, wr, wi) : re);
  v128.store(y, turns ? productIm(re, im, wr, wi) : im, 16);
}

/** The butterflies of one run of `stride` bytes, which share their twiddles. */
// @inline
function run(x: usize, y: usize, quarter: usize, stride: usize, w: usize, turns: bool): void {
  const stop = x + stride;
  do {
    const c = x + 2 * quarter;
    const acr = add(v128.load(x), v128.load(c));
    const aci = add(v128.load(x, 16), v128.load(c, 16));
    const bdr = add(v128.load(x + quarter), v128.load(c + quarter));
    const bdi = add(v128.load(x + quarter, 16), v128.load(c + quarter, 16));
    const ar = sub(v128.load(x), v128.load(c));
    const ai = sub(v128.load(x, 16), v128.load(c, 16));
    const br = sub(v128.load(x + quarter), v128.load(c + quarter));
    const bi = sub(v128.load(x + quarter, 16), v128.load(c + quarter, 16));
    v128.store(y, add(acr, bdr));
    v128.store(y, add(aci, bdi), 16);
    storeTurned(y + 2 * stride, sub(acr, bdr), sub(aci, bdi), w + 32, turns);
    storeTurned(y + stride, add(ar, bi), sub(ai, br), w, turns);
    storeTurned(y + 3 * stride, sub(ar, bi), add(ai, br), w + 64, turns);
    x += 32;
    y += 32;
  } while (x < stop);
}

/** The first run's twiddles are all 1. */
function pass(x: usize, y: usize, quarter: usize, stride: usize, w: usize): void {
  run(x, y, quarter, stride, w, false);
  for (let at = stride; at < quarter; at += stride) {
    run(x + at, y + 4 * at, quarter, stride, w + 3 * at, true);
  }
}

function radixTwoPass(x: usize, y: usize, half: usize): void {
  for (const end = x + half; x < end; x += 16, y += 16) {
    const a = v128.load(x);
    const b = v128.load(x + half);
    v128.store(y, add(a, b));
    v128.store(y + half, sub(a, b));
  }
}

/** Spoils both arrays, and returns the one that holds the result. */
function complexFft(x: usize, y: usize, bytes: usize, table: usize): usize {
  firstPass(x, y, bytes >> 2, table);
  for (let stride: usize = 32; stride < bytes; stride <<= 2) {
    if (2 * stride === bytes) radixTwoPass(y, x, stride);
    else pass(y, x, bytes >> 2, stride, table);
    const other = x;
    x = y;
    y = other;
  }
  return y;
}

/** Bins 0 to size/2 of the `size` values at `x`. Spoils `x` and `work`, which is as long. */
export function realFft32(
  size: i32,
  table: usize,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
): void {
  const bytes = (<usize>size) << 2;
  const z = complexFft(x, work, bytes, table);
  const half = f32x4.splat(0.5);
  const top = (bytes >> 1) - 12;
  const turns = table + 3 * (bytes >> 2);
  let laterRe = v128.load(z);
  let laterIm = v128.load(z, 16);
  for (let at: usize = 0; at < bytes >> 2; at += 16) {
    const mirror = z + bytes - 32 - 2 * at;
    const br = f32x4.shuffle(laterRe, v128.load(mirror), 0, 7, 6, 5);
    const bi = f32x4.shuffle(laterIm, v128.load(mirror, 16), 0, 7, 6, 5);
    laterRe = v128.load(mirror);
    laterIm = v128.load(mirror, 16);
    const ar = v128.load(z + 2 * at);
    const ai = v128.load(z + 2 * at, 16);
    const evenRe = mul(half, add(ar, br));
    const evenIm = mul(half, sub(ai, bi));
    const wr = v128.load(turns + 2 * at);
    const wi = v128.load(turns + 2 * at, 16);
    const oddRe = productRe(add(ai, bi), sub(br, ar), wr, wi);
    const oddIm = productIm(add(ai, bi), sub(br, ar), wr, wi);
    v128.store(re + at, add(evenRe, oddRe));
    v128.store(im + at, add(evenIm, oddIm));
    v128.store(re + top - at, reversed(sub(evenRe, oddRe)));
    v128.store(im + top - at, reversed(sub(oddIm, evenIm)));
  }
  store<f32>(re + (bytes >> 2), f32x4.extract_lane(laterRe, 0));
  store<f32>(im + (bytes >> 2), -f32x4.extract_lane(laterIm, 0));
}

/**
 * The inverse, scaled by 1/size, into `x`, which needs two spare values. It clears the imaginary
 * parts of the two end bins, and leaves the rest of the spectrum.
 */
export function realIfft32(
  size: i32,
  table: usize,
  re: usize,
  im: usize,
  work: usize,
  x: usize,
): void {
  const bytes = (<usize>size) << 2;
  const half = f32x4.splat(0.5);
  const top = (bytes >> 1) - 12;
  const turns = table + 3 * (bytes >> 2);
  store<f32>(im, 0);
  store<f32>(im + (bytes >> 1), 0);
  for (let at: usize = 0; at < bytes >> 2; at += 16) {
    const ar = v128.load(re + at);
    const ai = v128.load(im + at);
    const br = reversed(v128.load(re + top - at));
    const bi = reversed(v128.load(im + top - at));
    const evenRe = mul(half, add(ar, br));
    const evenIm = mul(half, sub(bi, ai));
    const wr = v128.load(turns + 2 * at);
    const wi = v128.load(turns + 2 * at, 16);
    const p = productRe(add(ai, bi), sub(ar, br), wr, wi);
    const q = productIm(add(ai, bi), sub(ar, br), wr, wi);
    storeInterleaved(x + 2 * at, sub(evenRe, p), sub(evenIm, q));
    const farRe = reversed(add(evenRe, p));
    storeInterleaved(x + bytes - 24 - 2 * at, farRe, reversed(f32x4.neg(add(evenIm, q))));
  }
  store<f32>(x + (bytes >> 1), load<f32>(re + (bytes >> 2)));
  store<f32>(x + (bytes >> 1), load<f32>(im + (bytes >> 2)), 4);
  const z = complexFft(x, work, bytes, table);
  const scale = f32x4.splat(2 / <f32>size);
  const conjugate = f32x4.neg(scale);
  for (let at: usize = 0; at < bytes; at += 32) {
    storeInterleaved(x + at, mul(v128.load(z + at), scale), mul(v128.load(z + at, 16), conjugate));
  }
}
