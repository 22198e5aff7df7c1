// The vocoder's work for each frame: move the controls, analyse the channels, run the excitation.
// Frames fade into each other, so controls that glide from frame to frame make no zipper noise.

import { highestOf } from '../../src/control/contour.js';
import { Ramp } from '../../src/control/ramp.js';
import { createWindow } from '../../src/dsp/short-time/window.js';
import {
  type Excitation,
  passThrough,
  type VoiceFrame,
} from '../../synthesis/excitation/excitation.js';
import { MixedExcitation, type Mixture } from '../../synthesis/excitation/mixed.js';
import { ResidualExcitation } from '../../synthesis/excitation/residual/residual.js';
import { VocoderChannel } from './channel.js';
import { MOST_NOTES, type VocoderSettings } from './options.js';
import type { VocoderPlan } from './plan.js';

function createExcitation(plan: VocoderPlan, { excitation, stretch }: VocoderSettings): Excitation {
  const { sampleRate, size, hop, longestPeriod } = plan;
  const mixed = (mixture: Mixture): Excitation =>
    new MixedExcitation(mixture, sampleRate, size, hop, MOST_NOTES);
  if (excitation !== 'residual' && excitation !== 'spectral') return mixed(excitation);
  const hiss = stretch === 1 ? undefined : mixed('hiss');
  return new ResidualExcitation(size, longestPeriod, highestOf(stretch), hiss);
}

export class VocoderFrames {
  readonly latency: number;
  readonly channels: VocoderChannel[];
  private readonly excitation: Excitation;
  private readonly frame: VoiceFrame;
  private readonly piece: Float64Array;
  private readonly pitch: Ramp;
  private readonly formant: Ramp;
  private readonly mix: Ramp;

  /** A frame is rendered when `ahead` input samples from its centre on are in. */
  constructor(
    private readonly plan: VocoderPlan,
    private readonly settings: VocoderSettings,
    channelCount: number,
    ahead: number,
  ) {
    const { sampleRate, hop } = plan;
    this.excitation = createExcitation(plan, settings);
    // Until then, the output is final only up to the last frame's centre, less the lead.
    this.latency =
      Math.ceil((ahead + 1) * highestOf(settings.stretch)) + hop + this.excitation.lead;
    this.channels = Array.from(
      { length: channelCount },
      () => new VocoderChannel(plan, settings, ahead, this.latency),
    );
    this.piece = new Float64Array(2 * hop);
    this.frame = {
      inputTime: 0,
      middle: plan.reach,
      time: 0,
      hop,
      fade: createWindow('hann', 2 * hop),
      pitch: 0,
      nextPitch: 0,
      pitchRatio: 1,
      inStep: true,
      chord: new Float64Array(MOST_NOTES),
      reshaped: false,
      gain: 1,
      channels: this.channels,
    };
    const frameRate = sampleRate / hop;
    this.pitch = new Ramp(frameRate);
    this.formant = new Ramp(frameRate);
    this.mix = new Ramp(frameRate);
    this.set(settings, false);
  }

  set({ pitch, formant, mix, f0 }: VocoderSettings, gliding: boolean): void {
    this.pitch.set(highestOf(pitch));
    this.formant.set(highestOf(formant));
    this.mix.set(highestOf(mix));
    const chord = this.frame.chord.fill(0);
    for (let i = 0; f0 && i < f0.length; i++) chord[i] = f0[i] / this.plan.sampleRate;
    if (!gliding) this.finishGlides();
  }

  /** Pitches are in cycles a sample, and 0 where the voice has none. */
  render(pitch: number, nextPitch: number): void {
    const { frame, channels } = this;
    const { excitation, stretch, bands } = this.settings;
    const formantRatio = 2 ** (this.formant.next() / 12);
    const { index } = channels[0].framer;
    frame.inputTime = Math.round(index * this.plan.inputHop);
    frame.time = index * frame.hop;
    frame.pitch = pitch;
    frame.nextPitch = nextPitch;
    frame.pitchRatio = 2 ** (this.pitch.next() / 12);
    frame.inStep = frame.pitchRatio === 1 && stretch === 1;
    frame.reshaped = formantRatio !== 1 || bands !== undefined;
    frame.gain = this.mix.next();
    const untouched = excitation === 'residual' && !frame.reshaped && frame.inStep;
    if (!untouched) for (const channel of channels) channel.analyse(pitch, formantRatio);
    this.excitation.render(frame);
    if (frame.gain !== 1) passThrough(frame, 1 - frame.gain, this.piece);
    for (const channel of channels) channel.framer.advance();
  }

  reset(): void {
    this.finishGlides();
    this.excitation.reset();
    for (const channel of this.channels) channel.reset();
  }

  private finishGlides(): void {
    this.pitch.finish();
    this.formant.finish();
    this.mix.finish();
  }
}
