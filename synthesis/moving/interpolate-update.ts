// The `interpolate` update: one running filter, whose gain and coefficients glide on straight
// lines. An all-pole filter's power is g² / Π(1 − k²). Where that product changes steeply, as at the
// edge of a pure tone, the power would peak far above both frames' own, so there the gain is held
// down, and the recursion is told.
import { allocateChannels, type Samples } from '../../src/audio.js';
import { createEnvelope, type Envelope } from '../../src/envelope/envelope.js';
import { createGlide, type Glide } from '../../src/kernels/filters/glide.js';
import type { EngineSetup, Recursion } from '../engines/engine.js';
import { gainOf } from '../engines/ring-out.js';
import { LONGEST_RUN, type Update } from './moving-filter.js';

/** A stretch is steep where Π(1 − k²) changes by this ratio, 15 dB, which speech hardly ever does. */
const STEEP = 30;
/** Frames closer than this many samples share that ratio out, or a steep change could pass in small steps. */
const STEEP_SAMPLES = 64;

/** Π(1 − k²) at time t. */
function errorAt({ k, dk }: Glide, t: number): number {
  let error = 1;
  for (let m = 0; m < k.length; m++) error *= 1 - (k[m] + t * dk[m]) ** 2;
  return error;
}

export class Interpolation implements Update {
  readonly latency = 0;
  private readonly glide: Glide;
  private readonly target: Envelope;
  private readonly ratio: number;
  private readonly states: Float64Array[];
  private readonly gains = new Float64Array(LONGEST_RUN);
  private readonly block = new Float64Array(LONGEST_RUN);
  /** In a steep stretch: the gains at its ends, and the most power allowed. */
  private readonly steep = { from: 0.5, to: 0.5, most: 0.5 };

  constructor(
    private readonly recursion: Recursion,
    private readonly setup: EngineSetup,
    channelCount: number,
  ) {
    this.glide = createGlide(setup.layout.size);
    this.ratio = STEEP ** Math.min(1, setup.pieceSize / 2 / STEEP_SAMPLES);
    this.target = createEnvelope(setup.layout);
    this.states = allocateChannels(channelCount, recursion.stateSize ?? setup.layout.size);
  }

  aim(envelope: Envelope): void {
    const { glide, target, steep } = this;
    const from = gainOf(target, this.setup.inverse);
    const to = gainOf(envelope, this.setup.inverse);
    const { k, dk } = glide;
    const last = target.values;
    const next = envelope.values;
    let before = 1;
    let after = 1;
    for (let m = 0; m < k.length; m++) {
      const start = last[m];
      const end = next[m];
      k[m] = start;
      dk[m] = end - start;
      last[m] = end;
      before *= 1 - start * start;
      after *= 1 - end * end;
    }
    target.gain = envelope.gain;
    // A cepstrum has its level in c0, and between two of them the power never rises above both.
    if (this.setup.layout.kind === 'cepstrum') return;
    glide.steep = before > this.ratio * after || after > this.ratio * before;
    glide.gain = glide.steep ? 1 : from;
    glide.gainRise = glide.steep ? 0 : to - from;
    steep.from = from;
    steep.to = to;
    steep.most = Math.max(from ** 2 / before, to ** 2 / after);
  }

  run(
    input: readonly Samples[],
    output: readonly Samples[],
    at: number,
    count: number,
    offset: number,
    step: number,
  ): void {
    const { glide, states } = this;
    glide.offset = offset;
    glide.step = step;
    if (glide.steep) return this.runSteep(input, output, at, count);
    for (let c = 0; c < states.length; c++)
      this.recursion(glide, states[c], input[c], output[c], at, count);
  }

  reset(): void {
    for (const state of this.states) state.fill(0);
  }

  private runSteep(
    input: readonly Samples[],
    output: readonly Samples[],
    at: number,
    count: number,
  ): void {
    const { glide, states, gains, block } = this;
    const { from, to, most } = this.steep;
    const { inverse } = this.setup;
    for (let n = 0; n < count; n++) {
      const t = (glide.offset + n) * glide.step;
      const line = from + t * (to - from);
      const limit = Math.sqrt(most * errorAt(glide, t));
      gains[n] = limit > 0 && limit < line ? limit : line;
    }
    for (let c = 0; c < states.length; c++) {
      for (let n = 0; n < count; n++) block[n] = input[c][at + n] * (inverse ? 1 : gains[n]);
      this.recursion(glide, states[c], block, block, 0, count);
      for (let n = 0; n < count; n++) output[c][at + n] = block[n] / (inverse ? gains[n] : 1);
    }
  }
}
