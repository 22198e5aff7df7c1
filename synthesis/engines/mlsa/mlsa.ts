// The `mlsa` engine: the mel log spectrum approximation filter (Imai, 1983), H = e^b0 · exp F(z),
// for plain and warped cepstra. pade.ts sizes it for the track. While it glides, F is one linear
// operator that varies in time, and the filter is P(F) / P(−F) of that operator. So the same filter
// with −F undoes it exactly, however fast it moves.

import { copy } from '../../../src/dsp/streaming/copy.js';
import { warpSlope } from '../../../src/dsp/warp.js';
import type { Warning } from '../../../src/errors.js';
import { createGlide, type Glide } from '../../../src/kernels/filters/glide.js';
import { runMlsa } from '../../../src/kernels/filters/mlsa.js';
import { exponential } from '../../../src/kernels/vector.js';
import type { Engine, EngineSetup, Recursion } from '../engine.js';
import { piecesOf } from '../ring-out.js';
import { type PadePlan, planFor, planForAll, reachMeter, toTaps } from './pade.js';

/** For envelopes that cannot be looked at beforehand: two stages, which hold a steep voice at depth 2. */
const LIVE_REACH = 28;
const CHUNK = 128;
/**
 * The gain comes first. Where it falls as the envelope sharpens, as at the edge of a pure tone, the
 * loud samples still in the delays would burst. So it may fall by only this many nepers while they
 * pass, and the state falls with the rest, in a way that the inverse undoes.
 */
const FASTEST_FALL = 1;
/** With more allpasses than this to a sample, it runs at only a few times real time. */
const MANY_SECTIONS = 40_000;

const FLATTENED: Warning = {
  code: 'inexact',
  message: 'an envelope is too steep for a running mlsa filter, and was flattened; fft can hold it',
};

/** Both overlap-add's filters ask, and a track may be long, so it is walked once. */
const plans = new WeakMap<EngineSetup, PadePlan>();

export function planOf(setup: EngineSetup): PadePlan {
  const { layout, upcoming } = setup;
  const plan =
    plans.get(setup) ??
    (upcoming ? planForAll(layout, upcoming) : planFor(LIVE_REACH, layout.lambda));
  plans.set(setup, plan);
  if (sectionsOf(plan, layout.size) > MANY_SECTIONS) {
    const message = `the mlsa engine needs ${layout.size} cepstral terms here, which is slow; with no \`engine\`, the cheapest exact one runs`;
    setup.onWarning({ code: 'slow', message });
  }
  return plan;
}

function sectionsOf({ stages, weights }: PadePlan, size: number): number {
  return stages * weights.length * (size - 1);
}

/** Turns a glide of cepstra into one of taps, whose `gain` is b0, in nepers. */
class Taps {
  readonly glide: Glide;
  /** The cepstra at the two ends, as they were given. */
  private readonly from: Float64Array;
  private readonly rise: Float64Array;
  private readonly to: Float64Array;
  private readonly reachOf: ((c: Float64Array) => number) | undefined;

  constructor(
    private readonly setup: EngineSetup,
    private readonly reach: number,
  ) {
    const { layout } = setup;
    this.glide = createGlide(layout.size - 1);
    [this.from, this.rise, this.to] = [0, 1, 2].map(() => new Float64Array(layout.size));
    this.from[0] = Number.NaN;
    this.reachOf = setup.upcoming ? undefined : reachMeter(layout);
  }

  follow({ k, dk }: Glide): void {
    const { from, rise, to, glide } = this;
    let same = true;
    for (let m = 0; m < k.length; m++) same &&= from[m] === k[m] && rise[m] === dk[m];
    if (same) return;
    from.set(k);
    rise.set(dk);
    for (let m = 0; m < k.length; m++) to[m] = k[m] + dk[m];
    glide.gain = this.convert(from, glide.k);
    glide.gainRise = this.convert(to, glide.dk) - glide.gain;
    for (let m = 0; m < glide.k.length; m++) glide.dk[m] -= glide.k[m];
  }

  /** An envelope beyond the filter's reach is flattened until it fits. */
  private convert(c: Float64Array, b: Float64Array): number {
    const { layout, inverse, onWarning } = this.setup;
    const share = this.reachOf ? Math.min(1, this.reach / this.reachOf(c)) : 1;
    const sign = inverse ? -1 : 1;
    const level = toTaps(c, layout.lambda, b);
    for (let m = 0; m < b.length; m++) b[m] *= sign * share;
    if (share < 1) onWarning(FLATTENED);
    return level;
  }
}

function recursion(setup: EngineSetup): Recursion {
  const plan = planOf(setup);
  const taps = new Taps(setup, plan.reach);
  const { glide } = taps;
  const [block, gains] = [new Float64Array(CHUNK), new Float64Array(CHUNK)];
  const memory = setup.layout.size * warpSlope(0, Math.abs(setup.layout.lambda));
  // The gains before and after the filter: ln gain at the first sample, and its rise for each. They
  // are kept in arrays, since a fraction passed as an argument would be garbage.
  const [early, late] = [new Float64Array(2), new Float64Array(2)];
  const scale = (line: Float64Array, count: number): void => {
    if (line[0] === 0 && line[1] === 0) return;
    for (let n = 0; n < count; n++) gains[n] = line[0] + n * line[1];
    exponential(gains, gains, setup.inverse ? -1 : 1);
    for (let n = 0; n < count; n++) block[n] *= gains[n];
  };
  const run: Recursion = (given, state, input, output, at, count) => {
    taps.follow(given);
    glide.step = given.step;
    const slope = glide.step * glide.gainRise;
    const damping = Math.max(0, -slope - FASTEST_FALL / memory);
    early[1] = slope + damping;
    late[1] = -damping;
    for (let done = 0; done < count; done += CHUNK) {
      const part = Math.min(CHUNK, count - done);
      glide.offset = given.offset + done;
      early[0] = glide.gain + glide.offset * slope;
      copy(input, at + done, block, 0, part);
      scale(setup.inverse ? late : early, part);
      if (state.length > 0) runMlsa(plan, glide, state, block, part);
      scale(setup.inverse ? early : late, part);
      const kept = Math.exp(-damping * part);
      for (let i = 0; kept < 1 && i < state.length; i++) state[i] *= kept;
      copy(block, 0, output, at + done, part);
    }
  };
  run.stateSize = sectionsOf(plan, setup.layout.size);
  return run;
}

export const mlsa: Engine = {
  takes: 'cepstrum',
  recursion,
  pieces: (setup) => piecesOf(recursion(setup), setup),
};
