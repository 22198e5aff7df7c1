// Burg's reflection coefficients: each k = −2·Σ f·b / Σ(f² + b²), over the forward and backward
// errors inside the frame. White noise of `floor` times the frame's power is taken to be present.
import { KERNELS } from '../compiled/burg.js';
import { simd } from '../machine.js';

type Kernels = Record<'autocorrelate' | 'burg', (...addressesAndNumbers: number[]) => void>;

/** A frame that is predicted this well, 120 dB, leaves only rounding for further stages. */
const LEAST_ERROR = 1e-12;

/** The lattice itself. The noise runs through it as an impulse, after the frame. */
export function burgPortable(
  x: Float64Array,
  floor: number,
  k: Float64Array,
  work: Float64Array[],
): void {
  const [forward, backward] = work;
  let energy = 0;
  for (let n = 0; n < x.length; n++) energy += x[n] * x[n];
  for (const errors of work) errors.fill(0).set(x);
  forward[x.length + k.length] = backward[x.length + k.length] = Math.sqrt(floor * energy);
  k.fill(0);
  for (let m = 0, error = 1; m < k.length; m++) {
    // The backward errors stay in place, so f[n] pairs with b[n − m − 1].
    let cross = 0;
    energy = 0;
    for (let n = m + 1; n < forward.length; n++) {
      if (n === x.length) n += k.length;
      cross += forward[n] * backward[n - m - 1];
      energy += forward[n] ** 2 + backward[n - m - 1] ** 2;
    }
    const next = (-2 * cross) / energy;
    error *= 1 - next * next;
    if (!(error > LEAST_ERROR)) return;
    k[m] = next;
    for (let n = m + 1; n < forward.length; n++) {
      if (n === x.length) n += k.length;
      const f = forward[n];
      forward[n] += next * backward[n - m - 1];
      backward[n - m - 1] += next * f;
    }
  }
}

/** `work` is two arrays of x.length + 2·k.length + 1 values. */
export function burgReflections(
  x: Float64Array,
  floor: number,
  k: Float64Array,
  work: Float64Array[],
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return burgPortable(x, floor, k, work);
  const order = k.length;
  const lags = machine.reserve(order + 2);
  const result = machine.reserve(order);
  const frame = machine.put(x);
  machine.run.autocorrelate(frame, x.length, lags, order + 2);
  machine.run.burg(
    frame,
    x.length,
    lags,
    result,
    order,
    floor,
    LEAST_ERROR,
    machine.reserve(6 * order + 40),
  );
  machine.take(result, k);
}
