// r[k] = Σ x[n]·x[n+k], for as many lags as r holds.
import { KERNELS } from '../compiled/autocorrelation.js';
import { simd } from '../machine.js';

interface Kernels {
  autocorrelate(x: number, length: number, r: number, lags: number): void;
}

export function autocorrelatePortable(x: Float64Array, r: Float64Array): void {
  for (let lag = 0; lag < r.length; lag++) {
    let sum = 0;
    for (let n = lag; n < x.length; n++) sum += x[n] * x[n - lag];
    r[lag] = sum;
  }
}

export function autocorrelate(x: Float64Array, r: Float64Array): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return autocorrelatePortable(x, r);
  const result = machine.reserve(r.length);
  machine.run.autocorrelate(machine.put(x), x.length, result, r.length);
  machine.take(result, r);
}
