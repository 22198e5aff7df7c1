// src/kernels/samples/step-gain.ts is the twin, and says what this computes.

/** In place. */
export function stepGain(x: usize, count: i32, step: i32, filled: i32, gains: usize): void {
  for (const end = x + 8 * count; x < end; gains += 8, filled = 0) {
    const from = v128.load64_splat(gains);
    const rise = f64x2.splat((load<f64>(gains, 8) - load<f64>(gains)) / step);
    const stop = min(end, x + 8 * (step - filled));
    // An odd step's last vector reaches into the next step.
    const next = load<f64>(stop);
    for (let n = f64x2(filled, filled + 1); x < stop; x += 16) {
      v128.store(x, f64x2.mul(f64x2.add(from, f64x2.mul(rise, n)), v128.load(x)));
      n = f64x2.add(n, f64x2.splat(2));
    }
    x = stop;
    store<f64>(x, next);
  }
}
