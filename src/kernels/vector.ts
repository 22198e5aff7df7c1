// Elementwise arithmetic on whole arrays. A result may be written over its operand.

import { KERNELS } from './compiled/vector.js';
import { simd } from './machine.js';

interface Kernels {
  addScaled(a: number, b: number, count: number, gain: number): void;
  multiplyVectors(a: number, b: number, count: number): number;
  logVector(x: number, count: number, floor: number, scale: number): void;
  expVector(x: number, count: number, scale: number): void;
}

const SMALLEST_NORMAL = 2 ** -1022;

/** These kernels, for work on another module's operands. Ask before putting those. */
export function vectorKernels(): Kernels | undefined {
  return simd<Kernels>(KERNELS)?.run;
}

/** sum[at + n] += gain·x[from + n]. Both arrays cross over whole, which pays only for a good part. */
export function addScaled(
  sum: Float64Array,
  at: number,
  x: Float64Array,
  from: number,
  count: number,
  gain: number,
): void {
  const machine = 16 * count > 2 * sum.length + x.length ? simd<Kernels>(KERNELS) : undefined;
  if (!machine) {
    for (let n = 0; n < count; n++) sum[at + n] += gain * x[from + n];
    return;
  }
  const address = machine.put(sum);
  machine.run.addScaled(address + 8 * at, machine.put(x) + 8 * from, count, gain);
  machine.take(address, sum);
}

/** out = a·b. Returns Σ out², which windowing always goes on to want. */
export function multiply(a: Float64Array, b: Float64Array, out: Float64Array): number {
  const machine = simd<Kernels>(KERNELS);
  let energy = 0;
  if (machine) {
    const address = machine.put(a);
    energy = machine.run.multiplyVectors(address, machine.put(b), a.length);
    machine.take(address, out, 0, a.length);
  } else {
    for (let n = 0; n < a.length; n++) {
      out[n] = a[n] * b[n];
      energy += out[n] * out[n];
    }
  }
  return energy;
}

/** out = scale·ln(x + floor). What is zero or less counts as the smallest normal number. */
export function logarithm(x: Float64Array, out: Float64Array, floor = 0, scale = 1): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const address = machine.put(x);
    machine.run.logVector(address, x.length, floor, scale);
    return machine.take(address, out);
  }
  for (let n = 0; n < x.length; n++) {
    out[n] = scale * Math.log(Math.max(x[n] + floor, SMALLEST_NORMAL));
  }
}

/** out = e^(scale·x), held within e^±708. */
export function exponential(x: Float64Array, out: Float64Array, scale = 1): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const address = machine.put(x);
    machine.run.expVector(address, x.length, scale);
    return machine.take(address, out);
  }
  for (let n = 0; n < x.length; n++) out[n] = Math.exp(Math.max(-708, Math.min(708, scale * x[n])));
}
