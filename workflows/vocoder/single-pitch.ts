// The vocoder for one voice. One pitch track, from the mix of the channels, sets each frame's window
// and drives one excitation. Each channel has its own envelope, so a voice keeps its place between them.
import { CHUNK, VoiceInput } from '../../analysis/voice/voice-input.js';
import { VoicePitch } from '../../analysis/voice/voice-pitch.js';
import type { Samples, SignalFormat } from '../../src/audio.js';
import { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import { addFaded } from '../../src/kernels/voice/grains.js';
import { warnOfNoPitch } from '../../synthesis/voice/options.js';
import { Timeline } from '../../synthesis/voice/timeline.js';
import { MadeVoice } from './made-voice.js';
import { changeSettings, type VocoderControls, type VocoderSettings } from './options.js';
import { OwnVoice } from './own-voice.js';
import { createArrays, planVocoder, type VocoderArrays, type VocoderPlan } from './plan.js';

export class SinglePitchVocoder implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio?: number;
  /** On a second thread it only finds the pitch, and its output is silent. */
  readonly leads: boolean;
  private readonly plan: VocoderPlan;
  private readonly arrays: VocoderArrays;
  private readonly input: VoiceInput;
  private readonly timeline: Timeline;
  private readonly voice: OwnVoice | MadeVoice;
  private readonly outputs: OverlapAdd[];
  private readonly tail: Tail;
  private given = 0;
  private warned = false;

  constructor(
    format: SignalFormat,
    private readonly settings: VocoderSettings,
  ) {
    const { sampleRate, channelCount } = format;
    const { excitation, bands } = settings;
    const residual = excitation === 'residual' || excitation === 'spectral';
    const timeline = new Timeline(settings, sampleRate);
    const pitch = new VoicePitch(sampleRate, settings, CHUNK, !residual);
    this.inputChannels = this.outputChannels = channelCount;
    if (timeline.stretched) this.ratio = timeline.mostStretch;
    this.leads = pitch.relay?.leads === true;
    this.timeline = timeline;
    this.plan = planVocoder(sampleRate, residual, pitch, timeline);
    this.latency = this.plan.latency;
    this.arrays = createArrays(format, this.plan, pitch.longestPeriod, timeline);
    this.input = new VoiceInput(format, settings.channel, pitch, this.arrays);
    this.outputs = this.arrays.rings.map((ring) => new OverlapAdd(ring, -this.latency));
    this.voice = residual
      ? new OwnVoice(this.input, timeline, this.arrays, bands)
      : new MadeVoice(this.input, timeline, this.outputs, excitation, bands);
    // The input's length in output samples may round up.
    this.tail = new Tail(this, this.latency + (timeline.stretched ? 1 : 0));
  }

  outputLength(inputLength: number): number {
    return this.timeline.outputLength(inputLength);
  }

  set(controls: VocoderControls): void {
    changeSettings(this.settings, controls, this.input.sampleRate);
    this.timeline.set(controls, this.input.mix.end > 0);
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { timeline, outputs } = this;
    const { reach, pitchAhead } = this.plan;
    let written = 0;
    for (let done = 0; done < length; done += CHUNK) {
      this.input.push(input, done, Math.min(CHUNK, length - done));
      const taken = this.input.mix.end;
      while (
        !this.leads &&
        timeline.position + reach <= taken &&
        timeline.nextPosition + pitchAhead <= taken
      ) {
        this.render();
      }
      const due = Math.floor(timeline.map.outputTime(taken)) - this.given;
      for (let c = 0; c < outputs.length; c++) outputs[c].take(output[c], written, due);
      this.given += due;
      written += due;
    }
    return written;
  }

  flush(output: readonly Samples[]): number {
    const { settings, input } = this;
    const count = this.tail.flush(output);
    // Only by the end of the tail has every frame been heard.
    if (count === output[0].length || this.warned || this.leads) return count;
    this.warned = true;
    input.mixdown.report(settings.onWarning);
    this.timeline.report();
    const reason = `the sound has no pitch from ${settings.minHz} to ${settings.maxHz} Hz; \`excitation\` spectral needs none`;
    if (input.pitch.pitchless) warnOfNoPitch(settings, reason);
    return count;
  }

  reset(): void {
    this.given = 0;
    this.warned = false;
    this.input.reset();
    this.timeline.reset();
    this.voice.reset();
    for (const output of this.outputs) output.reset();
    this.tail.reset();
  }

  private render(): void {
    const { time, position, hop, gain } = this.voice.next();
    const { sets, plain, rings } = this.arrays;
    for (let c = 0; gain !== 1 && c < rings.length; c++) {
      const history = this.input.channels[c];
      const from = history.indexOf(position - hop);
      addFaded(sets[0], history.samples, from, plain, rings[c], time - hop, 1 - gain);
    }
  }
}
