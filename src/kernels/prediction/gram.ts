// G[i][j] = Σ vᵢ[n]·vⱼ[n] for j ≤ i: the normal equations of a least-squares fit. The vectors lie
// end to end and have an even length. G is `count` wide, and undefined above its diagonal.
import { KERNELS } from '../compiled/gram.js';
import { simd } from '../machine.js';

interface Kernels {
  gram(vectors: number, count: number, length: number, products: number): void;
}

export function gramPortable(
  vectors: Float64Array,
  count: number,
  length: number,
  products: Float64Array,
): void {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let n = 0; n < length; n++) sum += vectors[i * length + n] * vectors[j * length + n];
      products[i * count + j] = sum;
    }
  }
}

export function gram(
  vectors: Float64Array,
  count: number,
  length: number,
  products: Float64Array,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return gramPortable(vectors, count, length, products);
  const result = machine.reserve(count * count);
  const operand = machine.put(vectors);
  machine.reserve(3 * length);
  machine.run.gram(operand, count, length, result);
  machine.take(result, products, 0, count * count);
}
