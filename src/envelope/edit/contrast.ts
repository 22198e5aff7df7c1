// Sharpening and flattening, which both keep the envelope's power. With L in dB and T its trend,
// sharpening gives L + s·(L − T): scaling L itself would scale a voice's slope too, and muffle it.
// Flattening gives (1 − f)·L, slope and all. T is a mean of L under a two-sided exponential.
import type { Grid } from './grid.js';

/** The exponential's reach at a frequency: wider than a formant, narrower than the slope. */
const reachHz = (hz: number): number => 400 + 0.1 * hz;

export class Contrast {
  /** What is left of a sum on going from point k to point k + 1. */
  private readonly decays: Float64Array;
  private readonly totals: Float64Array;
  private readonly trend: Float64Array;

  constructor(
    private readonly grid: Grid,
    private readonly sharpen: number,
  ) {
    const { frequencies } = grid;
    this.decays = frequencies.map((hz, k) =>
      Math.exp((hz - (frequencies[k + 1] ?? hz)) / reachHz(hz)),
    );
    this.trend = grid.createLevels();
    this.totals = grid.createLevels();
    this.spread(grid.createLevels().fill(1), this.totals);
  }

  apply(levels: Float64Array, flatten: number): void {
    const { grid, trend, totals, sharpen } = this;
    const before = grid.meanLevel(levels);
    this.spread(levels, trend);
    for (let k = 0; k < levels.length; k++) {
      levels[k] =
        (1 - flatten) * (levels[k] - before + sharpen * (levels[k] - trend[k] / totals[k]));
    }
    const change = before - grid.meanLevel(levels);
    for (let k = 0; k < levels.length; k++) levels[k] += change;
  }

  private spread(levels: Float64Array, out: Float64Array): void {
    const { decays } = this;
    const { weights } = this.grid;
    for (let k = 0, sum = 0; k < out.length; sum *= decays[k++]) {
      sum += weights[k] * levels[k];
      out[k] = sum;
    }
    for (let k = out.length - 1, sum = 0; k > 0; k--) {
      sum = (sum + weights[k] * levels[k]) * decays[k - 1];
      out[k - 1] += sum;
    }
  }
}
