// A filter that follows the envelopes of a key signal, or of two. The signal that it filters lags
// the key, by enough for each frame to be analysed before the filter sets out towards it.
import type { FrameAnalyzer } from '../analysis/frames/frame-analyzer.js';
import type { Samples } from '../src/audio.js';
import { Fifo } from '../src/dsp/streaming/fifo.js';
import { type Envelope, type Layout, setFlat } from '../src/envelope/envelope.js';
import type { Engine } from '../synthesis/engines/engine.js';
import { runningLayout } from '../synthesis/engines/layout.js';
import { createUpdate, engineSetup, type UpdateSettings } from '../synthesis/engines/options.js';
import { MovingFilter } from '../synthesis/moving/moving-filter.js';
import { type Shape, Shaper } from '../synthesis/moving/shaper.js';
import { CHUNK } from './stage.js';

/** The least lag with which a filter can follow this analyzer. */
export function leastLag({ framer }: FrameAnalyzer): number {
  return framer.hop + framer.ahead;
}

/** Makes the filter's envelope from the frame that has just been analysed. */
export interface Guide {
  readonly layout: Layout;
  readonly envelope: Envelope;
  /** Fills `envelope`. `time` is the frame's, in seconds of the key. */
  update(time: number): void;
  reset?(): void;
}

/** How to reshape the envelope of a frame that has this power, at this time in seconds of the key. */
type Shaping = (power: number, time: number) => Shape;

export type FollowerPlan = {
  analyzer: FrameAnalyzer;
  /** For a second key, framed in step with the first. */
  second?: FrameAnalyzer;
  engine: Engine;
  settings: UpdateSettings;
  channelCount: number;
  lag: number;
} & ({ shape: Shaping } | { guide: Guide });

function reshaping(analyzer: FrameAnalyzer, engine: Engine, shape: Shaping): Guide {
  const layout = runningLayout(analyzer.layout, engine);
  const shaper = new Shaper(analyzer.layout, layout);
  return {
    layout,
    envelope: shaper.envelope,
    update(time) {
      const power = analyzer.slice.power || 1e-20;
      shaper.shape(analyzer.envelope, power, shape(power, time));
    },
  };
}

export class Follower {
  readonly latency: number;
  /** Each analyzer, with the samples that wait to be framed. */
  private readonly keys: { analyzer: FrameAnalyzer; waiting: Fifo }[];
  private readonly guide: Guide;
  private readonly lag: number;
  private readonly filter: MovingFilter;
  private started = false;

  constructor(plan: FollowerPlan) {
    const { analyzer, second, engine, settings, channelCount, lag } = plan;
    this.lag = lag;
    this.keys = (second ? [analyzer, second] : [analyzer]).map((one) => ({
      analyzer: one,
      waiting: new Fifo(0, lag + CHUNK),
    }));
    this.guide = 'guide' in plan ? plan.guide : reshaping(analyzer, engine, plan.shape);
    const { layout, envelope } = this.guide;
    const reset = (): void => {
      this.started = false;
      this.guide.reset?.();
      setFlat(layout, envelope, 1);
    };
    reset();
    const setup = engineSetup(layout, settings, analyzer.framer.hop);
    const update = createUpdate(engine, setup, settings.update, channelCount);
    this.filter = new MovingFilter(
      update,
      { envelope, next: () => this.next(), reset },
      channelCount,
    );
    this.latency = this.filter.latency;
  }

  /** Filters up to `CHUNK` samples of `signal` in place. */
  run(key: Samples, signal: Float64Array[], count: number, secondKey?: Samples): void {
    this.keys[0].waiting.push(key, 0, count);
    if (secondKey) this.keys[1].waiting.push(secondKey, 0, count);
    this.filter.process(signal, signal, count);
  }

  reset(): void {
    for (const { analyzer, waiting } of this.keys) {
      analyzer.reset();
      waiting.reset();
    }
    this.filter.reset();
  }

  private next(): number {
    const { keys } = this;
    const { framer, slice } = keys[0].analyzer;
    const place = framer.index * framer.hop + this.lag;
    // The first call comes before any frame is whole, and covers only the lag's silence.
    if (!this.started) {
      this.started = true;
      return place - framer.hop;
    }
    for (let i = 0; i < keys.length; i++) {
      const { analyzer, waiting } = keys[i];
      waiting.drop(analyzer.framer.push(waiting.samples, waiting.start, waiting.length));
      analyzer.next();
    }
    this.guide.update(slice.time);
    return place;
  }
}
