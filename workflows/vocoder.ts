// The vocoder. One pitch track, from the mix of the channels, sets each frame's window and drives
// one excitation. Each channel has its own envelope, so a voice keeps its place between them.
import { PitchTracker } from '../analysis/pitch/tracker.js';
import {
  type Audio,
  checkAudio,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../src/audio.js';
import { drive } from '../src/dsp/driver.js';
import type { Processor } from '../src/dsp/processor.js';
import { HIGHEST_PITCH } from '../synthesis/excitation/source.js';
import type { VocoderChannel } from './vocoder-channel.js';
import { VocoderFrames } from './vocoder-frames.js';
import {
  changedSettings,
  type VocoderControls,
  type VocoderOptions,
  type VocoderSettings,
  vocoderSettings,
} from './vocoder-options.js';
import { planVocoder, type VocoderPlan } from './vocoder-plan.js';

/** A running vocoder. */
export interface Vocoder extends Processor {
  /** Changes some of `pitch`, `formant`, `f0` and `mix`, without a click. They outlast `reset`. */
  set(controls: VocoderControls): void;
}

class StreamingVocoder implements Vocoder {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio?: number;
  private readonly plan: VocoderPlan;
  private readonly tracker: PitchTracker;
  private readonly frames: VocoderFrames;
  private readonly channels: VocoderChannel[];
  private readonly mono: Float64Array;
  /** The pitches that have been tracked and not yet used, by frame number, in a ring. */
  private readonly pitches: Float64Array;
  private tracked = 0;
  /** Input samples from the caller, those and the zeros that flush adds, and output samples. */
  private taken = 0;
  private fed = 0;
  private given = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private settings: VocoderSettings,
  ) {
    const { stretch, minHz, maxHz, lookAheadMs } = settings;
    this.inputChannels = channelCount;
    this.outputChannels = channelCount;
    if (stretch !== 1) this.ratio = stretch;
    this.plan = planVocoder(sampleRate, settings);
    const { hop, reach } = this.plan;
    this.tracker = new PitchTracker(sampleRate, { minHz, maxHz, hop, lookAheadMs }, (frame) =>
      this.keepPitch(frame.frequencyHz / sampleRate),
    );
    // A frame waits for the next frame's pitch, towards which its pulses glide.
    const ahead = Math.max(reach, this.tracker.latency + hop);
    this.frames = new VocoderFrames(this.plan, settings, channelCount, ahead);
    this.latency = this.frames.latency;
    this.channels = this.frames.channels;
    this.mono = new Float64Array(hop);
    this.pitches = new Float64Array(Math.ceil((ahead - this.tracker.latency) / hop) + 2);
  }

  set(controls: VocoderControls): void {
    this.settings = changedSettings(this.settings, controls, this.plan.sampleRate);
    this.frames.set(this.settings, this.fed > 0);
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    let written = 0;
    for (let done = 0; done < length; ) {
      done += this.feed(input, done, length - done);
      written += this.give(output, written, Infinity);
    }
    this.taken += length;
    return written;
  }

  flush(output: readonly Samples[]): number {
    const total = this.latency + Math.round(this.taken * this.settings.stretch);
    const count = Math.min(output[0].length, total - this.given);
    let written = this.give(output, 0, count);
    while (written < count) {
      this.feed(undefined, 0, Infinity);
      written += this.give(output, written, count - written);
    }
    return written;
  }

  reset(): void {
    this.tracked = 0;
    this.taken = 0;
    this.fed = 0;
    this.given = 0;
    this.tracker.reset();
    this.frames.reset();
  }

  private keepPitch(pitch: number): void {
    const { pitches } = this;
    const held = Math.min(HIGHEST_PITCH, Math.max(1 / this.plan.longestPeriod, pitch));
    pitches[this.tracked++ % pitches.length] = pitch > 0 ? held : 0;
  }

  /** Takes input, or zeros, as far as the end of a frame at most, and returns how much. */
  private feed(input: readonly Samples[] | undefined, from: number, available: number): number {
    const { channels, mono, pitches } = this;
    const { framer } = channels[0];
    const count = Math.min(available, framer.needed, mono.length);
    mono.fill(0, 0, count);
    for (let c = 0; c < channels.length; c++) {
      const samples = input?.[c];
      channels[c].framer.push(samples, from, count);
      if (samples) for (let n = 0; n < count; n++) mono[n] += samples[from + n];
    }
    this.tracker.push(mono, 0, count);
    this.fed += count;
    if (framer.needed === 0) {
      const { index } = framer;
      this.frames.render(pitches[index % pitches.length], pitches[(index + 1) % pitches.length]);
    }
    return count;
  }

  /** Writes the output that the input so far has earned, up to `most` samples. */
  private give(output: readonly Samples[], to: number, most: number): number {
    const { channels } = this;
    const count = Math.min(most, Math.floor(this.fed * this.settings.stretch) - this.given);
    for (let c = 0; c < channels.length; c++) channels[c].output.take(output[c], to, count);
    this.given += count;
    return count;
  }
}

/** The streaming form of `vocode`. For live sound, set `lookAheadMs` to 0 and raise `minHz`. */
export function createVocoder(format: SignalFormat, options: VocoderOptions = {}): Vocoder {
  checkSignalFormat(format);
  return new StreamingVocoder(format, vocoderSettings(options, format.sampleRate));
}

/** Resynthesises one voice with another excitation, pitch, formant scale or duration. */
export function vocode(audio: Audio, options: VocoderOptions = {}): Audio<Float64Array> {
  return drive(createVocoder(checkAudio(audio), options), audio);
}
