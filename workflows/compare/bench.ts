// Runs one setting after another on one excerpt, timing each and holding it against the reference.
import { drive } from '../../src/dsp/driver.js';
import type { Processor } from '../../src/dsp/processor.js';
import type { Track } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import type { Filter } from '../../src/filter/filter.js';
import { createFilter } from '../../synthesis/filter.js';
import { type Differences, LIMIT_DB, type Setting, type Trial } from './comparison.js';
import { measurer, peakOf } from './measures.js';
import { type Reference, referenceOf } from './reference.js';
import { diverged } from './single-precision.js';
import { ignoreWarning } from './sizes.js';

/** A result whose peak is this many times the reference's has diverged, even if it is finite. */
const BURST = 1000;
/** A run is repeated, and its best time taken, until it has had this long or this many tries. */
const TIMED_MS = 50;
const MOST_TRIES = 12;

export interface Run {
  setting: Setting;
  trial: Trial;
  /** A run that failed has none. */
  samples?: Float64Array;
}

export class Bench {
  readonly reference: Reference;
  private readonly measure: (result: Float64Array) => Differences;
  private readonly peak: number;

  constructor(
    readonly input: Float64Array,
    readonly sampleRate: number,
    readonly shape: Track | Filter,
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
  processor(setting: Setting, shape: Track | Filter = this.shape): Processor {
    const format = { sampleRate: this.sampleRate, channelCount: 1 };
    return createFilter(shape, format, { ...setting, onWarning: ignoreWarning });
  }

  /** Runs and times a setting of `filter`, or a variant of it. */
  run(setting: Setting, make = (): Processor => this.processor(setting)): Run {
    return this.attempt(setting, () => {
      const processor = make();
      let samples = this.input;
      let best = Infinity;
      for (let tries = 0, spent = 0; tries < MOST_TRIES && spent < TIMED_MS; tries++) {
        processor.reset();
        const start = performance.now();
        samples = this.through(processor);
        const elapsed = Math.max(performance.now() - start, 0.005);
        best = Math.min(best, elapsed);
        spent += elapsed;
      }
      const speed = (1000 * samples.length) / this.sampleRate / best;
      return { samples, latency: processor.latency, speed };
    });
  }

  /** As `run`, for a variant whose speed and latency would mean nothing. */
  runUntimed(setting: Setting, make: () => Processor): Run {
    return this.attempt(setting, () => ({ samples: this.through(make()) }));
  }

  private through(processor: Processor): Float64Array {
    return drive(processor, { sampleRate: this.sampleRate, channels: [this.input] }).channels[0];
  }

  private attempt(setting: Setting, work: () => { samples: Float64Array } & Partial<Trial>): Run {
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
