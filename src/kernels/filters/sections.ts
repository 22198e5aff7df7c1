// Second-order sections in series, in transposed direct form II, and then a gain.
import type { Samples } from '../../audio.js';
import { KERNELS } from '../compiled/sections.js';
import { simd } from '../machine.js';

interface Kernels {
  runSections(sections: number, count: number, state: number, x: number, length: number): void;
  scaleSamples(x: number, length: number, gain: number): void;
}

/** State below this is cleared, long before it could become denormal and slow. */
export const TINY = 1e-100;
/** The samples that one call keeps in the first-level cache. */
const CHUNK = 2048;

export interface Cascade {
  /** b0, b1, b2, a1, a2 for each section. Sections with b0 = 1, or with no zeros, run faster. */
  coefficients: Float64Array;
  count: number;
  gain: number;
}

/** `state` holds two values for each section. Input and output may be one array. */
export function runSectionsPortable(
  { coefficients: c, count, gain }: Cascade,
  state: Float64Array,
  input: Samples,
  output: Samples,
  length: number,
): void {
  for (let n = 0; n < length; n++) {
    let x = input[n];
    for (let i = 0, s = 0; s < 2 * count; i += 5, s += 2) {
      const y = c[i] * x + state[s];
      const s1 = c[i + 1] * x + state[s + 1] - c[i + 3] * y;
      const s2 = c[i + 2] * x - c[i + 4] * y;
      const silent = Math.abs(s1) + Math.abs(s2) < TINY;
      state[s] = silent ? 0 : s1;
      state[s + 1] = silent ? 0 : s2;
      x = y;
    }
    output[n] = gain * x;
  }
}

export function runSections(
  cascade: Cascade,
  state: Float64Array,
  input: Samples,
  output: Samples,
  length: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return runSectionsPortable(cascade, state, input, output, length);
  const { coefficients, count, gain } = cascade;
  const sections = machine.put(coefficients, 0, 5 * count);
  const memory = machine.put(state, 0, 2 * count);
  const x = machine.put(input, 0, length);
  for (let at = 0; at < length; at += CHUNK) {
    const size = Math.min(CHUNK, length - at);
    machine.run.runSections(sections, count, memory, x + 8 * at, size);
    if (gain !== 1) machine.run.scaleSamples(x + 8 * at, size, gain);
  }
  machine.take(x, output, 0, length);
  machine.take(memory, state, 0, 2 * count);
}
