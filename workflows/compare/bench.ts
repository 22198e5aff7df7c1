// Runs one setting after another on one excerpt, timing each and holding it against the reference.
import { drive } from '../../src/dsp/streaming/driver.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { Track } from '../../src/envelope/track.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import type { Filter } from '../../src/filter/filter.js';
import { createFilter, type FilterOptions } from '../../synthesis/filter.js';
import { LIMIT_DB, type Trial, type TrialDifferences, type TrialSetting } from './comparison.js';
import { measurer, peakOf } from './measures.js';
import { type Reference, referenceOf } from './reference.js';
import { diverged } from './single-precision.js';

/** A result whose peak is this many times the reference's has diverged, even if it is finite. */
const BURST = 1000;
/** A run under this long may be mostly warming up, so it is repeated: the shorter, the more often. */
const TIMED_MS = 25;
const MOST_TRIES = 6;
/** A run that took longer than this has outlasted compiling, and is not timed again. */
const STEADY_MS = 750;

const SLOW =
  'the envelopes ring for very many frames, so the comparison will be slow: fewer `seconds` shorten it';

export interface Run {
  setting: TrialSetting;
  trial: Trial;
  /** A run that failed has none. */
  samples?: Float64Array;
}

export class Bench {
  readonly reference: Reference;
  private readonly measure: (result: Float64Array) => TrialDifferences;
  private readonly peak: number;

  constructor(
    readonly input: Float64Array,
    readonly sampleRate: number,
    readonly shape: Track | Filter,
    private onSlow?: Warn,
  ) {
    this.reference = referenceOf(input, sampleRate, shape);
    this.peak = peakOf(this.reference.samples);
    if (!(this.peak > 1e-100 && this.peak < 1e100)) {
      const state = this.peak <= 1e-100 ? 'silent' : 'too loud to measure';
      throw new SpecenvError(
        'bad-audio',
        `the filtered sound is ${state}, so there is nothing to compare`,
      );
    }
    this.measure = measurer(this.reference.samples, sampleRate);
  }

  /** The processor that `filter` would run. Its warnings are what the figures are about to show. */
  processor(setting: FilterOptions, shape: Track | Filter = this.shape): Processor {
    const format = { sampleRate: this.sampleRate, channelCount: 1 };
    const onWarning: Warn = ({ code }) => {
      if (code !== 'slow' || setting.engine !== 'fft' || shape !== this.shape) return;
      this.onSlow?.({ code, message: SLOW });
      this.onSlow = undefined;
    };
    return createFilter(shape, format, { ...setting, onWarning });
  }

  /** Runs and times a setting of `filter`, or a variant of it. */
  run(setting: TrialSetting, make = (): Processor => this.processor(setting)): Run {
    return this.attempt(setting, () => {
      const processor = make();
      const { samples, ms } = this.timed(processor);
      let best = ms;
      for (let tries = 1; tries < MOST_TRIES && tries * tries * best < TIMED_MS; tries++)
        best = Math.min(best, this.timed(processor).ms);
      return { samples, latency: processor.latency, speed: this.speedFor(best) };
    });
  }

  /** As `run`, for a variant whose speed and latency would mean nothing. */
  judge(setting: TrialSetting, make: () => Float64Array): Run {
    return this.attempt(setting, () => ({ samples: make() }));
  }

  /** Times a setting once more, keeps its better speed, and returns the milliseconds taken. */
  retime({ setting, trial }: Run): number {
    if ((trial.speed ?? 0) < this.speedFor(STEADY_MS)) return 0;
    const { ms } = this.timed(this.processor(setting));
    trial.speed = Math.max(trial.speed ?? 0, this.speedFor(ms));
    return ms;
  }

  through(processor: Processor): Float64Array {
    return drive(processor, { sampleRate: this.sampleRate, channels: [this.input] }).channels[0];
  }

  private timed(processor: Processor): { samples: Float64Array; ms: number } {
    processor.reset();
    const start = performance.now();
    const samples = this.through(processor);
    return { samples, ms: Math.max(performance.now() - start, 0.005) };
  }

  private speedFor(ms: number): number {
    return (1000 * this.input.length) / this.sampleRate / ms;
  }

  private attempt(
    setting: TrialSetting,
    work: () => { samples: Float64Array } & Partial<Trial>,
  ): Run {
    const named = { ...setting, update: setting.update ?? 'overlap-add' };
    try {
      const { samples, ...costs } = work();
      const excess = peakOf(samples) / this.peak;
      if (excess > BURST)
        diverged(`its peak is ${Math.round(20 * Math.log10(excess))} dB too high`);
      return { setting, samples, trial: { ...named, ...this.measure(samples), ...costs } };
    } catch (error) {
      if (!(error instanceof SpecenvError)) throw error;
      return { setting, trial: { ...named, snrDb: -LIMIT_DB, failure: error.message } };
    }
  }
}
