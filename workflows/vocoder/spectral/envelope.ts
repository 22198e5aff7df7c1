// The envelope of any sound, with no pitch to go by. The powers are smoothed over a few partials,
// which leaves a hump for each high note. Then, as in the true envelope (Röbel and Rodet, 2005), the
// curve is made to rest on the humps, but in one pass: it joins the points that a parabola touches
// as it rolls over them, which are the upper convex hull of level − c·f².
import { createWindow } from '../../../src/dsp/short-time/window.js';
import { type Run, smoothLevels } from '../../../src/kernels/shifter/spectra.js';
import type { SpectralArrays } from '../../../synthesis/excitation/spectral/plan.js';

export const DB_PER_LOG2 = 6.02;
/**
 * The c above, in dB/Hz², so a valley 1 kHz wide may be 20 dB deep. A sharper parabola follows a
 * vowel more closely, and a blunter one keeps more of a chord's balance.
 */
const CURVATURE = 8e-5;
/**
 * Nothing tells what the envelope is below the lowest note, and a note that is lowered must not fall
 * into that gap. So the level below a frequency is at least its level, less this slope from the knee.
 */
const KNEE_HZ = 250;
const DB_PER_HZ = 0.04;

export class SpectralEnvelope {
  /** log₂ amplitude, at the points of the grid. */
  readonly levels: Float64Array;
  private readonly corners: Int32Array;

  constructor(
    private readonly run: Run,
    private readonly arrays: SpectralArrays,
    private readonly spacingHz: number,
  ) {
    this.levels = new Float64Array(arrays.grid.length);
    this.corners = new Int32Array(arrays.grid.length);
    arrays.smoothingWindow.set(createWindow('hann', arrays.smoothingWindow.length));
  }

  /** From the short window's powers. Spoils the grid. */
  estimate(): void {
    const { levels, corners, spacingHz } = this;
    const { paddedPowers, smoothingWindow, grid } = this.arrays;
    smoothLevels(this.run, paddedPowers, smoothingWindow, grid);
    let point = levels.length - 1;
    let floor = -Infinity;
    for (let corner = this.findHull() - 1; corner > 0; corner--) {
      const from = corners[corner - 1];
      const slope = (grid[corners[corner]] - grid[from]) / (corners[corner] - from);
      for (; point >= from; point--) {
        const level = grid[from] + slope * (point - from);
        const fall = (DB_PER_HZ / DB_PER_LOG2) * (point * spacingHz - KNEE_HZ);
        const least = fall > 0 ? level - fall : level;
        if (least > floor) floor = least;
        levels[point] = Math.max(level, floor);
      }
    }
  }

  /** Lists the hull's corners, and returns their count. */
  private findHull(): number {
    const { corners } = this;
    const { grid } = this.arrays;
    const curvature = (CURVATURE / DB_PER_LOG2) * this.spacingHz ** 2;
    let count = 0;
    for (let point = 0; point < grid.length; point++) {
      for (; count > 1; count--) {
        const a = corners[count - 2];
        const b = corners[count - 1];
        const sag = curvature * (b - a) * (point - b);
        if ((grid[b] - grid[a] + sag) * (point - a) > (grid[point] - grid[a]) * (b - a)) break;
      }
      corners[count++] = point;
    }
    return count;
  }
}
