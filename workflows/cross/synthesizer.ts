// Cross-synthesis as a processor: the carrier goes through its stages, and is mixed with itself.
import {
  allocateChannels,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { Ramp } from '../../src/control/ramp.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { Fifo } from '../../src/dsp/streaming/fifo.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { SpecenvError } from '../../src/errors.js';
import { checkControls } from '../../src/options.js';
import { CHUNK, type Stage } from '../stage.js';
import { FilterBank } from './bank/bank-stage.js';
import { LoudnessStage } from './model/loudness-stage.js';
import { ModelStage } from './model/model-stage.js';
import {
  type CrossControls,
  type CrossOptions,
  type CrossSettings,
  crossControls,
  crossSettings,
  modelOption,
} from './options.js';

/** A running cross-synthesis. Its input is the modulator, in mono, and then the carrier's channels. */
export interface CrossSynthesizer extends Processor {
  /** Changes `flatten`, `depth`, `formant`, `warp` or `mix`, without a click. They outlast `reset`. */
  set(controls: CrossControls): void;
}

function stagesFor(format: SignalFormat, settings: CrossSettings): Stage[] {
  const model = modelOption(settings);
  if (!model) return [new FilterBank(format, settings)];
  if (settings.live) {
    throw new SpecenvError(
      'bad-option',
      `only the filter bank is quick enough for \`live\`, so it cannot go with \`${model}\``,
    );
  }
  const filters = new ModelStage(format, settings);
  return [filters, new LoudnessStage(format, filters.latency)];
}

class Synthesizer implements CrossSynthesizer {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  private readonly stages: Stage[];
  private readonly modulator = new Float64Array(CHUNK);
  private readonly carrier: Float64Array[];
  private readonly dry: Fifo[];
  private readonly mix: Ramp;
  private readonly tail: Tail;
  private running = false;

  constructor(
    format: SignalFormat,
    private readonly settings: CrossSettings,
  ) {
    this.outputChannels = format.channelCount;
    this.inputChannels = format.channelCount + 1;
    this.stages = stagesFor(format, settings);
    this.latency = this.stages.reduce((sum, stage) => sum + stage.latency, 0);
    this.carrier = allocateChannels(format.channelCount, CHUNK);
    this.dry = this.carrier.map(() => new Fifo(this.latency, CHUNK));
    this.mix = new Ramp(format.sampleRate);
    this.tail = new Tail(this, this.latency);
    this.set({});
  }

  set(controls: CrossControls): void {
    const { settings } = this;
    checkControls(crossControls, controls);
    settings.flatten = controls.flatten ?? settings.flatten;
    settings.depth = controls.depth ?? settings.depth;
    settings.formant = controls.formant ?? settings.formant;
    settings.warp = controls.warp ?? settings.warp;
    settings.mix = controls.mix ?? settings.mix;
    this.mix.set(settings.mix);
    if (!this.running) this.mix.finish();
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { modulator, carrier, dry, stages } = this;
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      this.running = true;
      copy(input[0], at, modulator, 0, count);
      for (let c = 0; c < carrier.length; c++) {
        copy(input[c + 1], at, carrier[c], 0, count);
        dry[c].push(carrier[c], 0, count);
      }
      for (let i = 0; i < stages.length; i++) stages[i].run(modulator, carrier, count);
      if (this.settings.mix !== 1 || this.mix.moving) this.mixIn(count);
      for (let c = 0; c < carrier.length; c++) {
        dry[c].drop(count);
        copy(carrier[c], 0, output[c], at, count);
      }
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const part of [...this.stages, ...this.dry, this.tail]) part.reset();
    this.mix.finish();
    this.running = false;
  }

  private mixIn(count: number): void {
    const { carrier, dry } = this;
    for (let n = 0; n < count; n++) {
      const mix = this.mix.next();
      for (let c = 0; c < carrier.length; c++) {
        carrier[c][n] = mix * carrier[c][n] + (1 - mix) * dry[c].samples[dry[c].start + n];
      }
    }
  }
}

/** The streaming form of `crossSynthesize`, for two sounds at one rate. `format` is the carrier's. */
export function createCrossSynthesizer(
  format: SignalFormat,
  options?: CrossOptions,
): CrossSynthesizer {
  checkSignalFormat(format);
  return new Synthesizer(format, crossSettings(options));
}
