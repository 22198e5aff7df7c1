// The vocoder for any sound: the spectral source, with the envelope taken out and put back.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { highestOf, lowestOf, staysAt } from '../../../src/control/contour.js';
import { Control } from '../../../src/control/control.js';
import { TimeMap } from '../../../src/control/time-map.js';
import type { Processor } from '../../../src/dsp/streaming/processor.js';
import { Tail } from '../../../src/dsp/streaming/tail.js';
import { formantRatio } from '../../../src/envelope/formant-shift.js';
import { planSpectral } from '../../../synthesis/excitation/spectral/plan.js';
import {
  MOST_PUSHED,
  SpectralSource,
  spectralLatency,
} from '../../../synthesis/excitation/spectral/source.js';
import { changeSettings, type VocoderControls, type VocoderSettings } from '../options.js';
import { FormantKeeper } from './formants.js';

/** The latency allows for `set` to go this low, in semitones, whatever the pitch starts at. */
const LOWEST_LIVE_PITCH = -12;
/** The changes that glide in 20 ms. */
const SEMITONE_SPAN = 6;
/** Less than this share of the power is left only when most of the sound has gone past the top. */
const LEAST_KEPT = 0.25;

/** The least latency that the settings allow. */
export function shifterLatency(format: SignalFormat, { pitch, stretch }: VocoderSettings): number {
  const lowest = 2 ** (Math.min(LOWEST_LIVE_PITCH, lowestOf(pitch)) / 12);
  return spectralLatency(planSpectral(format.sampleRate, format.channelCount), stretch, lowest);
}

export class SpectralShifter implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly sampleRate: number;
  readonly ratio?: number;
  readonly source: SpectralSource;
  private readonly keeper: FormantKeeper;
  private readonly map: TimeMap;
  private readonly controls: Record<'pitch' | 'formant' | 'formantFollow' | 'mix', Control>;
  private readonly tail: Tail;
  /** Whether `mix` has ever been other than 1. */
  private mixes: boolean;
  private pitchRatio = 1;
  private formantRatio = 1;
  private taken = 0;

  constructor(
    format: SignalFormat,
    private readonly settings: VocoderSettings,
    readonly latency = shifterLatency(format, settings),
  ) {
    const { sampleRate, channelCount } = format;
    const { pitch, formant, formantFollow, stretch, mix } = settings;
    const plan = planSpectral(sampleRate, channelCount);
    const frameRate = sampleRate / plan.hop;
    this.inputChannels = this.outputChannels = channelCount;
    this.sampleRate = sampleRate;
    if (!staysAt(stretch, 1)) this.ratio = highestOf(stretch);
    this.map = new TimeMap(stretch);
    this.mixes = !staysAt(mix, 1);
    this.controls = {
      pitch: new Control(pitch, frameRate, SEMITONE_SPAN),
      formant: new Control(formant, frameRate, SEMITONE_SPAN),
      formantFollow: new Control(formantFollow, frameRate),
      mix: new Control(mix, sampleRate, 1),
    };
    this.source = new SpectralSource(plan, stretch, latency, {
      pitchRatio: (time) => this.steer(time),
      shape: () => this.keeper.shape(this.pitchRatio, this.formantRatio),
    });
    this.keeper = new FormantKeeper(plan, this.source.run, this.source.arrays);
    if (!settings.automatic) this.source.prepare();
    // The input's length in output samples may round up.
    this.tail = new Tail(this, latency + (this.ratio ? 1 : 0));
  }

  outputLength(inputLength: number): number {
    return Math.round(this.exactLength(inputLength));
  }

  set(controls: VocoderControls): void {
    changeSettings(this.settings, controls, this.sampleRate);
    this.follow(controls);
  }

  /** `set`, for controls that have been checked. */
  follow({ pitch, formant, formantFollow, mix }: VocoderControls): void {
    const { controls } = this;
    if (pitch !== undefined) controls.pitch.set(pitch);
    if (formant !== undefined) controls.formant.set(formant);
    if (formantFollow !== undefined) controls.formantFollow.set(formantFollow);
    if (mix !== undefined) controls.mix.set(mix);
    this.mixes ||= mix !== undefined && mix !== 1;
    if (this.taken === 0) this.finishGlides();
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    let written = 0;
    for (let done = 0; done < length; done += MOST_PUSHED) {
      this.push(input, done, Math.min(MOST_PUSHED, length - done));
      const due = Math.floor(this.exactLength(this.taken)) - this.latency - this.source.position;
      this.read(output, written, due);
      written += due;
    }
    return written;
  }

  /** The first half of `process`, for up to `MOST_PUSHED` samples. */
  push(input: readonly Samples[], from: number, count: number): void {
    this.source.push(input, from, count);
    this.taken += count;
  }

  /** The second half. */
  read(output: readonly Samples[], to: number, count: number): void {
    const { source } = this;
    const { position } = source;
    source.read(output, to, count);
    if (!this.mixes) return;
    for (let n = 0; n < count; n++) {
      const mix = this.controls.mix.next((position + n) / this.sampleRate);
      for (let c = 0; c < this.outputChannels; c++) {
        output[c][to + n] = mix * output[c][to + n] + (1 - mix) * source.inputAt(c, position + n);
      }
    }
  }

  /** In place of `read`, while the output is not wanted. */
  skip(count: number): void {
    this.source.skip(count);
    this.finishGlides();
  }

  flush(output: readonly Samples[]): number {
    const count = this.tail.flush(output);
    if (count < output[0].length) this.report();
    return count;
  }

  /** Warns, once, if most of the sound so far was lost. */
  report(): void {
    const { keeper } = this;
    if (keeper.powerOut < LEAST_KEPT * keeper.powerIn) {
      const message = `most of the sound was moved above ${this.sampleRate / 2} Hz, half the sample rate, and is lost; convert it to a higher rate first`;
      this.settings.onWarning({ code: 'dropped', message });
    }
    keeper.powerIn = keeper.powerOut = 0;
  }

  reset(): void {
    this.taken = this.keeper.powerIn = this.keeper.powerOut = 0;
    this.finishGlides();
    this.source.reset();
    this.tail.reset();
  }

  private exactLength(inputLength: number): number {
    const { stretch } = this.settings;
    if (typeof stretch === 'number') return inputLength * stretch;
    if (!this.ratio) return inputLength;
    return this.map.outputTime(inputLength / this.sampleRate) * this.sampleRate;
  }

  private steer(time: number): number {
    const { pitch, formant, formantFollow } = this.controls;
    const semitones = pitch.next(time);
    this.pitchRatio = formantRatio(semitones);
    this.formantRatio = formantRatio(formant.next(time) + formantFollow.next(time) * semitones);
    return this.pitchRatio;
  }

  private finishGlides(): void {
    const { pitch, formant, formantFollow, mix } = this.controls;
    pitch.finish();
    formant.finish();
    formantFollow.finish();
    mix.finish();
  }
}
