// Σ cᵢ·cos iθ at angles that need not be evenly spaced, by Clenshaw's recurrence. Eight points and
// two terms go at a time, to hide the latency.

// @inline
function step(term: v128, twice: v128, next: v128, last: v128): v128 {
  return f64x2.add(f64x2.sub(term, last), f64x2.mul(twice, next));
}

/** x ← Σ cᵢ·cos iθ, where x was cos θ. `c` has a spare value after it. */
export function cosineSeries(c: usize, terms: i32, x: usize, count: i32): void {
  store<f64>(c + ((<usize>terms) << 3), 0);
  const top = c + ((<usize>(terms & ~1)) << 3);
  const half = f64x2.splat(0.5);
  for (const end = x + ((<usize>count) << 3); x < end; x += 64) {
    const x0 = f64x2.add(v128.load(x), v128.load(x));
    const x1 = f64x2.add(v128.load(x, 16), v128.load(x, 16));
    const x2 = f64x2.add(v128.load(x, 32), v128.load(x, 32));
    const x3 = f64x2.add(v128.load(x, 48), v128.load(x, 48));
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let p = top; p > c; p -= 16) {
      let term = v128.load64_splat(p);
      b0 = step(term, x0, a0, b0);
      b1 = step(term, x1, a1, b1);
      b2 = step(term, x2, a2, b2);
      b3 = step(term, x3, a3, b3);
      term = v128.load64_splat(p - 8);
      a0 = step(term, x0, b0, a0);
      a1 = step(term, x1, b1, a1);
      a2 = step(term, x2, b2, a2);
      a3 = step(term, x3, b3, a3);
    }
    const first = v128.load64_splat(c);
    v128.store(x, step(first, f64x2.mul(half, x0), a0, b0));
    v128.store(x, step(first, f64x2.mul(half, x1), a1, b1), 16);
    v128.store(x, step(first, f64x2.mul(half, x2), a2, b2), 32);
    v128.store(x, step(first, f64x2.mul(half, x3), a3, b3), 48);
  }
}
