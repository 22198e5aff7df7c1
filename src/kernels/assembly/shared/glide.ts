// What the gliding kernels share: where each sample lies between two frames, and its gain.

/** t[n] = (offset + n)·step. */
export function ramp(t: usize, count: i32, offset: f64, step: f64): void {
  let n = f64x2(0, 1);
  for (const end = t + ((<usize>count) << 3); t < end; t += 16) {
    v128.store(t, f64x2.mul(f64x2.add(f64x2.splat(offset), n), f64x2.splat(step)));
    n = f64x2.add(n, f64x2.splat(2));
  }
}

/** Multiplies or divides x[n] by gain + t[n]·rise. */
export function applyGain(
  x: usize,
  t: usize,
  count: i32,
  gain: f64,
  rise: f64,
  divide: bool,
): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const g = f64x2.add(f64x2.splat(gain), f64x2.mul(v128.load(t + at), f64x2.splat(rise)));
    v128.store(x + at, divide ? f64x2.div(v128.load(x + at), g) : f64x2.mul(v128.load(x + at), g));
  }
}
