// Six junctions, each joined to the five others by a line in each direction. With s the source's
// pressure at a junction and uᵢ the waves that arrive there, each after its line's low-pass:
//
//   pressure = s + (2/5)·Σ uᵢ        the wave sent back along line i = pressure − s/2 − uᵢ
//
// Line 6·i + w is the i-th of wall w, and leads to wall (w + 1 + i) mod 6.
import { TINY } from '../filters/sections.js';
import type { DelaySpace } from './delays.js';

export const WALLS = 6;
export const LINES = 30;
/** Keeps the rings, which are read in step, from falling on the same lines of the cache. */
const RING_PADDING = 40;

export function wallAtEndOf(line: number): number {
  return (line + 1 + Math.floor(line / WALLS)) % WALLS;
}

export class Scattering {
  /** For the wave that comes in on each line, the low-pass y = gain·x + pole·y. */
  readonly gains: Float64Array;
  readonly poles: Float64Array;
  /** For each wall, s for an input of 1. */
  readonly sourceGains: Float64Array;
  /** A row for each wall. */
  readonly pressures: Float64Array;
  private readonly states: Float64Array;
  private readonly rings: Float64Array;
  /** For each line, where the ring that comes in on it begins, and its delay. */
  private readonly routes: Int32Array;
  private readonly mask: number;
  private readonly ringLength: number;
  private now = 0;

  /** `delays` are those of the waves that come in on each line, of at least one sample. */
  constructor(
    delays: readonly number[],
    readonly rowLength: number,
    private readonly space: DelaySpace,
  ) {
    this.mask = 2 ** Math.ceil(Math.log2(Math.max(...delays) + 1)) - 1;
    this.ringLength = this.mask + 1 + RING_PADDING;
    const filters = space.f64(3 * LINES + WALLS);
    [this.gains, this.poles, this.states, this.sourceGains] = [0, 1, 2, 3].map((i) =>
      filters.subarray(i * LINES, (i + 1) * LINES),
    );
    this.pressures = space.f64(WALLS * rowLength);
    this.rings = space.f64(LINES * this.ringLength);
    this.routes = space.i32(2 * LINES);
    for (const [line, delay] of delays.entries()) {
      const opposite = WALLS * (4 - Math.floor(line / WALLS)) + wallAtEndOf(line);
      this.routes[2 * line] = opposite * this.ringLength;
      this.routes[2 * line + 1] = delay;
    }
  }

  /** Fills `count` places of each row of `pressures`, from `at`. `x` is in the same space. */
  process(x: Float64Array, at: number, count: number): void {
    const { rings, ringLength, mask, routes, gains, now, pressures, rowLength } = this;
    const { run } = this.space;
    if (run) {
      const [from, to] = [x.byteOffset + 8 * at, pressures.byteOffset + 8 * at];
      const lines = [rings.byteOffset, ringLength, mask, routes.byteOffset, gains.byteOffset];
      run.scatter(...lines, now, from, to, rowLength, count);
    } else for (let n = 0; n < count; n++) this.step(x[at + n], now + n, at + n);
    this.now = (now + count) & mask;
  }

  private step(x: number, now: number, at: number): void {
    const { rings, mask, routes, gains, poles, states } = this;
    for (let wall = 0; wall < WALLS; wall++) {
      const source = this.sourceGains[wall] * x;
      let sum = 0;
      for (let line = wall; line < LINES; line += WALLS) {
        const wave = rings[routes[2 * line] + ((now - routes[2 * line + 1]) & mask)];
        const low = gains[line] * wave + poles[line] * states[line];
        states[line] = Math.abs(low) < TINY ? 0 : low;
        sum += states[line];
      }
      const pressure = source + 0.4 * sum;
      for (let line = wall; line < LINES; line += WALLS)
        rings[line * this.ringLength + (now & mask)] = pressure - source / 2 - states[line];
      this.pressures[wall * this.rowLength + at] = pressure;
    }
  }

  clear(): void {
    this.rings.fill(0);
    this.states.fill(0);
  }
}
