// One channel of interleaved little-endian PCM to 64-bit floats, and back. `stride` is the bytes
// from one of its samples to the next, and `width` the bytes in a sample.

/** Added to a float below 2⁵¹, it leaves the nearest whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

function storeFour(out: usize, words: v128): void {
  const scale = f64x2.splat(1.0 / 2147483648.0);
  const upper = i32x4.shuffle(words, words, 2, 3, 2, 3);
  v128.store(out, f64x2.mul(f64x2.convert_low_i32x4_s(words), scale));
  v128.store(out, f64x2.mul(f64x2.convert_low_i32x4_s(upper), scale), 16);
}

/** Works in fours, so `out` and the bytes must each be followed by three spare samples. */
export function unpackPcm(p: usize, stride: usize, width: i32, out: usize, count: i32): void {
  const end = out + ((<usize>count) << 3);
  const shift = 32 - 8 * width;
  if (stride === 2 && width === 2) {
    for (; out < end; out += 32, p += 8) storeFour(out, i32x4.shl(v128.load16x4_s(p), 16));
  } else if (stride === 4) {
    for (; out < end; out += 32, p += 16) storeFour(out, i32x4.shl(v128.load(p), shift));
  } else {
    for (; out < end; out += 32, p += 4 * stride) {
      let words = v128.load32_zero(p);
      words = v128.load32_lane(p + stride, words, 1);
      words = v128.load32_lane(p + 2 * stride, words, 2);
      words = v128.load32_lane(p + 3 * stride, words, 3);
      storeFour(out, i32x4.shl(words, shift));
    }
  }
}

/** The largest magnitude, or NaN if any value is not finite. Spoils four values after `x`. */
export function peakMagnitude(x: usize, count: i32): f64 {
  const end = x + ((<usize>count) << 3);
  memory.fill(end, 0, 32);
  let even = f64x2.splat(0);
  let odd = even;
  let flaws = even;
  for (; x < end; x += 32) {
    const a = v128.load(x);
    const b = v128.load(x, 16);
    even = f64x2.pmax(even, f64x2.abs(a));
    odd = f64x2.pmax(odd, f64x2.abs(b));
    flaws = v128.or(flaws, v128.or(f64x2.sub(a, a), f64x2.sub(b, b)));
  }
  even = f64x2.pmax(even, odd);
  return v128.any_true(flaws) ? NaN : max(f64x2.extract_lane(even, 0), f64x2.extract_lane(even, 1));
}

/**
 * code = the nearest that fits to x·scale + dither, and remainder = 64·(x·scale − code) as a byte.
 * Works in pairs, so each array must be followed by one spare sample. `dither` may be 0, for none.
 */
export function packPcm(
  x: usize,
  count: i32,
  scale: f64,
  dither: usize,
  p: usize,
  stride: usize,
  width: i32,
  remainders: usize,
): void {
  const full = <f64>((<i64>1) << (8 * width - 1));
  const least = f64x2.splat(-full);
  const most = f64x2.splat(full - 1);
  const scales = f64x2.splat(scale);
  const rounder = f64x2.splat(ROUNDER);
  const steps = f64x2.splat(64);
  const end = (<usize>count) << 3;
  for (let at: usize = 0; at < end; at += 16, p += 2 * stride, remainders += 2) {
    const exact = f64x2.mul(v128.load(x + at), scales);
    const aimed = dither ? f64x2.add(exact, v128.load(dither + at)) : exact;
    const codes = f64x2.add(f64x2.pmin(f64x2.pmax(aimed, least), most), rounder);
    const left = f64x2.add(f64x2.mul(f64x2.sub(exact, f64x2.sub(codes, rounder)), steps), rounder);
    v128.store8_lane(remainders, left, 0);
    v128.store8_lane(remainders, left, 8, 1);
    v128.store16_lane(p, codes, 0);
    v128.store16_lane(p + stride, codes, 4);
    if (width === 3) {
      v128.store8_lane(p, codes, 2, 2);
      v128.store8_lane(p + stride, codes, 10, 2);
    } else if (width === 4) {
      v128.store16_lane(p, codes, 1, 2);
      v128.store16_lane(p + stride, codes, 5, 2);
    }
  }
}
