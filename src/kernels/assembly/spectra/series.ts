// Series at angles that need not be evenly spaced. Several points go at once, to hide the latency.

/** (re, im) ← Σ cᵢ·(re + j·im)ⁱ, by Horner's rule, at four points at a time. */
export function powerSeries(c: usize, terms: i32, re: usize, im: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 32) {
    const x0 = v128.load(re + at);
    const y0 = v128.load(im + at);
    const x1 = v128.load(re + at, 16);
    const y1 = v128.load(im + at, 16);
    let r0 = f64x2.splat(0);
    let i0 = r0;
    let r1 = r0;
    let i1 = r0;
    for (let p = c + ((<usize>terms) << 3); p > c; ) {
      p -= 8;
      const term = v128.load64_splat(p);
      const next0 = f64x2.sub(f64x2.add(f64x2.mul(r0, x0), term), f64x2.mul(i0, y0));
      const next1 = f64x2.sub(f64x2.add(f64x2.mul(r1, x1), term), f64x2.mul(i1, y1));
      i0 = f64x2.add(f64x2.mul(r0, y0), f64x2.mul(i0, x0));
      i1 = f64x2.add(f64x2.mul(r1, y1), f64x2.mul(i1, x1));
      r0 = next0;
      r1 = next1;
    }
    v128.store(re + at, r0);
    v128.store(im + at, i0);
    v128.store(re + at, r1, 16);
    v128.store(im + at, i1, 16);
  }
}

/**
 * outₖ = Σ wₙ·cos kθₙ, by Chebyshev's recurrence, eight points and two orders at a time. `out` has
 * room for 2·terms + 2 values.
 */
export function cosineMoments(w: usize, cosines: usize, count: i32, out: usize, terms: i32): void {
  const bytes = (<usize>count) << 3;
  const end = out + ((<usize>terms) << 4);
  memory.fill(w + bytes, 0, 64);
  memory.fill(cosines + bytes, 0, 64);
  memory.fill(out, 0, end - out);
  for (let at: usize = 0; at < bytes; at += 64) {
    let a0 = v128.load(w + at);
    let a1 = v128.load(w + at, 16);
    let a2 = v128.load(w + at, 32);
    let a3 = v128.load(w + at, 48);
    const c = cosines + at;
    let b0 = f64x2.mul(a0, v128.load(c));
    let b1 = f64x2.mul(a1, v128.load(c, 16));
    let b2 = f64x2.mul(a2, v128.load(c, 32));
    let b3 = f64x2.mul(a3, v128.load(c, 48));
    const x0 = f64x2.add(v128.load(c), v128.load(c));
    const x1 = f64x2.add(v128.load(c, 16), v128.load(c, 16));
    const x2 = f64x2.add(v128.load(c, 32), v128.load(c, 32));
    const x3 = f64x2.add(v128.load(c, 48), v128.load(c, 48));
    for (let p = out; p < end; p += 32) {
      const even = f64x2.add(f64x2.add(a0, a1), f64x2.add(a2, a3));
      const odd = f64x2.add(f64x2.add(b0, b1), f64x2.add(b2, b3));
      v128.store(p, f64x2.add(v128.load(p), even));
      v128.store(p, f64x2.add(v128.load(p, 16), odd), 16);
      a0 = f64x2.sub(f64x2.mul(x0, b0), a0);
      a1 = f64x2.sub(f64x2.mul(x1, b1), a1);
      a2 = f64x2.sub(f64x2.mul(x2, b2), a2);
      a3 = f64x2.sub(f64x2.mul(x3, b3), a3);
      b0 = f64x2.sub(f64x2.mul(x0, a0), b0);
      b1 = f64x2.sub(f64x2.mul(x1, a1), b1);
      b2 = f64x2.sub(f64x2.mul(x2, a2), b2);
      b3 = f64x2.sub(f64x2.mul(x3, a3), b3);
    }
  }
  for (let p = out, q = out; p < end; p += 16, q += 8)
    store<f64>(q, load<f64>(p) + load<f64>(p, 8));
}
