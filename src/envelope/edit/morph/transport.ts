// Optimal transport of spectral energy along frequency. With F and G the shares of two envelopes'
// power that lie below each frequency, the cheapest plan sends the energy at F⁻¹(q) to G⁻¹(q), and a
// fraction t of the way it lies at (1 − t)·F⁻¹(q) + t·G⁻¹(q). That is the displacement interpolation
// of McCann (1997), which Henderson and Solomon (2019) applied to spectra. The power goes straight in dB.
// Each point of the grid is a cell of even density, so both ends are exact and no energy is lost.
import { exponential, logarithm } from '../../../kernels/vector.js';
import { type Grid, peakOf } from '../grid.js';

/** In nepers, 600 dB below the peak. It keeps every cell's share above zero. */
const DEEPEST = -69;

export class Transport {
  /** Each cell's upper edge, as a share of the band. */
  private readonly edges: Float64Array;
  private readonly shares: Float64Array[];

  constructor(private readonly grid: Grid) {
    let edge = 0;
    this.edges = grid.weights.map((width) => (edge += width));
    this.shares = [grid.createLevels(), grid.createLevels()];
  }

  /** From the levels of both envelopes. */
  between(from: Float64Array, to: Float64Array, t: number, out: Float64Array): void {
    const { weights } = this.grid;
    const level = (1 - t) * this.share(from, 0) + t * this.share(to, 1);
    this.carry(t, out.fill(0));
    for (let k = 0; k < out.length; k++) out[k] /= weights[k];
    logarithm(out, out, Math.exp(2 * DEEPEST), 0.5);
    for (let k = 0; k < out.length; k++) out[k] += level;
  }

  /** Finds each cell's share of the power, and returns the level of that power. */
  private share(levels: Float64Array, side: number): number {
    const { weights } = this.grid;
    const shares = this.shares[side];
    const peak = peakOf(levels);
    for (let k = 0; k < shares.length; k++) shares[k] = Math.max(DEEPEST, levels[k] - peak);
    exponential(shares, shares, 2);
    let power = 0;
    for (let k = 0; k < shares.length; k++) power += shares[k] * weights[k];
    for (let k = 0; k < shares.length; k++) shares[k] *= weights[k] / power;
    return peak + Math.log(power) / 2;
  }

  /** Walks up both envelopes, taking as large a parcel as the two cells in hand can both give. */
  private carry(t: number, out: Float64Array): void {
    const { edges } = this;
    const { weights } = this.grid;
    const a = this.shares[0];
    const b = this.shares[1];
    const last = out.length - 1;
    let leftA = a[0];
    let leftB = b[0];
    for (let i = 0, j = 0, k = 0, low = 0; leftA > 0 || leftB > 0; ) {
      // Rounding lets one side run out a little before the other.
      const parcel = leftA > 0 && leftB > 0 ? Math.min(leftA, leftB) : leftA + leftB;
      leftA = Math.max(0, leftA - parcel);
      leftB = Math.max(0, leftB - parcel);
      const inA = edges[i] - (weights[i] * leftA) / a[i];
      const inB = edges[j] - (weights[j] * leftB) / b[j];
      const high = Math.max(low, inA + t * (inB - inA));
      let rest = parcel;
      for (; k < last && edges[k] < high; low = edges[k++]) {
        const part = (rest * (edges[k] - low)) / (high - low);
        out[k] += part;
        rest -= part;
      }
      out[k] += Math.max(0, rest);
      low = high;
      if (leftA === 0 && i < last) leftA = a[++i];
      if (leftB === 0 && j < last) leftB = b[++j];
    }
  }
}
