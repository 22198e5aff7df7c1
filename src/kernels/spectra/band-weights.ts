// The stages of the filter bank, on arrays that stay in one workspace. Each method calls the kernel
// of its name in assembly/spectra/band-weights.ts, or else does the same in plain loops.
import type { Allocator } from '../workspace.js';
import {
  analyzeFrame32,
  type Spectrum32,
  synthesizeFrame32,
  type Transform32,
} from './transform32.js';

export { KERNELS } from '../compiled/band-weights.js';

type Stage =
  | 'measure'
  | 'weightedSums'
  | 'findGains'
  | 'spreadGains'
  | 'weigh'
  | 'pullToMedians'
  | 'cover'
  | 'logarithms'
  | 'raise'
  | 'synthesize';
export type BandKernels = Record<Stage, (...addressesAndValues: number[]) => number>;

/** A matrix whose rows are each zero outside one span. */
export interface Rows {
  /** Each row's first column and its length, which is a multiple of 4. */
  spans: Int32Array;
  weights: Float32Array;
}

export interface Row {
  first: number;
  weights: ArrayLike<number>;
}

/** Allocates the rows, and fills them once the workspace's arrays are real. */
export function layRows(allocate: Allocator, rows: readonly Row[]): Rows {
  const lengths = rows.map((row) => 4 * Math.ceil(row.weights.length / 4));
  const spans = allocate.i32(2 * rows.length);
  const weights = allocate.f32(lengths.reduce((a, b) => a + b, 0));
  for (let i = 0, at = 0; i < spans.length / 2; at += lengths[i++]) {
    spans.set([rows[i].first, lengths[i]], 2 * i);
    weights.set(rows[i].weights, at);
  }
  return { spans, weights };
}

/** The `BandTable` of bands.ts, in a workspace. */
export interface BandTable32 {
  starts: Int32Array;
  shares: Float32Array;
}

/** The places in the array that tells `findGains` what to aim for. */
export const AIM = { depth: 0, flatten: 1, floor: 2, most: 3, leak: 4, slope: 5, length: 6 };

const SMALLEST = 2 ** -126;

export class BandWeights {
  constructor(
    private readonly run: BandKernels | undefined,
    private readonly transform: Transform32,
  ) {}

  /** Transforms a frame, and writes or `adds` each bin's power. Returns Σ(w·x)². */
  measure(
    frame: Float32Array,
    window: Float32Array,
    spectrum: Spectrum32,
    power: Float32Array,
    adds: boolean,
  ): number {
    const { size, table, x, work } = this.transform;
    const { re, im } = spectrum;
    if (this.run) {
      // biome-ignore format: a list of addresses
      return this.run.measure(
        size, table.byteOffset, frame.byteOffset, window.byteOffset, window.length, x.byteOffset,
        work.byteOffset, re.byteOffset, im.byteOffset, power.byteOffset, adds ? 1 : 0,
      );
    }
    const energy = analyzeFrame32(this.transform, frame, window, spectrum);
    for (let k = 0; k < re.length; k++) power[k] = (adds ? power[k] : 0) + re[k] ** 2 + im[k] ** 2;
    return energy;
  }

  /** out = scale·rows·values. */
  weightedSums(rows: Rows, values: Float32Array, scale: number, out: Float32Array): void {
    const { spans, weights } = rows;
    const count = spans.length >> 1;
    if (this.run) {
      // biome-ignore format: a list of addresses
      this.run.weightedSums(
        spans.byteOffset, weights.byteOffset, count, values.byteOffset, scale, out.byteOffset,
      );
      return;
    }
    for (let i = 0, at = 0; i < count; at += spans[2 * i++ + 1]) {
      const first = spans[2 * i];
      const length = Math.min(spans[2 * i + 1], values.length - first);
      let sum = 0;
      for (let n = 0; n < length; n++) sum += weights[at + n] * values[first + n];
      out[i] = scale * sum;
    }
  }

  /**
   * With M `wanted` and C `present`, writes log₂ of the power gain M^depth / (C / u³)^flatten, held
   * within ±most. The fullness u = C / (C + floor + skirt) falls to 0 where a band is empty. A band
   * d places away casts a skirt of leak·slopeᵈ of its power.
   */
  findGains(
    wanted: Float32Array,
    present: Float32Array,
    aim: Float32Array,
    gains: Float32Array,
    fullness: Float32Array,
  ): void {
    if (this.run) {
      // biome-ignore format: a list of addresses
      this.run.findGains(
        wanted.byteOffset, present.byteOffset, gains.length, aim.byteOffset, gains.byteOffset,
        fullness.byteOffset,
      );
      return;
    }
    for (let i = 0, skirt = 0; i < gains.length; i++) {
      fullness[i] = skirt;
      skirt = aim[AIM.slope] * Math.max(skirt, present[i]);
    }
    for (let i = gains.length - 1, skirt = 0; i >= 0; i--) {
      const power = present[i] + 1e-6 * aim[AIM.floor];
      const full = power / (power + aim[AIM.floor] + aim[AIM.leak] * Math.max(skirt, fullness[i]));
      const gain =
        aim[AIM.depth] * Math.log2(Math.max(wanted[i], SMALLEST)) -
        aim[AIM.flatten] * Math.log2(power / full ** 3);
      skirt = aim[AIM.slope] * Math.max(skirt, present[i]);
      fullness[i] = full;
      gains[i] = Math.max(-aim[AIM.most], Math.min(aim[AIM.most], gain));
    }
  }

