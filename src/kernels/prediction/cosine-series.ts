// outₙ = Σ cᵢ·cos iθₙ, given each cos θₙ: a warped cepstrum's ln |H| at plain FFT bins.
import { KERNELS } from '../compiled/cosine-series.js';
import { simd } from '../machine.js';

interface Kernels {
  cosineSeries(c: number, terms: number, x: number, count: number): void;
}

export function cosineSeriesPortable(
  c: Float64Array,
  cosines: Float64Array,
  out: Float64Array,
): void {
  for (let n = 0; n < cosines.length; n++) {
    let next = 0;
    let last = 0;
    for (let i = c.length - 1; i > 0; i--) {
      const value = c[i] - last + 2 * cosines[n] * next;
      last = next;
      next = value;
    }
    out[n] = c[0] - last + cosines[n] * next;
  }
}

export function cosineSeries(c: Float64Array, cosines: Float64Array, out: Float64Array): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return cosineSeriesPortable(c, cosines, out);
  const points = machine.put(cosines);
  machine.run.cosineSeries(machine.put(c), c.length, points, cosines.length);
  machine.take(points, out);
}
