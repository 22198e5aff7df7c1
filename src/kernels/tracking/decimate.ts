// y[n] = Σ row[i]·x[⌊t⌋ − origin + i] at t = (first + n)·step, with the row nearest to t's fraction.
import { KERNELS } from '../compiled/decimate.js';
import { createWorkspace } from '../workspace.js';

interface Kernels {
  decimate(...addressesAndCounts: number[]): void;
}

/** Places in `clock`. They outgrow small integers, and a fraction as an argument is garbage. */
export const STEP = 0;
export const FIRST = 1;
export const ORIGIN = 2;

export class DecimateKernel {
  /** `phases` + 1 rows of `taps`, a multiple of 8. */
  readonly rows: Float32Array;
  readonly clock: Float64Array;
  readonly x: Float32Array;
  readonly y: Float32Array;
  private readonly kernels: Kernels | undefined;

  constructor(
    readonly taps: number,
    readonly phases: number,
    inputLength: number,
    outputLength: number,
    portable = false,
  ) {
    const { run, arrays } = createWorkspace<Kernels, Pick<this, 'rows' | 'clock' | 'x' | 'y'>>(
      portable ? undefined : KERNELS,
      ({ f32, f64 }) => ({
        rows: f32((phases + 1) * taps),
        clock: f64(3),
        x: f32(inputLength),
        y: f32(outputLength),
      }),
    );
    this.kernels = run;
    ({ rows: this.rows, clock: this.clock, x: this.x, y: this.y } = arrays);
  }

  run(count: number): void {
    const { kernels, rows, taps, phases, clock, x, y } = this;
    if (kernels) {
      kernels.decimate(
        rows.byteOffset,
        taps,
        phases,
        clock.byteOffset,
        x.byteOffset,
        y.byteOffset,
        count,
      );
      return;
    }
    for (let n = 0; n < count; n++) {
      const position = (clock[FIRST] + n) * clock[STEP];
      const whole = Math.floor(position);
      const row = Math.round((position - whole) * phases) * taps;
      const from = whole - clock[ORIGIN];
      let sum = 0;
      for (let i = 0; i < taps; i++) sum += rows[row + i] * x[from + i];
      y[n] = sum;
    }
  }
}
