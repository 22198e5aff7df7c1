// One fixed stage of the MLSA filter in 32-bit arithmetic, in place on `x`. A row of `state` holds
// sixteen copies of F, which run side by side; those past the order have weights of 0.

/** Moves four allpasses on, from their input `d`, and returns their output. */
// @inline
function allpass(at: usize, d: v128, lambda: v128): v128 {
  const next = f32x4.sub(v128.load(at), f32x4.mul(lambda, d));
  v128.store(at, f32x4.add(d, f32x4.mul(lambda, next)));
  return next;
}

/** `v` holds 16 values. */
export function mlsaStage32(
  b: usize,
  taps: i32,
  weights: usize,
  lambda: f32,
  state: usize,
  x: usize,
  count: i32,
  v: usize,
): void {
  const lambdas = f32x4.splat(lambda);
  for (const end = x + ((<usize>count) << 2); x < end; x += 4) {
    let d0 = v128.load(state);
    let d1 = v128.load(state, 16);
    let d2 = v128.load(state, 32);
    let d3 = v128.load(state, 48);
    let tap = v128.load32_splat(b);
    let v0 = f32x4.mul(tap, d0);
    let v1 = f32x4.mul(tap, d1);
    let v2 = f32x4.mul(tap, d2);
    let v3 = f32x4.mul(tap, d3);
    for (let m = 1, row = state + 64; m < taps; m++, row += 64) {
      tap = v128.load32_splat(b + ((<usize>m) << 2));
      d0 = allpass(row, d0, lambdas);
      d1 = allpass(row + 16, d1, lambdas);
      d2 = allpass(row + 32, d2, lambdas);
      d3 = allpass(row + 48, d3, lambdas);
      v0 = f32x4.add(v0, f32x4.mul(tap, d0));
      v1 = f32x4.add(v1, f32x4.mul(tap, d1));
      v2 = f32x4.add(v2, f32x4.mul(tap, d2));
      v3 = f32x4.add(v3, f32x4.mul(tap, d3));
    }
    v128.store(v, v0);
    v128.store(v, v1, 16);
    v128.store(v, v2, 32);
    v128.store(v, v3, 48);
    let odd: f32 = 0;
    let even: f32 = 0;
    for (let at: usize = 0; at < 64; at += 8) {
      odd += load<f32>(v + at);
      even += load<f32>(v + at, 4);
    }
    let before = load<f32>(x) + odd - even;
    for (let at: usize = 0; at < 64; at += 4) {
      store<f32>(state + at, lambda * load<f32>(state + at) + load<f32>(weights + at) * before);
      before = load<f32>(v + at);
    }
    store<f32>(x, load<f32>(x) + 2 * odd);
  }
}
