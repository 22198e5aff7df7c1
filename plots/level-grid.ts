// Power over time and frequency, in bounded memory. Each column is the mean of the spectra that
// fall in it. When time outgrows the columns, neighbours merge, so the length need not be known.
import type { Bitmap } from './drawing/png.js';
import type { Scale } from './drawing/scale.js';

/** −200 dB, which is digital silence. */
const FLOOR = 1e-20;

/** Resamples the power at bins 0 to N/2 to rows along a scale, the lowest frequency first. */
export function binsToRows(
  scale: Scale,
  rowCount: number,
  binHz: number,
): (power: ArrayLike<number>, rows: Float64Array) => void {
  const edges = Float64Array.from(
    { length: rowCount + 1 },
    (_, r) => scale.value(r / rowCount) / binHz,
  );
  return (power, rows) => {
    const last = power.length - 1;
    for (let r = 0; r < rowCount; r++) {
      const from = Math.ceil(edges[r]);
      const to = Math.min(last, Math.floor(edges[r + 1]));
      if (to > from) {
        let sum = 0;
        for (let k = from; k <= to; k++) sum += power[k];
        rows[r] = sum / (to - from + 1);
      } else {
        const middle = (edges[r] + edges[r + 1]) / 2;
        const k = Math.min(last - 1, Math.floor(middle));
        rows[r] = power[k] + (middle - k) * (power[k + 1] - power[k]);
      }
    }
  };
}

export class LevelGrid {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  /** It begins at time `start`, with an even number of columns that are `step` seconds wide. */
  constructor(
    readonly rowCount: number,
    readonly columnCount: number,
    private readonly start: number,
    private step: number,
  ) {
    this.sums = new Float64Array(rowCount * columnCount);
    this.counts = new Float64Array(columnCount);
  }

  /** Adds one spectrum, as the power in each row. */
  add(time: number, rows: Float64Array): void {
    while (time - this.start > this.columnCount * this.step * (1 + 1e-9)) this.merge();
    const column = Math.max(0, Math.floor((time - this.start) / this.step));
    const at = Math.min(column, this.columnCount - 1);
    const { sums, rowCount } = this;
    for (let r = 0; r < rowCount; r++) sums[at * rowCount + r] += rows[r];
    this.counts[at]++;
  }

  /**
   * The picture up to time `end`, with `shades` levels over the top `rangeDb`. Empty columns lie on
   * straight lines in dB between their neighbours.
   */
  paint(end: number, rangeDb: number, shades: number): { bitmap: Bitmap; topDb: number } {
    const { rowCount: height, counts } = this;
    while (end - this.start > this.columnCount * this.step * (1 + 1e-9)) this.merge();
    const width = Math.max(1, Math.round((end - this.start) / this.step));
    const filled = Array.from(counts.keys()).filter((column) => counts[column] > 0);
    const levels = this.sums.map(
      (sum, i) => 10 * Math.log10(FLOOR + (sum && sum / counts[Math.floor(i / height)])),
    );
    // Silence is black, however little else there is.
    const topDb = Math.ceil(levels.reduce((most, level) => Math.max(most, level), rangeDb - 200));
    const indices = new Uint8Array(width * height);
    for (let x = 0, next = 0; x < width && filled.length > 0; x++) {
      while (next < filled.length - 1 && filled[next] < x) next++;
      const after = filled[next];
      const before = after > x && next > 0 ? filled[next - 1] : after;
      const t = after > before ? (x - before) / (after - before) : 0;
      for (let r = 0; r < height; r++) {
        const level = (1 - t) * levels[before * height + r] + t * levels[after * height + r];
        const shade = Math.round((shades - 1) * (1 + (level - topDb) / rangeDb));
        indices[(height - 1 - r) * width + x] = Math.max(0, shade);
      }
    }
    return { bitmap: { width, height, indices }, topDb };
  }

  private merge(): void {
    const { sums, counts, rowCount, columnCount } = this;
    for (let c = 0; c < columnCount / 2; c++) {
      counts[c] = counts[2 * c] + counts[2 * c + 1];
      for (let r = 0; r < rowCount; r++) {
        sums[c * rowCount + r] = sums[2 * c * rowCount + r] + sums[(2 * c + 1) * rowCount + r];
      }
    }
    counts.fill(0, columnCount / 2);
    sums.fill(0, (columnCount / 2) * rowCount);
    this.step *= 2;
  }
}
