// A phase vocoder with identity phase locking (Laroche and Dolson, 1999). A frame is taken `step`
// samples after the last and laid `hop` after it, so a partial at ω must turn by ω·(hop − step) more
// to go on smoothly. All the bins around a peak turn with it, and all the channels turn together,
// which keeps their phase and level relations. At an attack, the bins that it has raised go back to
// their own phases, while partials that sound through it carry on (Röbel, 2003).
import { createWindow } from '../../../src/dsp/short-time/window.js';
import {
  advancePhases,
  blend,
  lockPhases,
  resetRisen,
  rotate,
} from '../../../src/kernels/shifter/phases.js';
import { addPowers, analyze, type Run, synthesize } from '../../../src/kernels/shifter/spectra.js';
import { fillTwiddles } from '../../../src/kernels/spectra/twiddles.js';
import { LONG_HOPS, SHORT_HOPS, type SpectralArrays, type SpectralPlan } from './plan.js';
import { Resolution } from './resolution.js';

/** A bin belongs to an attack that has doubled its power. */
const RISE = 2;

/** Each analysis window is scaled so that, times that of synthesis, its frames add up to 1. */
export function fillWindows({ hop }: SpectralPlan, arrays: SpectralArrays): void {
  const { longWindow, shortWindow, synthesisWindow, transform } = arrays;
  synthesisWindow.set(createWindow('hann', SHORT_HOPS * hop), ((LONG_HOPS - SHORT_HOPS) / 2) * hop);
  shortWindow.set(synthesisWindow);
  longWindow.set(createWindow('hann', LONG_HOPS * hop));
  for (const window of [longWindow, shortWindow]) {
    let sum = 0;
    for (let n = 0; n < synthesisWindow.length; n++) sum += window[n] * synthesisWindow[n];
    for (let n = 0; n < window.length; n++) window[n] *= hop / sum;
  }
  fillTwiddles(transform.table);
}

export class PhaseVocoder {
  private readonly resolution: Resolution;
  /** Until a frame moves, the short window alone is used, and gives the input back. */
  private moved = false;

  constructor(
    private readonly plan: SpectralPlan,
    private readonly run: Run,
    private readonly arrays: SpectralArrays,
  ) {
    this.resolution = new Resolution(plan, run, arrays);
  }

  /** Takes the frame around place `centre` of the history, and finds its powers and rotations. */
  analyze(centre: number, step: number, attack: boolean): void {
    const { run, arrays } = this;
    const { transform, channels, longPowers, shortPowers, powers, turns, scratch } = arrays;
    const { hop } = this.plan;
    const from = centre - (LONG_HOPS / 2) * hop;
    if (!attack) arrays.quietPowers.set(shortPowers);
    longPowers.fill(0);
    shortPowers.fill(0);
    for (let c = 0; c < channels.length; c++) {
      const { history, long, short } = channels[c];
      analyze(run, transform, history, from, arrays.longWindow, long);
      analyze(run, transform, history, from, arrays.shortWindow, short);
      addPowers(run, long, longPowers);
      addPowers(run, short, shortPowers);
    }
    this.moved ||= step !== hop;
    if (this.moved) this.resolution.choose(step, scratch);
    else scratch.fill(0);
    powers.fill(0);
    turns.re.fill(0);
    turns.im.fill(0);
    for (let c = 0; c < channels.length; c++) {
      const { long, short, spectrum } = channels[c];
      blend(run, long, short, scratch, spectrum, turns);
      addPowers(run, spectrum, powers);
    }
    advancePhases(run, powers, scratch, turns, arrays.rotations, step, hop);
    if (attack) resetRisen(run, shortPowers, arrays.quietPowers, arrays.rotations, RISE);
    lockPhases(run, powers, arrays.rotations);
  }

  /** Lays the frame, times `gain` and each bin's own, around place `centre` of the rings. */
  synthesize(centre: number, gain: number): void {
    const { run } = this;
    const { transform, channels, rotations, gains, synthesisWindow } = this.arrays;
    const from = centre - (LONG_HOPS / 2) * this.plan.hop;
    for (let c = 0; c < channels.length; c++) {
      const { spectrum, long: turned, ring } = channels[c];
      rotate(run, spectrum, rotations, gains, turned);
      synthesize(run, transform, turned, synthesisWindow, ring, from, gain);
    }
  }

  reset(): void {
    this.moved = false;
    this.resolution.reset();
    this.arrays.rotations.fill(0);
    this.arrays.shortPowers.fill(0);
  }
}
