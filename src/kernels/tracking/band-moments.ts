// Weighted sums over an all-pole spectrum, in 32 bits. The filter is given as factors
// 1 + p·z⁻¹ + q·z⁻², which keep their digits where a long polynomial would not:
//
//   power(ω) = 1 / Π [((1 + q)·cos ω + p)² + ((1 − q)·sin ω)²],   sumⱼ = Σ power(ω)·weightⱼ(ω),
//
// at the middles of `bins` equal steps from 0 to π.
import { KERNELS } from '../compiled/band-moments.js';
import { type Allocator, createWorkspace } from '../workspace.js';
import { addressesOf } from './addresses.js';

type Kernels = Record<'spectrum' | 'moments', (...addressesAndCounts: number[]) => void>;

/** The table keeps this many sums' weights side by side, bin after bin. */
const GROUP = 16;

function lay({ f32 }: Allocator, factorCount: number, bins: number, columns: number) {
  return {
    factors: f32(2 * factorCount),
    cosines: f32(bins),
    sines: f32(bins),
    power: f32(bins),
    table: f32(bins * columns),
    sums: f32(columns),
  };
}

type Arrays = ReturnType<typeof lay>;

export class BandMoments {
  /** p and q of each factor, for the caller to fill. */
  readonly factors: Float32Array;
  readonly sums: Float32Array;
  private readonly arrays: Arrays;
  private readonly at: Record<keyof Arrays, number>;
  private readonly kernels: Kernels | undefined;

  /** `bins` is a multiple of 4. Each of `weights` has a value for each bin. */
  constructor(factorCount: number, bins: number, weights: Float64Array[], portable = false) {
    const columns = GROUP * Math.ceil(weights.length / GROUP);
    const { run, arrays } = createWorkspace<Kernels, Arrays>(
      portable ? undefined : KERNELS,
      (allocate) => lay(allocate, factorCount, bins, columns),
    );
    this.kernels = run;
    this.arrays = arrays;
    this.at = addressesOf(arrays);
    this.factors = arrays.factors;
    this.sums = arrays.sums;
    for (let k = 0; k < bins; k++) {
      arrays.cosines[k] = Math.cos((Math.PI * (k + 0.5)) / bins);
      arrays.sines[k] = Math.sin((Math.PI * (k + 0.5)) / bins);
    }
    weights.forEach((column, j) => {
      for (let k = 0; k < bins; k++) arrays.table[this.place(j, k)] = column[k];
    });
  }

  run(): void {
    const { kernels, at } = this;
    const { factors, cosines, sines, power, table, sums } = this.arrays;
    if (kernels) {
      kernels.spectrum(
        at.factors,
        factors.length / 2,
        at.cosines,
        at.sines,
        power.length,
        at.power,
      );
      kernels.moments(at.power, power.length, at.table, sums.length, at.sums);
      return;
    }
    sums.fill(0);
    for (let k = 0; k < power.length; k++) {
      let product = 1;
      for (let i = 0; i < factors.length; i += 2) {
        const q = factors[i + 1];
        product *= ((1 + q) * cosines[k] + factors[i]) ** 2 + ((1 - q) * sines[k]) ** 2;
      }
      for (let j = 0; j < sums.length; j++) sums[j] += table[this.place(j, k)] / product;
    }
  }

  private place(column: number, bin: number): number {
    const within = column % GROUP;
    return (column - within) * this.arrays.power.length + bin * GROUP + within;
  }
}
