// Cross-synthesis as a processor: the carrier goes through its stages, and is mixed with itself.
import {
  allocateChannels,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { type Contour, staysAt, valueAt } from '../../src/control/contour.js';
import { Ramp } from '../../src/control/ramp.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import { Fifo } from '../../src/dsp/streaming/fifo.js';
import { guarded } from '../../src/dsp/streaming/guard.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { RelayOffer } from '../../src/dsp/streaming/relay.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { SpecenvError } from '../../src/errors.js';
import { checkControls } from '../../src/options.js';
import { CHUNK, type Stage } from '../stage.js';
import { BankStage } from './bank/bank-stage.js';
import { ConsonantWatch } from './consonant-watch.js';
import { Controls } from './controls.js';
import { LoudnessStage } from './model/loudness-stage.js';
import { ModelStage } from './model/model-stage.js';
import {
  type CrossControls,
  type CrossOptions,
  type CrossSettings,
  crossChanges,
  crossSettings,
  modelOption,
} from './options.js';
import type { ModulatorSource, Parts } from './parts.js';
import { CarrierStage } from './stages/carrier-stage.js';
import { GateStage } from './stages/gate-stage.js';
import { RumbleFilter } from './stages/rumble-filter.js';

/** A running cross-synthesis. Its input is the modulator, in mono, and then the carrier's channels. */
export interface CrossSynthesizer extends Processor {
  /**
   * Changes `flatten`, `depth`, `formant`, `warp`, `mix`, `noiseDb` or `gateDb`, without a click.
   * A new value takes the place of a contour, and outlasts `reset`.
   */
  set(controls: CrossControls): void;
}

function shapingStages(format: SignalFormat, parts: Parts): Stage[] {
  if (!modelOption(parts.settings)) return [new BankStage(format, parts)];
  const filters = new ModelStage(format, parts);
  return [filters, new LoudnessStage(format, parts, filters.latency)];
}

function warnOfUnused({ regularization, method, onWarning }: CrossSettings): void {
  if (regularization === undefined || method === 'discrete-cepstrum') return;
  if (typeof method === 'object') return;
  onWarning({
    code: 'dropped',
    message: '`regularization` is not used: only `method` discrete-cepstrum has it',
  });
}

export class Synthesizer implements CrossSynthesizer {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly sampleRate: number;
  private readonly parts: Parts;
  private readonly rumble: RumbleFilter;
  private readonly stages: Stage[];
  private readonly modulator = new Float64Array(CHUNK);
  private readonly carrier: Float64Array[];
  private readonly dry: Fifo[];
  private readonly mix: Ramp;
  private wantedMix: number | Contour;
  private readonly tail: Tail;
  private position = 0;
  private ended = false;

  constructor(
    format: SignalFormat,
    settings: CrossSettings,
    source: ModulatorSource,
    offer?: RelayOffer,
  ) {
    const { sampleRate, channelCount } = format;
    const controls = new Controls(settings, sampleRate);
    this.parts = { settings, controls, source, watch: new ConsonantWatch(), offer };
    const shaping = shapingStages(format, this.parts);
    this.sampleRate = sampleRate;
    this.outputChannels = channelCount;
    this.inputChannels = channelCount + 1;
    this.latency = shaping.reduce((sum, stage) => sum + stage.latency, 0);
    this.rumble = new RumbleFilter(sampleRate);
    this.stages = [
      new CarrierStage(format, controls),
      ...shaping,
      new GateStage(format, this.parts, this.latency),
    ];
    const { relay } = shaping[0];
    if (relay) this.stages = relay.leads ? this.stages.slice(0, 2) : this.stages.slice(1);
    this.carrier = allocateChannels(channelCount, CHUNK);
    this.dry = this.carrier.map(() => new Fifo(this.latency, CHUNK));
    this.mix = new Ramp(sampleRate, 1);
    this.wantedMix = settings.mix;
    if (typeof settings.mix === 'number') this.set({ mix: settings.mix });
    this.tail = new Tail(this, this.latency);
    warnOfUnused(settings);
  }

  set(controls: CrossControls): void {
    checkControls(crossChanges, controls);
    this.parts.controls.set(controls);
    if (controls.mix === undefined) return;
    if (typeof this.wantedMix !== 'number') {
      this.mix.set(valueAt(this.wantedMix, (this.position - this.latency) / this.sampleRate));
      this.mix.finish();
    }
    this.wantedMix = controls.mix;
    this.mix.set(controls.mix);
    if (this.position === 0) this.mix.finish();
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { modulator, carrier, dry, stages } = this;
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      copy(input[0], at, modulator, 0, count);
      // After the end, the step down from an offset is not filtered, and so makes no click.
      if (!this.ended && !this.parts.source.stored) this.rumble.run(modulator, count);
      for (let c = 0; c < carrier.length; c++) {
        copy(input[c + 1], at, carrier[c], 0, count);
        dry[c].push(carrier[c], 0, count);
      }
      for (let i = 0; i < stages.length; i++) stages[i].run(modulator, carrier, count);
      if (this.wantedMix !== 1 || this.mix.moving) this.mixIn(count);
      for (let c = 0; c < carrier.length; c++) {
        dry[c].drop(count);
        copy(carrier[c], 0, output[c], at, count);
      }
      this.position += count;
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    const { watch, settings } = this.parts;
    if (!this.ended && !staysAt(this.wantedMix, 0)) watch.report(settings.onWarning);
    this.ended = true;
    return this.tail.flush(output);
  }

  reset(): void {
    const { stages, dry, tail, rumble, parts } = this;
    for (const part of [...stages, ...dry, tail, rumble, parts.watch]) part.reset();
    this.mix.finish();
    this.position = 0;
    this.ended = false;
  }

  private mixIn(count: number): void {
    const { carrier, dry, wantedMix, sampleRate } = this;
    const start = this.position - this.latency;
    for (let n = 0; n < count; n++) {
      const mix =
        typeof wantedMix === 'number'
          ? this.mix.next()
          : valueAt(wantedMix, (start + n) / sampleRate);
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
  const { sampleRate } = format;
  const settings = crossSettings(options);
  if ((settings.rate ?? sampleRate) !== sampleRate) {
    throw new SpecenvError(
      'bad-option',
      `a running synthesizer keeps the ${sampleRate} Hz of its input, so \`rate\` cannot be ${settings.rate}: resample the two sounds first`,
    );
  }
  if ((settings.channel ?? 1) > 1) {
    settings.onWarning({
      code: 'dropped',
      message:
        "`channel` is not used: a running synthesizer's modulator is its first input, so pass that channel there",
    });
  }
  return guarded(new Synthesizer(format, settings, { sampleRate }), sampleRate);
}
