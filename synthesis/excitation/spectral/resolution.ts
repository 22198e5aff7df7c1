// Chooses between the long and the short window, band by band, as the sound goes by (after Lukin and
// Todd, 2006). The better one packs a band's energy into fewer bins, so its Σ|X| / √Σ|X|² is less:
// the long one for steady partials, the short one for glides and pulses. Noise suits both alike.
import { BINS_PER_POINT, fromGrid, type Run, sumOf } from '../../../src/kernels/shifter/spectra.js';
import { LONG_HOPS, SHORT_HOPS, type SpectralArrays, type SpectralPlan } from './plan.js';

const EDGES_HZ = [0, 300, 700, 1400, 2800, 5600, 11_200];
/**
 * By how much, in log₂, the long window must win; a steady partial gives it 0.5. Bass partials too
 * close for either window give a draw, and need the long one. Above them, less blurs speech in a
 * room, and more puts fewer of music's notes right.
 */
const BASS_MARGIN = -0.05;
const MARGIN = 0.15;
/** The advantage over which the choice passes from one window to the other. */
const BLEND = 0.125;
const MEMORY_SECONDS = 0.05;
/**
 * Between these ratios of its power to the short one's, the long window is given up at once: it
 * sees a louder sound that is not yet here, or is over, and would spread it.
 */
const SOME_SKIRT = 2;
const ALL_SKIRT = 4;
const TINY = 1e-36;

export class Resolution {
  /** In points of the grid. */
  private readonly edges: number[];
  private readonly advantages: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly plan: SpectralPlan,
    private readonly run: Run,
    private readonly arrays: SpectralArrays,
  ) {
    const { sampleRate, size } = plan;
    const starts = EDGES_HZ.filter((hz) => hz < 0.4 * sampleRate);
    this.edges = [...starts, sampleRate / 2].map((hz) =>
      Math.round((hz * size) / sampleRate / BINS_PER_POINT),
    );
    this.advantages = new Float64Array(starts.length);
    this.weights = new Float64Array(starts.length);
  }

  /** The long window's share of each bin, for a frame `step` samples after the last. */
  choose(step: number, out: Float32Array): void {
    const { run, edges, advantages, weights } = this;
    const { longPowers, shortPowers, grid } = this.arrays;
    const news = 1 - Math.exp(-Math.abs(step) / (MEMORY_SECONDS * this.plan.sampleRate));
    for (let band = 0; band < weights.length; band++) {
      const from = BINS_PER_POINT * edges[band];
      const to = BINS_PER_POINT * edges[band + 1];
      const long = sumOf(run, longPowers, from, to) + TINY;
      const short = sumOf(run, shortPowers, from, to) + TINY;
      const spreads =
        (sumOf(run, shortPowers, from, to, true) + TINY) /
        (sumOf(run, longPowers, from, to, true) + TINY);
      const advantage = Math.log2(spreads * Math.sqrt(long / short));
      advantages[band] += news * (Math.max(-1, Math.min(1, advantage)) - advantages[band]);
      const lead = advantages[band] - (band === 0 ? BASS_MARGIN : MARGIN);
      const skirt = (long * SHORT_HOPS) / (short * LONG_HOPS);
      const safety = (ALL_SKIRT - skirt) / (ALL_SKIRT - SOME_SKIRT);
      weights[band] = Math.max(0, Math.min(1, 0.5 + lead / BLEND, safety));
    }
    // Straight lines join the middles of the bands.
    let point = 0;
    for (let band = 0, last = 0; band < weights.length; band++) {
      const middle = (edges[band] + edges[band + 1]) / 2;
      const slope = band === 0 ? 0 : (weights[band] - weights[band - 1]) / (middle - last);
      for (; point < middle; point++) grid[point] = weights[band] + slope * (point - middle);
      last = middle;
    }
    grid.fill(weights[weights.length - 1], point);
    fromGrid(run, grid, out);
  }

  reset(): void {
    this.advantages.fill(0);
  }
}
