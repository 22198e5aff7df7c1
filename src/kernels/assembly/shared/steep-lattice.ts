// The lattices where the resonances change steeply, in place on `x`. After each sample, a stage's
// state shrinks if its weight, 1 / Π(1 − k²) over the stages below it, is about to grow.

/** `work` takes each stage's k at this sample, then the factor for the next stage's state. */
function prepare(k: usize, dk: usize, bytes: usize, t: f64, step: f64, work: usize): void {
  const now = f64x2.splat(t);
  const next = f64x2.splat(min(1, t + step));
  const one = f64x2.splat(1);
  let below = one;
  for (let at: usize = 0; at < bytes; at += 16) {
    const here = f64x2.add(v128.load(k + at), f64x2.mul(now, v128.load(dk + at)));
    const there = f64x2.add(v128.load(k + at), f64x2.mul(next, v128.load(dk + at)));
    const own = f64x2.div(
      f64x2.sub(one, f64x2.mul(there, there)),
      f64x2.sub(one, f64x2.mul(here, here)),
    );
    const first = f64x2.mul(below, f64x2.shuffle(one, own, 0, 2));
    below = f64x2.splat(f64x2.extract_lane(f64x2.mul(first, own), 1));
    v128.store(work + 2 * at, here);
    v128.store(work + 2 * at, f64x2.sqrt(f64x2.pmin(first, one)), 16);
  }
}

/** `work` holds 2·order + 2 values. The gain is the caller's to apply. */
export function steepLattice(
  k: usize,
  dk: usize,
  state: usize,
  order: i32,
  x: usize,
  t: usize,
  count: i32,
  work: usize,
  lambda: f64,
  step: f64,
  inverse: bool,
): void {
  const bytes = (<usize>order) << 3;
  const lambdas = f64x2.splat(lambda);
  for (const end = x + ((<usize>count) << 3); x < end; x += 8, t += 8) {
    prepare(k, dk, bytes, load<f64>(t), step, work);
    let y = load<f64>(x);
    if (!inverse) {
      // As in `warpedIir`, one lane answers the state alone and the other a unit input.
      let fs = f64x2(0, 1);
      let bs = fs;
      for (let at: usize = 0; at < bytes; at += 8) {
        const km = v128.load64_splat(work + 2 * at - (at & 8));
        const ds = f64x2.sub(v128.load64_zero(state + at), f64x2.mul(lambdas, bs));
        bs = f64x2.add(ds, f64x2.mul(km, fs));
        fs = f64x2.add(fs, f64x2.mul(km, ds));
      }
      y = (y - f64x2.extract_lane(fs, 0)) / f64x2.extract_lane(fs, 1);
    }
    let f = y;
    let b = y;
    for (let at: usize = 0; at < bytes; at += 8) {
      const row = work + 2 * at - (at & 8);
      const d = load<f64>(state + at) - lambda * b;
      store<f64>(state + at, (b + lambda * d) * load<f64>(row, 16));
      b = d + load<f64>(row) * f;
      f += load<f64>(row) * d;
    }
    store<f64>(x, inverse ? f : y);
  }
}
