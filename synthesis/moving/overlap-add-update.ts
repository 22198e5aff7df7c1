// The `overlap-add` update: y = Σ hₘ ∗ (wₘ·x), with wₘ a raised cosine from frame m − 1 to m + 1.
import { allocateChannels, type Samples } from '../../src/audio.js';
import { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import { copyEnvelope, createEnvelope, type Envelope } from '../../src/envelope/envelope.js';
import type { Engine, EngineSetup, PieceFilter } from '../engines/engine.js';
import type { Update } from './moving-filter.js';

/** One frame's share of the signal, gathered and sent through its filter a piece at a time. */
class Share {
  readonly envelope: Envelope;
  readonly pieces: Float64Array[];
  filled = 0;
  private loaded = false;

  constructor(
    private readonly filter: PieceFilter,
    setup: EngineSetup,
    private readonly sums: OverlapAdd[],
  ) {
    this.envelope = createEnvelope(setup.layout);
    this.pieces = allocateChannels(sums.length, setup.pieceSize);
  }

  /** An envelope that has not changed needs no loading again. */
  hold(envelope: Envelope): void {
    const { gain, values } = this.envelope;
    this.loaded &&= gain === envelope.gain;
    for (let i = 0; this.loaded && i < values.length; i++) {
      this.loaded = values[i] === envelope.values[i];
    }
    copyEnvelope(envelope, this.envelope);
  }

  /** Filters what has been gathered, which ends at `position`. Silence needs no filter. */
  send(position: number): void {
    const { pieces, filled } = this;
    for (let c = 0; c < pieces.length; c++) {
      let n = 0;
      while (n < filled && pieces[c][n] === 0) n++;
      if (n === filled) continue;
      if (!this.loaded) this.filter.load(this.envelope);
      this.loaded = true;
      this.filter.apply(pieces[c].fill(0, filled), filled, this.sums[c], position - filled);
    }
    this.filled = 0;
  }

  reset(): void {
    this.filled = 0;
    this.loaded = false;
    this.filter.reset?.();
  }
}

export class Crossfade implements Update {
  readonly latency: number;
  private readonly sums: OverlapAdd[];
  private readonly weights: Float64Array;
  private falling: Share;
  private rising: Share;
  private position = 0;

  constructor(engine: Engine, setup: EngineSetup, channelCount: number) {
    const filters = [engine.pieces(setup), engine.pieces(setup)];
    this.latency = setup.pieceSize + filters[0].lead;
    this.sums = Array.from(
      { length: channelCount },
      () => new OverlapAdd(2 * this.latency + 16_384, -this.latency),
    );
    this.weights = new Float64Array(setup.pieceSize);
    [this.falling, this.rising] = filters.map((filter) => new Share(filter, setup, this.sums));
  }

  aim(envelope: Envelope): void {
    const ended = this.falling;
    ended.send(this.position);
    ended.hold(envelope);
    this.falling = this.rising;
    this.rising = ended;
  }

  run(
    input: readonly Samples[],
    output: readonly Samples[],
    at: number,
    count: number,
    offset: number,
    step: number,
  ): void {
    const { falling, rising, weights, sums } = this;
    for (let done = 0; done < count; ) {
      const part = Math.min(count - done, weights.length - Math.max(falling.filled, rising.filled));
      this.weigh(part, offset + done, step);
      for (let c = 0; c < sums.length; c++) {
        const x = input[c];
        const up = rising.pieces[c];
        const down = falling.pieces[c];
        for (let n = 0, from = at + done, i = rising.filled, j = falling.filled; n < part; n++) {
          up[i + n] = weights[n] * x[from + n];
          down[j + n] = x[from + n] - up[i + n];
        }
        sums[c].take(output[c], at + done, part);
      }
      done += part;
      this.position += part;
      falling.filled += part;
      rising.filled += part;
      if (falling.filled === weights.length) falling.send(this.position);
      if (rising.filled === weights.length) rising.send(this.position);
    }
  }

  reset(): void {
    for (const sum of this.sums) sum.reset();
    this.falling.reset();
    this.rising.reset();
    this.position = 0;
  }

  /** sin²(πt/2), by turning a phasor. */
  private weigh(count: number, offset: number, step: number): void {
    const turnCos = Math.cos((Math.PI / 2) * step);
    const turnSin = Math.sin((Math.PI / 2) * step);
    let cos = Math.cos((Math.PI / 2) * offset * step);
    let sin = Math.sin((Math.PI / 2) * offset * step);
    for (let n = 0; n < count; n++) {
      this.weights[n] = sin * sin;
      const next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
    }
  }
}
