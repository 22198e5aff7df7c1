// Sums over unevenly spaced points zₖ = xₖ + j·yₖ of the unit circle.
// Every array of points must be followed by 4 spare values.

function realPart(a: v128, b: v128, x: v128, y: v128): v128 {
  return f64x2.sub(f64x2.mul(a, x), f64x2.mul(b, y));
}

function imaginaryPart(a: v128, b: v128, x: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, y), f64x2.mul(b, x));
}

/** reₖ + j·imₖ = Σ cᵢ·zₖⁱ, by Horner's rule. */
export function circleValues(
  c: usize,
  terms: i32,
  x: usize,
  y: usize,
  count: i32,
  re: usize,
  im: usize,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 32) {
    const x0 = v128.load(x + at);
    const x1 = v128.load(x + at, 16);
    const y0 = v128.load(y + at);
    const y1 = v128.load(y + at, 16);
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    for (let i = terms - 1; i >= 0; i--) {
      const term = v128.load64_splat(c + ((<usize>i) << 3));
      const next0 = f64x2.add(realPart(a0, b0, x0, y0), term);
      const next1 = f64x2.add(realPart(a1, b1, x1, y1), term);
      b0 = imaginaryPart(a0, b0, x0, y0);
      b1 = imaginaryPart(a1, b1, x1, y1);
      a0 = next0;
      a1 = next1;
    }
    v128.store(re + at, a0);
    v128.store(re + at, a1, 16);
    v128.store(im + at, b0);
    v128.store(im + at, b1, 16);
  }
}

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
      v128.store(re + at, realPart(a, b, cosine, sine));
      v128.store(im + at, imaginaryPart(a, b, cosine, sine));
    }
    store<f64>(m + ((<usize>i) << 3), f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1));
  }
}
