// Periodic windows, w[n] = Σ (−1)ⁱ·aᵢ·cos(2πin/N), which peak at sample N/2.

const TERMS = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  rectangular: [1],
};

export type WindowName = keyof typeof TERMS;
export const WINDOWS = ['hann', 'hamming', 'blackman', 'blackman-harris', 'rectangular'] as const;

export function createWindow(name: WindowName, size: number): Float64Array {
  const window = new Float64Array(size);
  TERMS[name].forEach((term, i) => {
    for (let n = 0; n < size; n++) {
      window[n] += (i % 2 ? -term : term) * Math.cos((2 * Math.PI * i * n) / size);
    }
  });
  return window;
}

/** Σ x². */
export function energyOf(x: Float64Array, from = 0, to: number = x.length): number {
  let energy = 0;
  for (let n = from; n < to; n++) energy += x[n] * x[n];
  return energy;
}
