// The vocoder for one voice. One pitch track, from the mix of the channels, sets each frame's window
// and drives one excitation. Each channel has its own envelope, so a voice keeps its place between them.
import type { Samples, SignalFormat } from '../../src/audio.js';
import { highestOf } from '../../src/control/contour.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import type { VocoderChannel } from './channel.js';
import { VocoderFrames } from './frames.js';
import { changeSettings, type VocoderControls, type VocoderSettings } from './options.js';
import { VocoderPitch } from '../../analysis/voice/voice-pitch.js';
import { planVocoder, type VocoderPlan } from './plan.js';

export class SinglePitchVocoder implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio?: number;
  /** While set, it may give silence to save work. It is right again within 0.1 s of being cleared. */
  resting = false;
  private readonly plan: VocoderPlan;
  private readonly pitch: VocoderPitch;
  private readonly frames: VocoderFrames;
  private readonly channels: VocoderChannel[];
  private readonly mixdown: Mixdown;
  private readonly tail: Tail;
  private taken = 0;
  private given = 0;
  private warned = false;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly settings: VocoderSettings,
  ) {
    const stretch = highestOf(settings.stretch);
    this.inputChannels = channelCount;
    this.outputChannels = channelCount;
    if (stretch !== 1) this.ratio = stretch;
    this.plan = planVocoder(sampleRate, settings);
    const { inputHop, reach } = this.plan;
    this.mixdown = new Mixdown(channelCount, settings.channel, Math.ceil(inputHop));
    this.pitch = new VocoderPitch(this.plan, settings);
    // A frame waits for the next frame's pitch, towards which its pulses glide.
    const ahead = Math.max(reach, this.pitch.latency + Math.ceil(inputHop));
    this.frames = new VocoderFrames(this.plan, settings, channelCount, ahead);
    this.latency = this.frames.latency;
    this.channels = this.frames.channels;
    // The input's length in output samples may round up.
    this.tail = new Tail(this, this.latency + (stretch === 1 ? 0 : 1));
  }

  set(controls: VocoderControls): void {
    changeSettings(this.settings, controls, this.plan.sampleRate);
    this.frames.set(this.settings, this.taken > 0);
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { channels, mixdown, pitch } = this;
    const { framer } = channels[0];
    let written = 0;
    for (let done = 0; done < length; ) {
      const count = Math.min(length - done, framer.needed, mixdown.capacity);
      for (let c = 0; c < channels.length; c++) channels[c].framer.push(input[c], done, count);
      pitch.push(mixdown.mix(input, done, count), count);
      if (framer.needed === 0)
        this.frames.render(pitch.at(framer.index), pitch.at(framer.index + 1));
      done += count;
      this.taken += count;
      const due = Math.floor(this.taken * (this.ratio ?? 1)) - this.given;
      for (let c = 0; c < channels.length; c++) channels[c].output.take(output[c], written, due);
      this.given += due;
      written += due;
    }
    return written;
  }

  flush(output: readonly Samples[]): number {
    const { pitch, f0, minHz, maxHz, onWarning } = this.settings;
    this.mixdown.report(onWarning);
    const count = this.tail.flush(output);
    // Only by the end of the tail has every frame been heard.
    if (count < output[0].length && !this.warned && pitch !== 0 && !f0 && this.pitch.pitchless) {
      this.warned = true;
      const message = `\`pitch\` had nothing to move: the sound has no pitch from ${minHz} to ${maxHz} Hz`;
      onWarning({ code: 'inexact', message });
    }
    return count;
  }

  reset(): void {
    this.taken = 0;
    this.given = 0;
    this.warned = false;
    this.mixdown.reset();
    this.pitch.reset();
    this.frames.reset();
    this.tail.reset();
  }
}
