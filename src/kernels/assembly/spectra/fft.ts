// The real FFT of `size` points, as a complex one of half the size (Stockham, radix 4, decimation
// in frequency) and one untangling pass. Between passes two complex values lie as re re im im, so
// that each lane does a butterfly of its own. src/kernels/spectra/twiddles.ts makes the twiddle table.

function low(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

function high(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}

function swapped(a: v128): v128 {
  return f64x2.shuffle(a, a, 1, 0);
}

/** The real part of (ar + j·ai)(br + j·bi). */
function productRe(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f64x2.sub(f64x2.mul(ar, br), f64x2.mul(ai, bi));
}

function productIm(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f64x2.add(f64x2.mul(ar, bi), f64x2.mul(ai, br));
}

/** Reads re im re im. Neighbouring butterflies share a vector, so the results are transposed. */
function firstPass(x: usize, y: usize, quarter: usize, w: usize): void {
  for (const end = x + quarter; x < end; x += 32, y += 128, w += 96) {
    const c = x + 2 * quarter;
    const ac0 = f64x2.add(v128.load(x), v128.load(c));
    const ac1 = f64x2.add(v128.load(x, 16), v128.load(c, 16));
    const bd0 = f64x2.add(v128.load(x + quarter), v128.load(c + quarter));
    const bd1 = f64x2.add(v128.load(x + quarter, 16), v128.load(c + quarter, 16));
    const a0 = f64x2.sub(v128.load(x), v128.load(c));
    const a1 = f64x2.sub(v128.load(x, 16), v128.load(c, 16));
    const b0 = f64x2.sub(v128.load(x + quarter), v128.load(c + quarter));
    const b1 = f64x2.sub(v128.load(x + quarter, 16), v128.load(c + quarter, 16));
    const sum0 = f64x2.add(ac0, bd0);
    const sum1 = f64x2.add(ac1, bd1);
    let re = f64x2.add(low(a0, a1), high(b0, b1));
    let im = f64x2.sub(high(a0, a1), low(b0, b1));
    const r1 = productRe(re, im, v128.load(w), v128.load(w, 16));
    const i1 = productIm(re, im, v128.load(w), v128.load(w, 16));
    v128.store(y, low(sum0, r1));
    v128.store(y, f64x2.shuffle(sum0, i1, 1, 2), 16);
    v128.store(y, f64x2.shuffle(sum1, r1, 0, 3), 64);
    v128.store(y, high(sum1, i1), 80);
    re = f64x2.sub(low(a0, a1), high(b0, b1));
    im = f64x2.add(high(a0, a1), low(b0, b1));
    const r3 = productRe(re, im, v128.load(w, 64), v128.load(w, 80));
    const i3 = productIm(re, im, v128.load(w, 64), v128.load(w, 80));
    const gap0 = f64x2.sub(ac0, bd0);
    const gap1 = f64x2.sub(ac1, bd1);
    re = low(gap0, gap1);
    im = high(gap0, gap1);
    const r2 = productRe(re, im, v128.load(w, 32), v128.load(w, 48));
    const i2 = productIm(re, im, v128.load(w, 32), v128.load(w, 48));
    v128.store(y, low(r2, r3), 32);
    v128.store(y, low(i2, i3), 48);
    v128.store(y, high(r2, r3), 96);
    v128.store(y, high(i2, i3), 112);
  }
}

function storeTurned(y: usize, re: v128, im: v128, wr: v128, wi: v128): void {
  v128.store(y, productRe(re, im, wr, wi));
  v128.store(y, productIm(re, im, wr, wi), 16);
}

/** Each run of `stride` bytes shares its twiddles. */
function pass(x: usize, y: usize, quarter: usize, stride: usize, w: usize): void {
  for (const end = x + quarter; x < end; y += 3 * stride, w += 3 * stride) {
    const w1r = v128.load64_splat(w);
    const w1i = v128.load64_splat(w, 16);
    const w2r = v128.load64_splat(w, 32);
    const w2i = v128.load64_splat(w, 48);
    const w3r = v128.load64_splat(w, 64);
    const w3i = v128.load64_splat(w, 80);
    const stop = x + stride;
    do {
      const c = x + 2 * quarter;
      const acr = f64x2.add(v128.load(x), v128.load(c));
      const aci = f64x2.add(v128.load(x, 16), v128.load(c, 16));
      const bdr = f64x2.add(v128.load(x + quarter), v128.load(c + quarter));
      const bdi = f64x2.add(v128.load(x + quarter, 16), v128.load(c + quarter, 16));
      const ar = f64x2.sub(v128.load(x), v128.load(c));
      const ai = f64x2.sub(v128.load(x, 16), v128.load(c, 16));
      const br = f64x2.sub(v128.load(x + quarter), v128.load(c + quarter));
      const bi = f64x2.sub(v128.load(x + quarter, 16), v128.load(c + quarter, 16));
      v128.store(y, f64x2.add(acr, bdr));
      v128.store(y, f64x2.add(aci, bdi), 16);
      storeTurned(y + 2 * stride, f64x2.sub(acr, bdr), f64x2.sub(aci, bdi), w2r, w2i);
      storeTurned(y + stride, f64x2.add(ar, bi), f64x2.sub(ai, br), w1r, w1i);
      storeTurned(y + 3 * stride, f64x2.sub(ar, bi), f64x2.add(ai, br), w3r, w3i);
      x += 32;
      y += 32;
    } while (x < stop);
  }
}

/** The last radix-2 pass has no twiddles. */
function lastPass(x: usize, y: usize, half: usize): void {
  for (const end = x + half; x < end; x += 32, y += 32) {
    const ar = v128.load(x);
    const ai = v128.load(x, 16);
    const br = v128.load(x + half);
    const bi = v128.load(x + half, 16);
    v128.store(y, f64x2.add(ar, br));
    v128.store(y, f64x2.add(ai, bi), 16);
    v128.store(y + half, f64x2.sub(ar, br));
    v128.store(y + half, f64x2.sub(ai, bi), 16);
  }
}

/** Spoils both arrays, and returns the one that holds the result. */
function complexFft(x: usize, y: usize, bytes: usize, table: usize): usize {
  firstPass(x, y, bytes >> 2, table);
  for (let stride: usize = 64; stride < bytes; stride <<= 2) {
    if (2 * stride === bytes) lastPass(y, x, stride);
    else pass(y, x, bytes >> 2, stride, table);
    const other = x;
    x = y;
    y = other;
  }
  return y;
}

/** The first `count` values at `x` are the signal, and zeros follow. Spoils `x` and `work`. */
export function realFft(
  size: i32,
  table: usize,
  x: usize,
  count: i32,
  work: usize,
  re: usize,
  im: usize,
): void {
  const bytes = (<usize>size) << 3;
  memory.fill(x + ((<usize>count) << 3), 0, (<usize>(size - count)) << 3);
  const z = complexFft(x, work, bytes, table);
  const half = f64x2.splat(0.5);
  const top = (bytes >> 1) - 8;
  const turns = table + 3 * (bytes >> 2);
  let laterRe = v128.load(z);
  let laterIm = v128.load(z, 16);
  for (let at: usize = 0; at < bytes >> 2; at += 16) {
    const mirror = z + bytes - 32 - 2 * at;
    const br = f64x2.shuffle(laterRe, v128.load(mirror), 0, 3);
    const bi = f64x2.shuffle(laterIm, v128.load(mirror, 16), 0, 3);
    laterRe = v128.load(mirror);
    laterIm = v128.load(mirror, 16);
    const ar = v128.load(z + 2 * at);
    const ai = v128.load(z + 2 * at, 16);
    const evenRe = f64x2.mul(half, f64x2.add(ar, br));
    const evenIm = f64x2.mul(half, f64x2.sub(ai, bi));
    const wr = v128.load(turns + 2 * at);
    const wi = v128.load(turns + 2 * at, 16);
    const oddRe = productRe(f64x2.add(ai, bi), f64x2.sub(br, ar), wr, wi);
    const oddIm = productIm(f64x2.add(ai, bi), f64x2.sub(br, ar), wr, wi);
    v128.store(re + at, f64x2.add(evenRe, oddRe));
    v128.store(im + at, f64x2.add(evenIm, oddIm));
    v128.store(re + top - at, swapped(f64x2.sub(evenRe, oddRe)));
    v128.store(im + top - at, swapped(f64x2.sub(oddIm, evenIm)));
  }
  store<f64>(re + (bytes >> 2), f64x2.extract_lane(laterRe, 0));
  store<f64>(im + (bytes >> 2), -f64x2.extract_lane(laterIm, 0));
}

/** The inverse, scaled by 1/size, into `x`. It conjugates on both sides of a forward transform. */
export function realIfft(
  size: i32,
  table: usize,
  re: usize,
  im: usize,
  work: usize,
  x: usize,
): void {
  const bytes = (<usize>size) << 3;
  const half = f64x2.splat(0.5);
  const top = (bytes >> 1) - 8;
  const turns = table + 3 * (bytes >> 2);
  store<f64>(im, 0);
  store<f64>(im + (bytes >> 1), 0);
  for (let at: usize = 0; at < bytes >> 2; at += 16) {
    const ar = v128.load(re + at);
    const ai = v128.load(im + at);
    const br = swapped(v128.load(re + top - at));
    const bi = swapped(v128.load(im + top - at));
    const evenRe = f64x2.mul(half, f64x2.add(ar, br));
    const evenIm = f64x2.mul(half, f64x2.sub(bi, ai));
    const wr = v128.load(turns + 2 * at);
    const wi = v128.load(turns + 2 * at, 16);
    const p = productRe(f64x2.add(ai, bi), f64x2.sub(ar, br), wr, wi);
    const q = productIm(f64x2.add(ai, bi), f64x2.sub(ar, br), wr, wi);
    const nearRe = f64x2.sub(evenRe, p);
    const nearIm = f64x2.sub(evenIm, q);
    const farRe = f64x2.add(evenRe, p);
    const farIm = f64x2.neg(f64x2.add(evenIm, q));
    v128.store(x + 2 * at, low(nearRe, nearIm));
    v128.store(x + 2 * at, high(nearRe, nearIm), 16);
    v128.store(x + bytes - 16 - 2 * at, low(farRe, farIm), 16);
    v128.store(x + bytes - 16 - 2 * at, high(farRe, farIm));
  }
  store<f64>(x + (bytes >> 1), load<f64>(re + (bytes >> 2)));
  store<f64>(x + (bytes >> 1), load<f64>(im + (bytes >> 2)), 8);
  const z = complexFft(x, work, bytes, table);
  const scale = f64x2(2.0 / <f64>size, -2.0 / <f64>size);
  for (let at: usize = 0; at < bytes; at += 32) {
    const zr = v128.load(z + at);
    const zi = v128.load(z + at, 16);
    v128.store(x + at, f64x2.mul(low(zr, zi), scale));
    v128.store(x + at, f64x2.mul(high(zr, zi), scale), 16);
  }
}

/** a ← a·b, bin by bin. */
export function multiplySpectra(ar: usize, ai: usize, br: usize, bi: usize, bins: i32): void {
  for (let at: usize = 0; at < (<usize>bins) << 3; at += 16) {
    const re = v128.load(ar + at);
    const im = v128.load(ai + at);
    v128.store(ar + at, productRe(re, im, v128.load(br + at), v128.load(bi + at)));
    v128.store(ai + at, productIm(re, im, v128.load(br + at), v128.load(bi + at)));
  }
}

/** re ← re² + im². */
export function squareSpectrum(re: usize, im: usize, bins: i32): void {
  for (let at: usize = 0; at < (<usize>bins) << 3; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    v128.store(re + at, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
  }
}
