// A filter that follows the envelopes of a key signal. The signal that it filters lags the key, by
// enough for each frame to be analysed before the filter sets out towards it.
import type { FrameAnalyzer } from '../analysis/frame-analyzer.js';
import type { Samples } from '../src/audio.js';
import { Fifo } from '../src/dsp/streaming/fifo.js';
import { type Envelope, setFlat } from '../src/envelope/envelope.js';
import type { Engine } from '../synthesis/engines/engine.js';
import { createUpdate, engineSetup, type UpdateSettings } from '../synthesis/engines/options.js';
import { MovingFilter } from '../synthesis/moving/moving-filter.js';
import { runningLayout, type Shape, Shaper } from '../synthesis/moving/shaper.js';
import { CHUNK } from './stage.js';

/** The least lag with which a filter can follow this analyzer. */
export function leastLag({ framer }: FrameAnalyzer): number {
  return framer.hop + framer.ahead;
}

export interface FollowerPlan {
  analyzer: FrameAnalyzer;
  engine: Engine;
  settings: UpdateSettings;
  channelCount: number;
  lag: number;
  /** How to reshape the envelope of a frame that has this power. */
  shape(power: number): Shape;
}

export class Follower {
  readonly latency: number;
  private readonly key: Fifo;
  private readonly shaper: Shaper;
  private readonly filter: MovingFilter;
  private started = false;

  constructor(private readonly plan: FollowerPlan) {
    const { analyzer, engine, settings, channelCount } = plan;
    const layout = runningLayout(analyzer.layout, engine);
    this.key = new Fifo(0, plan.lag + CHUNK);
    this.shaper = new Shaper(analyzer.layout, layout);
    const { envelope } = this.shaper;
    const reset = (): void => {
      this.started = false;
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

  run(key: Samples, signal: Float64Array[], count: number): void {
    this.key.push(key, 0, count);
    this.filter.process(signal, signal, count);
  }

  reset(): void {
    this.key.reset();
    this.plan.analyzer.reset();
    this.filter.reset();
  }

  private next(): number {
    const { analyzer, lag } = this.plan;
    const { framer } = analyzer;
    const place = framer.index * framer.hop + lag;
    if (!this.started) {
      this.started = true;
      return place - framer.hop;
    }
    this.key.drop(framer.push(this.key.samples, this.key.start, this.key.length));
    const envelope: Envelope = analyzer.next();
    const power = analyzer.slice.power || 1e-20;
    this.shaper.shape(envelope, power, this.plan.shape(power));
    return place;
  }
}
