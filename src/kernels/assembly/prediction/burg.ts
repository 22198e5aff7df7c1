// Burg's recursion from the autocorrelation and the frame's two edges (Vos, "A fast implementation
// of Burg's method", 2013). It carries A with its leading 1, g = the errors' covariance matrix
// times A, and that matrix's last row.

export { autocorrelate } from './autocorrelation';

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function backwards(address: usize): v128 {
  const pair = v128.load(address - 8);
  return f64x2.shuffle(pair, pair, 1, 0);
}

/** v ← v + k·(v reversed), over the values up to byte `last`. */
function reflect(v: usize, last: usize, k: f64): void {
  for (let i = v, j = v + last; i <= j; i += 8, j -= 8) {
    const near = load<f64>(i);
    const far = load<f64>(j);
    store<f64>(i, near + k * far);
    store<f64>(j, far + k * near);
  }
}

/** `work` holds 6·order + 40 values. */
export function burg(
  x: usize,
  length: i32,
  lags: usize,
  k: usize,
  order: i32,
  floor: f64,
  leastError: f64,
  work: usize,
): void {
  const bytes = (<usize>order) << 3;
  const span = bytes + 48;
  memory.fill(work, 0, 6 * span);
  memory.fill(k, 0, bytes);
  const a = work;
  const g = a + span;
  // These three grow downwards, so that each is in the order in which A multiplies it.
  let row = g + 2 * span - 32;
  let head = row + span;
  let tail = head + span;
  const end = x + ((<usize>length) << 3) - 8;
  store<f64>(a, 1);
  store<f64>(head, load<f64>(x));
  store<f64>(tail, load<f64>(end));
  store<f64>(
    g,
    2 * load<f64>(lags) * (1 + floor) -
      load<f64>(x) * load<f64>(x) -
      load<f64>(end) * load<f64>(end),
  );
  store<f64>(g, 2 * load<f64>(lags, 8), 8);
  store<f64>(row, 2 * load<f64>(lags, 8));
  let error: f64 = 1;
  for (let m: usize = 8; m <= bytes; m += 8) {
    let cross = f64x2.splat(0);
    let energy = cross;
    for (let i: usize = 0; i < m; i += 16) {
      cross = f64x2.add(cross, f64x2.mul(v128.load(a + i), backwards(g + m - i)));
      energy = f64x2.add(energy, f64x2.mul(v128.load(a + i), v128.load(g + i)));
    }
    const next = -total(cross) / total(energy);
    error *= 1 - next * next;
    if (!(error > leastError)) return;
    store<f64>(k + m - 8, next);
    reflect(a, m, next);
    reflect(g, m, next);
    const first = v128.load64_splat(x + m);
    const last = v128.load64_splat(end - m);
    for (let i: usize = 0; i < m; i += 16) {
      const lost = f64x2.add(
        f64x2.mul(v128.load(x + i), first),
        f64x2.mul(backwards(end - i), last),
      );
      v128.store(row + i, f64x2.sub(v128.load(row + i), lost));
    }
    store<f64>(row + m, 0);
    row -= 8;
    head -= 8;
    tail -= 8;
    store<f64>(row, 2 * load<f64>(lags + m, 8));
    v128.store64_lane(head, first, 0);
    v128.store64_lane(tail, last, 0);
    let heads = f64x2.splat(0);
    let tails = heads;
    let corner = heads;
    for (let i: usize = 0; i <= m; i += 16) {
      const pair = v128.load(a + i);
      heads = f64x2.add(heads, f64x2.mul(pair, v128.load(head + i)));
      tails = f64x2.add(tails, f64x2.mul(pair, v128.load(tail + i)));
      corner = f64x2.add(corner, f64x2.mul(pair, v128.load(row + i)));
    }
    heads = f64x2.splat(total(heads));
    tails = f64x2.splat(total(tails));
    for (let i: usize = 0; i <= m; i += 16) {
      const lost = f64x2.add(
        f64x2.mul(v128.load(head + i), heads),
        f64x2.mul(v128.load(tail + i), tails),
      );
      v128.store(g + i, f64x2.sub(v128.load(g + i), lost));
    }
    store<f64>(g + m, total(corner), 8);
  }
}
