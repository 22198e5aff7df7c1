// A frame at the low rate that pitch needs, and two measures of how it repeats. Over the whole
// frame, the normalised autocorrelation
//
//   ρ(τ) = r(τ) / r(0) ÷ (r_w(τ) / r_w(0)),
//
// where r_w is the window's own (Boersma, 1993), is precise and stands noise. Over a period or so
// at the centre, the normalised cross-correlation (Talkin, 1995) says just when voicing starts and
// stops. Both are 1 at every multiple of a steady period, and neither depends on the sample rate.
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { PeriodicityKernel } from '../../src/kernels/tracking/periodicity.js';
import type { DecimatorShape } from '../frames/decimator.js';

/** A pitch a little outside the range is reported as it is, and not an octave away. */
export const MARGIN = 1.03;
/** Passes 2.5 kHz at the usual rate, and under 1 ms long on each side. */
export const PITCH_FILTER: DecimatorShape = { reach: 6, cutoff: 0.8 };

/** At this rate a frame for 50 Hz, with its longest lag, just fits a transform of 512. */
const USUAL_RATE = 6400;
/** The fewest samples in a period of the highest pitch, and of the lowest. */
const SHORTEST_PERIOD = 2.9;
const LEAST_LONGEST_PERIOD = 20;
/** With fewer periods under the window, ρ depends on where the pulses fall. */
const PERIODS = 2.9;
/** Above this the spectrum is tilted down, since low harmonics stand highest out of noise. */
const TILT_HZ = 1200;
/** As a share of the rate. Aliases lie above it. */
const BAND_EDGE = 0.4;
/** The fundamental of either mains lies below this. */
const MAINS_EDGE_HZ = 78;
const LEAST_MATCHED_SECONDS = 0.01;
const CENTRE_SECONDS = 0.015;
/** A Blackman window this long passes what is under 230 Hz: the band of a speaking voice's pitch. */
const LOW_PASS_SECONDS = 0.005;
/** Undoing the window any further would magnify what cleaning has spread to the frame's ends. */
const LEAST_WINDOW = 0.1;

/** The autocorrelation of a Hann window, at a lag given as a share of its length. */
function hannCorrelation(lag: number): number {
  const turn = 2 * Math.PI * lag;
  return ((1 - lag) * (2 + Math.cos(turn))) / 3 + Math.sin(turn) / (2 * Math.PI);
}

/** The rate at which to look for pitches in a range. */
export function pitchRate(minHz: number, maxHz: number): number {
  const needed = Math.max(SHORTEST_PERIOD * maxHz, LEAST_LONGEST_PERIOD * minHz);
  return USUAL_RATE * Math.ceil(needed / USUAL_RATE);
}

export class Correlator extends PeriodicityKernel {
  /** Turns a sum of `power` into a mean square. */
  readonly powerScale: number;

  /** The frame has `length` samples, an even number, or else as few as `minHz` needs. */
  constructor(
    readonly rate: number,
    minHz: number,
    length: number = 2 * Math.round((PERIODS * rate) / minHz / 2),
    portable = false,
  ) {
    const longest = (MARGIN * rate) / minHz;
    const lags = 8 * Math.ceil((longest + 3) / 8);
    const size = 2 ** Math.ceil(Math.log2(length + longest + 2));
    const leastMatched = Math.round(LEAST_MATCHED_SECONDS * rate);
    const span = 4 * Math.round(Math.min(CENTRE_SECONDS * rate, length / 2) / 4);
    const taps = 8 * Math.round(Math.min(LOW_PASS_SECONDS * rate, length / 4) / 8);
    super({ length, size, lags, leastMatched, span, taps }, portable);

    const { window, unwindow, weights, mains, correction, lowPass } = this.arrays;
    const hann = createWindow('hann', length);
    this.powerScale = 2 / size / energyOf(hann);
    window.set(hann);
    unwindow.set(hann.map((value) => 1 / Math.max(value, LEAST_WINDOW)));
    lowPass.set(createWindow('blackman', taps));
    for (let n = 0; n < correction.length; n++) correction[n] = 1 / hannCorrelation(n / 2 / length);
    // A short frame's harmonics are broad, and a slope across one would bend its frequency.
    const tiltHz = Math.max(TILT_HZ, 16 * minHz);
    for (let k = 1; k < weights.length; k++) {
      const hz = (k * rate) / size;
      const rumble = 1 + (minHz / 3 / hz) ** 4;
      const treble = (1 + (hz / tiltHz) ** 2) * (1 + (hz / rate / BAND_EDGE) ** 24);
      weights[k] = 1 / Math.sqrt(rumble * treble);
      mains[k] = 1 / (1 + (hz / MAINS_EDGE_HZ) ** 12);
    }
  }
}
