// Where a voiced wave's pulse lies: the centre of its energy, taken round a circle of one period T.
// With e the squared slope, which stresses the formants that the pulse excites over the first
// partial, and w a triangle two periods long,
//
//   z = Σ wₙ·eₙ·e^(2πjn / T) / Σ wₙ·eₙ.
import type { PeriodArrays } from './periods.js';

/** The twin of the kernel: the two parts of the upper sum, then the lower sum. */
function pulseMoments(
  signal: Float64Array,
  centre: number,
  period: number,
  out: Float32Array,
): void {
  let re = 0;
  let im = 0;
  let total = 0;
  for (let n = 0; n < Math.floor(period); n++) {
    const later = (signal[centre + n + 1] - signal[centre + n]) ** 2;
    const earlier = (signal[centre - n] - signal[centre - n - 1]) ** 2;
    const weight = 1 - n / period;
    re += weight * (later + earlier) * Math.cos((2 * Math.PI * n) / period);
    im += weight * (later - earlier) * Math.sin((2 * Math.PI * n) / period);
    total += weight * (later + earlier);
  }
  out[0] = re;
  out[1] = im;
  out[2] = total;
}

export class NearestPulse {
  /** |z| at the last `find`: 1 for a train of clicks, and 0 for a sine or for silence. */
  sharpness = 0;

  /** Any set of the workspace that holds the signals. */
  constructor(private readonly arrays: PeriodArrays) {}

  /** The distance from index `at` to the pulse, within half a period. It reads a period each way. */
  find(signal: Float64Array, at: number, period: number): number {
    const { run, work } = this.arrays;
    const centre = Math.round(at);
    const address = signal.byteOffset + 8 * centre;
    if (run) run.pulseMoments(address, Math.floor(period), 1 / period, work.byteOffset);
    else pulseMoments(signal, centre, period, work);
    const re = work[0];
    const im = work[1];
    this.sharpness = Math.sqrt(re * re + im * im) / work[2] || 0;
    return this.sharpness > 0 ? (Math.atan2(im, re) * period) / (2 * Math.PI) : 0;
  }
}
