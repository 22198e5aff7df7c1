// What all effects share: y = (1 − mix)·dry + mix·wet, the tail, and changes while running.
// A mono input is the dry signal of every output channel. Other channels that an effect adds are wet.
import { allocateChannels, type Samples, type SignalFormat } from '../../src/audio.js';
import { isContour } from '../../src/control/contour.js';
import { Control } from '../../src/control/control.js';
import { rampLength } from '../../src/control/ramp.js';
import { copy } from '../../src/dsp/streaming/copy.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { SpecenvError } from '../../src/errors.js';
import { type Given, parseOptions, type Settings } from '../../src/options.js';
import { DelayLine } from './delay-line.js';
import { CHUNK, type CommonOptions, type Design, MAX_TAIL_SECONDS, type Unit } from './design.js';

type Values = Settings<CommonOptions>;

function blend(
  dry: Float64Array,
  wet: Float64Array,
  mixes: Float64Array,
  y: Samples,
  at: number,
  count: number,
): void {
  for (let n = 0; n < count; n++) y[at + n] = (1 - mixes[n]) * dry[n] + mixes[n] * wet[n];
}

export class RunningEffect implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  private readonly unit: Unit<Values>;
  private readonly dry: Float64Array[];
  private readonly wet: Float64Array[];
  private readonly dryDelays: DelayLine[];
  private readonly mix: Control;
  private readonly mixes = new Float64Array(CHUNK);
  private settings: Values;
  private tail = 0;
  private position = 0;
  private flushed = 0;
  private started = false;

  constructor(
    private readonly design: Design<CommonOptions>,
    private readonly format: SignalFormat,
    settings: Values,
  ) {
    design.check?.(settings, format);
    this.settings = settings;
    this.unit = design.create(settings, format);
    this.inputChannels = format.channelCount;
    this.outputChannels = this.unit.outputChannels ?? format.channelCount;
    this.latency = this.unit.latency ?? 0;
    this.dry = this.unit.buffers?.dry ?? allocateChannels(this.outputChannels, CHUNK);
    this.wet = this.unit.buffers?.wet ?? allocateChannels(this.outputChannels, CHUNK);
    this.dryDelays = this.latency ? this.dry.map(() => new DelayLine(this.latency)) : [];
    this.mix = new Control(settings.mix, format.sampleRate);
    this.apply();
    const seconds = this.tail / format.sampleRate;
    if (seconds <= MAX_TAIL_SECONDS) return;
    throw new SpecenvError(
      'limit',
      `the effect would ring for ${Math.ceil(seconds)} s, past the limit of ${MAX_TAIL_SECONDS} s: use less feedback, or cut it short with \`tailSeconds\``,
    );
  }

  set(changes: Given<CommonOptions>): void {
    const { design } = this;
    const parsed = parseOptions(design.options, changes);
    const settings = { ...this.settings };
    const fixed = [...(design.fixed ?? []), ...(design.alsoFixed?.(settings) ?? [])];
    for (const [name, value] of Object.entries(changes ?? {})) {
      if (value === undefined || value === settings[name]) continue;
      if (isContour(value))
        throw new SpecenvError(
          'bad-option',
          `\`${name}\` takes a contour only when the effect is made`,
        );
      if (fixed.includes(name)) {
        throw new SpecenvError('bad-option', `\`${name}\` cannot change once the effect is made`);
      }
      settings[name] = parsed[name];
    }
    design.check?.(settings, this.format);
    this.settings = settings;
    this.apply();
  }

  private apply(): void {
    const { mix, tailSeconds } = this.settings;
    const { sampleRate } = this.format;
    // A fade may have to wait for the one before it.
    const moving = this.started ? 2 * rampLength(sampleRate) : 0;
    const ring = Math.ceil(this.unit.set(this.settings)) + moving;
    this.tail = tailSeconds === undefined ? ring : Math.round(tailSeconds * sampleRate);
    if (!isContour(mix)) this.mix.set(mix);
    if (!this.started) this.reset();
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    this.started ||= length > 0;
    this.run(input, output, length);
    return length;
  }

  flush(output: readonly Samples[]): number {
    const left = this.latency + (this.started ? this.tail : 0) - this.flushed;
    const count = Math.max(0, Math.min(output[0].length, left));
    this.run(undefined, output, count);
    this.flushed += count;
    return count;
  }

  private run(
    input: readonly Samples[] | undefined,
    output: readonly Samples[],
    length: number,
  ): void {
    const { dry, wet, mixes } = this;
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      for (let c = 0; c < dry.length; c++) {
        const source = input?.[this.inputChannels === 1 ? 0 : c];
        if (source) copy(source, at, dry[c], 0, count);
        else dry[c].fill(0, 0, count);
      }
      this.unit.process(dry, wet, count);
      this.moveMix(count);
      for (let c = 0; c < dry.length; c++) {
        if (this.latency) this.delay(this.dryDelays[c], dry[c], count);
        blend(dry[c], wet[c], mixes, output[c], at, count);
      }
    }
  }

  private moveMix(count: number): void {
    const { mix, mixes, format } = this;
    const start = this.position - this.latency;
    this.position += count;
    if (!mix.moving) mixes.fill(mix.next(0), 0, count);
    else for (let n = 0; n < count; n++) mixes[n] = mix.next((start + n) / format.sampleRate);
  }

  private delay(line: DelayLine, samples: Float64Array, length: number): void {
    for (let n = 0; n < length; n++) {
      line.write(samples[n]);
      samples[n] = line.read(this.latency + 1);
    }
  }

  reset(): void {
    this.unit.reset();
    this.mix.finish();
    for (const line of this.dryDelays) line.clear();
    this.flushed = this.position = 0;
    this.started = false;
  }
}
