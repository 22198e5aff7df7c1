// Short recursions that watch a signal's level. src/kernels/samples/levels.ts is the twin, and says
// what each computes. A state is an array of 64-bit values, in the order that the twin names.

const TRICKLE = 1e-100;
const NOTHING = 1e-14;

export function highPass(x: usize, count: i32, state: usize): void {
  const least = load<f64>(state);
  const gain = load<f64>(state, 8);
  const a1 = load<f64>(state, 16);
  const a2 = load<f64>(state, 24);
  let rate = load<f64>(state, 32);
  let offset = load<f64>(state, 40);
  let x1 = load<f64>(state, 48);
  let x2 = load<f64>(state, 56);
  let y1 = load<f64>(state, 64);
  let y2 = load<f64>(state, 72);
  for (const end = x + 8 * count; x < end; x += 8) {
    offset = (1 - rate) * offset + (rate * load<f64>(x) + TRICKLE);
    if (rate > least) rate /= 1 + rate;
    const x0 = load<f64>(x) - offset;
    const y = gain * (x0 - x1 - (x1 - x2)) + TRICKLE + a2 * y2 + a1 * y1;
    x2 = x1;
    x1 = x0;
    y2 = y1;
    y1 = y;
    store<f64>(x, y);
    if (abs(y) < NOTHING) store<f64>(x, 0);
  }
  store<f64>(state, rate, 32);
  store<f64>(state, offset, 40);
  store<f64>(state, x1, 48);
  store<f64>(state, x2, 56);
  store<f64>(state, y1, 64);
  store<f64>(state, y2, 72);
}

export function stepEnergies(
  x: usize,
  count: i32,
  step: i32,
  filled: i32,
  state: usize,
  out: usize,
): void {
  const b0 = load<f64>(state);
  const b1 = load<f64>(state, 8);
  const a1 = load<f64>(state, 16);
  const a2 = load<f64>(state, 24);
  const recursive = a1 !== 0 || a2 !== 0;
  let x1 = load<f64>(state, 32);
  let y1 = load<f64>(state, 40);
  let y2 = load<f64>(state, 48);
  let whole = load<f64>(state, 56);
  let filtered = load<f64>(state, 64);
  for (const end = x + 8 * count; x < end; x += 8) {
    const x0 = load<f64>(x);
    let y = b0 * x0 + b1 * x1;
    // Without poles, a sample need not wait for the one before.
    if (recursive) y = y + TRICKLE + a2 * y2 + a1 * y1;
    x1 = x0;
    y2 = y1;
    y1 = y;
    whole += x0 * x0;
    filtered += y * y;
    if (++filled < step) continue;
    store<f64>(out, whole);
    store<f64>(out, filtered, 8);
    out += 16;
    filled = 0;
    whole = filtered = 0;
  }
  store<f64>(state, x1, 32);
  store<f64>(state, y1, 40);
  store<f64>(state, y2, 48);
  store<f64>(state, whole, 56);
  store<f64>(state, filtered, 64);
}
