// Reads a signal between its samples, at a speed that may change from one call to the next. The
// filter is a sinc under a Blackman-Harris window. It keeps the whole band, so the caller removes
// what a higher speed would fold over. Images of the lower seven eighths of the band are 90 dB down.
import type { Run } from './spectra.js';

export const TAPS = 64;
/** Straight lines between this many rows err by less than −90 dB. */
const PHASES = 256;
export const ROWS_LENGTH: number = (PHASES + 1) * TAPS;

export function fillRows(rows: Float32Array): void {
  for (let i = 0; i < ROWS_LENGTH; i++) {
    const t = (i % TAPS) + 1 - TAPS / 2 - Math.floor(i / TAPS) / PHASES;
    const cos = Math.cos((2 * Math.PI * t) / TAPS);
    // The window's four cosines, as powers of the first.
    const window = 0.21747 + cos * (0.45325 + cos * (0.28256 + cos * 0.04672));
    rows[i] = t === 0 ? 1 : (window * Math.sin(Math.PI * t)) / (Math.PI * t);
  }
}

/** out[n] is `samples` at place start + n·step + TAPS/2 − 1. `start` is not negative. */
export function readBetween(
  run: Run,
  rows: Float32Array,
  samples: Float32Array,
  start: number,
  step: number,
  out: Float32Array,
  count: number,
): void {
  if (run) {
    const x = samples.byteOffset;
    run.readBetween(rows.byteOffset, TAPS, PHASES, x, start, step, out.byteOffset, count);
    return;
  }
  for (let n = 0; n < count; n++) {
    const place = (start + n * step) * PHASES;
    const whole = Math.floor(place);
    const first = Math.floor(whole / PHASES);
    const row = (whole % PHASES) * TAPS;
    let early = 0;
    let late = 0;
    for (let i = 0; i < TAPS; i++) {
      early += samples[first + i] * rows[row + i];
      late += samples[first + i] * rows[row + TAPS + i];
    }
    out[n] = early + (place - whole) * (late - early);
  }
}
