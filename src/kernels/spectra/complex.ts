// Complex arithmetic on each bin of a spectrum.
import { KERNELS } from '../compiled/complex.js';
import { simd } from '../machine.js';
import { exponential, vectorKernels } from '../vector.js';
import type { Spectrum } from './spectrum.js';

interface Kernels {
  polarVectors(size: number, angle: number, count: number): void;
  divideVectors(re: number, im: number, count: number, gain: number): void;
}

/** z ← e^z, in place. */
export function complexExponential({ re, im }: Spectrum): void {
  const vectors = vectorKernels();
  const machine = simd<Kernels>(KERNELS);
  if (machine && vectors) {
    const size = machine.put(re);
    const angle = machine.put(im);
    vectors.expVector(size, re.length, 1);
    machine.run.polarVectors(size, angle, re.length);
    machine.take(size, re);
    return machine.take(angle, im);
  }
  exponential(re, re);
  for (let k = 0; k < re.length; k++) {
    const angle = im[k];
    im[k] = re[k] * Math.sin(angle);
    re[k] *= Math.cos(angle);
  }
}

/** z ← gain / z, in place. */
export function complexReciprocal({ re, im }: Spectrum, gain: number): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const real = machine.put(re);
    const imaginary = machine.put(im);
    machine.run.divideVectors(real, imaginary, re.length, gain);
    machine.take(real, re);
    return machine.take(imaginary, im);
  }
  for (let k = 0; k < re.length; k++) {
    const scale = gain / (re[k] * re[k] + im[k] * im[k]);
    re[k] *= scale;
    im[k] *= -scale;
  }
}
