// Takes the envelope E out of a frame and puts it back, in one step. What lies at f will be heard at
// r·f, so for formants moved by φ its gain is E(r·f / φ) / E(f) (Röbel and Rodet, 2005). All the
// channels share it, and the frame keeps its power.
import { FormantShift } from '../../../src/envelope/formant-shift.js';
import {
  BINS_PER_POINT,
  fromGrid,
  type Run,
  raiseGains,
  sumOf,
} from '../../../src/kernels/shifter/spectra.js';
import type { SpectralArrays, SpectralPlan } from '../../../synthesis/excitation/spectral/plan.js';
import { DB_PER_LOG2, SpectralEnvelope } from './envelope.js';

/**
 * The limit of the envelopes' ratio either way, and of any rise once the power is restored. More
 * would lift the noise and the clicks beside a few partials to their own level.
 */
const MOST_DB = 20;
const MOST = MOST_DB / DB_PER_LOG2;
/** What would fold over half the sample rate fades out over this share of the band, to −120 dB. */
const FADE = 0.05;
const FADE_DEPTH = 20;

export class FormantKeeper {
  /** The sums of the frames' powers so far, as they came and as they went. */
  powerIn = 0;
  powerOut = 0;
  private readonly envelope: SpectralEnvelope;
  private readonly shift: FormantShift;
  private readonly wanted: Float64Array;
  /** The highest log₂ gain that the envelopes gave. */
  private highest = 0;

  constructor(
    { sampleRate, size }: SpectralPlan,
    private readonly run: Run,
    private readonly arrays: SpectralArrays,
  ) {
    const spacingHz = (BINS_PER_POINT * sampleRate) / size;
    this.envelope = new SpectralEnvelope(run, arrays, spacingHz);
    this.wanted = new Float64Array(arrays.grid.length);
    const frequenciesHz = this.wanted.map((_, point) => point * spacingHz);
    this.shift = FormantShift.within(frequenciesHz, sampleRate);
  }

  /** Fills the arrays' `gains`, and returns the gain that restores the power. */
  shape(pitchRatio: number, formantRatio: number): number {
    const { run } = this;
    const { grid, gains, powers } = this.arrays;
    const last = grid.length - 1;
    const reshapes = formantRatio !== pitchRatio;
    if (reshapes) this.divideEnvelopes(formantRatio / pitchRatio);
    else grid.fill(0);
    if (pitchRatio > 1) {
      const top = last / pitchRatio;
      for (let point = Math.ceil((1 - FADE) * top); point <= last; point++) {
        const into = Math.min(1, (point / top - 1) / FADE + 1);
        grid[point] -= FADE_DEPTH * into * into;
      }
    }
    fromGrid(run, grid, gains);
    let power = raiseGains(run, gains, powers);
    // What the formants' move takes out of the band is not made up.
    const top = BINS_PER_POINT * Math.round(last / Math.max(1, formantRatio));
    const wanted = reshapes && power > 0 ? sumOf(run, powers, 0, top) / power : 1;
    const gain = Math.min(2 ** MOST, Math.sqrt(wanted));
    const room = MOST - Math.log2(gain);
    if (reshapes && this.highest > room) {
      for (let point = 0; point <= last; point++) grid[point] = Math.min(room, grid[point]);
      fromGrid(run, grid, gains);
      power = raiseGains(run, gains, powers);
    }
    this.powerIn += sumOf(run, powers, 0, BINS_PER_POINT * last);
    this.powerOut += gain * gain * power;
    return gain;
  }

  private divideEnvelopes(ratio: number): void {
    const { envelope, shift, wanted } = this;
    const { grid } = this.arrays;
    envelope.estimate();
    shift.set(ratio);
    shift.move(envelope.levels, wanted);
    let highest = -MOST;
    for (let point = 0; point < grid.length; point++) {
      let gain = wanted[point] - envelope.levels[point];
      if (gain > MOST) gain = MOST;
      if (gain < -MOST) gain = -MOST;
      if (gain > highest) highest = gain;
      grid[point] = gain;
    }
    this.highest = highest;
  }
}