  /** Each bin's amplitude gain, on straight lines between the bands' log₂ power gains. */
  spreadGains({ starts, shares }: BandTable32, gains: Float32Array, out: Float32Array): void {
    if (this.run) {
      // biome-ignore format: a list of addresses
      this.run.spreadGains(
        starts.byteOffset, shares.byteOffset, gains.length, gains.byteOffset, out.length,
        out.byteOffset,
      );
      return;
    }
    for (let k = 0, band = 0; k < out.length; k++) {
      while (k >= starts[band + 1]) band++;
      out[k] = gains[band] + (shares[k] && shares[k] * (gains[band + 1] - gains[band]));
    }
    this.raise(out, 0.5, out);
  }

  /** Multiplies a spectrum by gains. Returns the energy of its inverse transform. */
  weigh({ re, im }: Spectrum32, gains: Float32Array): number {
    if (this.run) return this.run.weigh(re.byteOffset, im.byteOffset, gains.byteOffset, re.length);
    const last = re.length - 1;
    let energy = 0;
    for (let k = 0; k <= last; k++) {
      re[k] *= gains[k];
      im[k] *= gains[k];
      // The two end bins have no mirror images.
      energy += (re[k] ** 2 + im[k] ** 2) * (k % last ? 1 : 0.5);
    }
    return energy / last;
  }

  /** Adds gain·window·(the inverse transform) to an overlap-add's ring. */
  synthesize(
    spectrum: Spectrum32,
    window: Float32Array,
    ring: Float32Array,
    position: number,
    gain: number,
  ): void {
    const { size, table, x, work } = this.transform;
    if (!this.run) return synthesizeFrame32(this.transform, spectrum, window, ring, position, gain);
    // biome-ignore format: a list of addresses
    this.run.synthesize(
      size, table.byteOffset, spectrum.re.byteOffset, spectrum.im.byteOffset, work.byteOffset,
      x.byteOffset, window.byteOffset, window.length, ring.byteOffset, ring.length, position, gain,
    );
  }

  /** Moves each of `now` by `pull` of the way to the median of it, earlier·before and later·after. */
  pullToMedians(
    before: Float32Array,
    now: Float32Array,
    after: Float32Array,
    { earlier, later, pull }: Record<'earlier' | 'later' | 'pull', number>,
    out: Float32Array,
  ): void {
    if (this.run) {
      // biome-ignore format: a list of addresses
      this.run.pullToMedians(
        before.byteOffset, now.byteOffset, after.byteOffset, now.length, earlier, later, pull,
        out.byteOffset,
      );
      return;
    }
    for (let i = 0; i < now.length; i++) {
      const a = before[i] * earlier;
      const b = after[i] * later;
      const median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), now[i]));
      out[i] = now[i] + pull * (median - now[i]);
    }
  }

  /**
   * Each band's power times its cover, which is at most 1. A band of fullness u casts a cover of
   * head·u⁶. It is multiplied by fades[2i] on its way up to band i, and by fades[2i + 1] down from it.
   */
  cover(
    powers: Float32Array,
    fullness: Float32Array,
    fades: Float32Array,
    head: number,
    out: Float32Array,
  ): void {
    if (this.run) {
      // biome-ignore format: a list of addresses
      this.run.cover(
        powers.byteOffset, fullness.byteOffset, fades.byteOffset, out.length, head, out.byteOffset,
      );
      return;
    }
    let best = 0;
    for (let i = 0; i < out.length; i++) {
      best = Math.max(best * fades[2 * i], head * Math.max(fullness[i], 1e-5) ** 6);
      out[i] = best;
    }
    for (let i = out.length - 1; i >= 0; best *= fades[2 * i-- + 1]) {
      best = Math.max(best, out[i]);
      out[i] = Math.min(best, 1) * powers[i];
    }
  }

  /** out = log₂ x, and at least −126. */
  logarithms(x: Float32Array, out: Float32Array): void {
    if (this.run) this.run.logarithms(x.byteOffset, x.length, out.byteOffset);
    else for (let n = 0; n < x.length; n++) out[n] = Math.log2(Math.max(x[n], SMALLEST));
  }

  /** out = 2^(scale·x). */
  raise(x: Float32Array, scale: number, out: Float32Array): void {
    if (this.run) this.run.raise(x.byteOffset, x.length, scale, out.byteOffset);
    else for (let n = 0; n < x.length; n++) out[n] = Math.max(SMALLEST, 2 ** (scale * x[n]));
  }
}
