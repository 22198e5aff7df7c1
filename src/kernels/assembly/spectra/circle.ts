// Sums over unevenly spaced points zₖ = xₖ + j·yₖ of the unit circle.
// Every array of points must be followed by a spare value.

/** mᵢ = Re Σ (reₖ + j·imₖ)·zₖⁱ. It spoils `re` and `im`. */
export function circleMoments(
  re: usize,
  im: usize,
  x: usize,
  y: usize,
  count: i32,
  m: usize,
  terms: i32,
): void {
  const end = (<usize>count) << 3;
  store<f64>(re + end, 0);
  store<f64>(im + end, 0);
  store<f64>(x + end, 0);
  store<f64>(y + end, 0);
  for (let i = 0; i < terms; i++) {
    let sums = f64x2.splat(0);
    for (let at: usize = 0; at < end; at += 16) {
      const a = v128.load(re + at);
      const b = v128.load(im + at);
      const cosine = v128.load(x + at);
      const sine = v128.load(y + at);
      sums = f64x2.add(sums, a);
      v128.store(re + at, f64x2.sub(f64x2.mul(a, cosine), f64x2.mul(b, sine)));
      v128.store(im + at, f64x2.add(f64x2.mul(a, sine), f64x2.mul(b, cosine)));
    }
    store<f64>(m + ((<usize>i) << 3), f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1));
  }
}
