// Whether the spectral line near a harmonic f of the mains lies on it, judged over a longer time
// than a frame. At each step, φ is the phase at f of the last 80 ms under a Hann window, which is
// narrow enough to follow hum under most speech. Over a span T, a line at f + δ gives
//
//   P = mean of exp(i·(φ(t) − φ(t − T) − 2πfT)) = exp(i·2πδT).
//
// Noise shortens P, but its errors in successive spans cancel, so arg P soon settles on δ.
import { createWindow } from '../../src/dsp/short-time/window.js';
import { HEARD } from '../../src/kernels/tracking/periodicity.js';

/** The low band's rate, and how many of its samples a window and a step hold. */
export const RATE = 1600;
export const KEPT = 128;
export const STEP = 32;
const HALF = KEPT / 2;
/** T, in steps. A longer span is more precise, and gives its first answer later. */
const SPAN = 3;
/** A step's weight in the means. More notices a change sooner, and stands less noise. */
const WEIGHT = 0.05;
/** The least |P|. More keeps noise from passing for a line, and misses faint hum under speech. */
const LEAST_COHERENCE = 0.6;
/** Nearly halfway to G1. More takes noisier hum, and also a bass who is less out of tune. */
const TOLERANCE = 0.009;
/** In ln of power: 6 dB. More stands more noise, and takes the start of a bass over hum for hum. */
const MOST_SWING = 1.4;
/** The fall in power that a line must outlast. Less proves louder hum, and also a noisy bass. */
const OUTLASTED = 2.5;
/** Under this power there is only rounding error, whose phase can stand still. */
const SILENCE = 1e-30;

export class MainsLine {
  /** Whether there is a line on f, at its usual level. */
  steady = false;
  /** Whether there is a line beside f, as a bass makes. */
  beside = false;
  /** Whether it has stayed while the rest of the sound fell, as no voice's own harmonic does. */
  outlasted = false;
  /** From the window's centre outwards. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly phases = new Float64Array(SPAN);
  /** 2πfT. */
  private readonly advance: number;
  private steps = 0;
  /** P. */
  private re = 0.5;
  private im = 0.5;
  private meanLogPower = 0.5;
  /** While the line has been steady, the frames' greatest power, and that over the line's own. */
  private peakPower = 0.5;
  private peakCover = 0.5;

  /** `levels` are the correlator's. */
  constructor(
    hz: number,
    private readonly levels: Float32Array,
  ) {
    const omega = (2 * Math.PI * hz) / RATE;
    const hann = createWindow('hann', KEPT).subarray(HALF);
    this.cosines = hann.map((value, n) => value * Math.cos(omega * n));
    this.sines = hann.map((value, n) => value * Math.sin(omega * n));
    // The fold counts the centre twice.
    this.cosines[0] /= 2;
    // With no sum, the cosines let none of an offset through.
    const leak = this.cosines.reduce((sum, value) => sum + value) / (HALF / 2);
    for (let n = 0; n < HALF; n++) this.cosines[n] -= leak * (n > 0 ? hann[n] : 0.5);
    this.advance = omega * STEP * SPAN;
  }

  reset(): void {
    this.steps = 1 - KEPT / STEP;
    this.re = this.im = this.meanLogPower = this.peakPower = this.peakCover = 0;
    this.steady = this.beside = this.outlasted = false;
  }

  /** Takes the low band a step on from the last time. Its newest sample is at `written`. */
  follow(ring: Float64Array, written: number): void {
    const { cosines, sines, phases, advance } = this;
    const step = this.steps++;
    if (step < 0) return;
    const centre = written + 1 + HALF;
    let re = 0;
    let im = 0;
    for (let n = 0; n < HALF; n++) {
      const before = ring[(centre - n) & (KEPT - 1)];
      const after = ring[(centre + n) & (KEPT - 1)];
      re += (before + after) * cosines[n];
      im += (before - after) * sines[n];
    }
    const power = re * re + im * im;
    if (!(power > SILENCE && power < Infinity)) {
      this.reset();
      return;
    }
    const phase = Math.atan2(im, re);
    const slip = phase - phases[step % SPAN] - advance;
    phases[step % SPAN] = phase;
    if (step < SPAN) return;

    const weight = Math.max(WEIGHT, 1 / (step - SPAN + 1));
    this.re += weight * (Math.cos(slip) - this.re);
    this.im += weight * (Math.sin(slip) - this.im);
    const logPower = Math.log(power);
    this.meanLogPower += weight * (logPower - this.meanLogPower);
    const coherent = this.re * this.re + this.im * this.im > LEAST_COHERENCE ** 2;
    const on = coherent && Math.abs(this.im) < TOLERANCE * advance * this.re;
    this.steady = on && Math.abs(logPower - this.meanLogPower) < MOST_SWING;
    this.beside = coherent && !on;
    if (this.beside) this.outlasted = false;
    if (!on) this.peakPower = this.peakCover = 0;
    if (!this.steady) return;

    const heard = this.levels[HEARD];
    const cover = heard / power;
    if (heard > this.peakPower) this.peakPower = heard;
    if (cover > this.peakCover) this.peakCover = cover;
    this.outlasted ||= OUTLASTED * heard < this.peakPower && OUTLASTED * cover < this.peakCover;
  }
}
