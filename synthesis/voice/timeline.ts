// The frames of a voice that is being sounded, and what the controls ask of each. Frame m is centred
// on output sample m·hop, so a stretch only takes its frames from other places in the input. Frames
// fade into each other, so controls that move from frame to frame make no zipper noise.
import { highestOf, isContour, lowestOf, staysAt } from '../../src/control/contour.js';
import { Control } from '../../src/control/control.js';
import { TimeMap } from '../../src/control/time-map.js';
import { formantRatio } from '../../src/envelope/formant-shift.js';
import { FRAME_SECONDS, HIGHEST_PITCH } from '../../src/voice.js';
import { createNotes, type VoiceFrame } from '../excitation/excitation.js';
import type { VoiceControls, VoiceSettings } from './options.js';
import { Tuning } from './tuning.js';

/** A shortened sound gets closer frames, so that none of it is passed over, down to half the step. */
const LEAST_HOP_SHARE = 0.5;
/** The change, of `pitch` or `formant`, that a live control makes in 20 ms. */
const SEMITONES_SPAN = 6;

/** The speaker's pitch in cycles a sample, or 0, asked for at rising input samples. */
export interface SpokenPitch {
  pitchAt(position: number): number;
  /** The input sample at which the latest voiced stretch began, where that is known. */
  readonly onset?: number;
}

export class Timeline {
  readonly frame: VoiceFrame;
  /** In samples. */
  readonly map: TimeMap;
  readonly stretched: boolean;
  readonly mostStretch: number;
  /** The most input samples from one frame to the next. */
  readonly longestStep: number;
  /** The input samples at the centres of the next frame and of the one after it. */
  position = 0;
  nextPosition = 0;
  private readonly tuning: Tuning;
  private readonly controls: Record<'pitch' | 'formant' | 'formantFollow' | 'mix', Control>;
  private index = 0;
  /** `pitch`, at the next frame. */
  private semitones = 0;

  constructor(
    private readonly settings: VoiceSettings,
    private readonly sampleRate: number,
  ) {
    const { stretch } = settings;
    const share = Math.max(LEAST_HOP_SHARE, Math.min(1, lowestOf(stretch)));
    const hop = Math.round(FRAME_SECONDS * sampleRate * share);
    const frameRate = sampleRate / hop;
    this.map = new TimeMap(
      isContour(stretch)
        ? stretch.map(({ time, value }) => ({ time: time * sampleRate, value }))
        : stretch,
    );
    this.stretched = !staysAt(stretch, 1);
    this.mostStretch = highestOf(stretch);
    this.longestStep = Math.ceil(hop / lowestOf(stretch));
    this.tuning = new Tuning(settings, sampleRate, 1000 / frameRate);
    this.controls = {
      pitch: new Control(settings.pitch, frameRate, SEMITONES_SPAN),
      formant: new Control(settings.formant, frameRate, SEMITONES_SPAN),
      formantFollow: new Control(settings.formantFollow, frameRate),
      mix: new Control(settings.mix, frameRate, 1),
    };
    this.frame = {
      hop,
      time: 0,
      position: 0,
      nextPosition: 0,
      pitch: 0,
      nextPitch: 0,
      onset: 0,
      notes: createNotes(),
      nextNotes: createNotes(),
      formantRatio: 1,
      gain: 1,
    };
    this.reset();
  }

  outputLength(inputLength: number): number {
    return Math.round(this.map.outputTime(inputLength));
  }

  /** The settings must have been changed already. Once frames have begun, these glide. */
  set({ pitch, formant, formantFollow, mix }: VoiceControls, gliding: boolean): void {
    const { controls } = this;
    if (pitch !== undefined) controls.pitch.set(pitch);
    if (formant !== undefined) controls.formant.set(formant);
    if (formantFollow !== undefined) controls.formantFollow.set(formantFollow);
    if (mix !== undefined) controls.mix.set(mix);
    if (!gliding) this.finishGlides();
  }

  /** Moves `frame` on to the next. The pitch must be known up to `nextPosition`. */
  advance(spoken: SpokenPitch): VoiceFrame {
    const { frame, controls, position, nextPosition } = this;
    if (this.index === 0) this.lookAhead(spoken, position);
    const seconds = position / this.sampleRate;
    const followed = controls.formantFollow.next(seconds) * this.semitones;
    frame.formantRatio = formantRatio(controls.formant.next(seconds) + followed);
    frame.gain = controls.mix.next(seconds);
    frame.time = this.index++ * frame.hop;
    frame.position = position;
    frame.nextPosition = nextPosition;
    frame.pitch = frame.nextPitch;
    const spare = frame.notes;
    frame.notes = frame.nextNotes;
    frame.nextNotes = spare;
    this.lookAhead(spoken, nextPosition);
    const part = ((spoken.onset ?? nextPosition) - position) / (nextPosition - position);
    frame.onset = frame.hop * Math.max(0, Math.min(1, part));
    this.position = nextPosition;
    this.nextPosition = this.map.inputTime((this.index + 1) * frame.hop);
    return frame;
  }

  /** Warns, once, of what could not be sounded. */
  report(): void {
    if (!this.tuning.limited) return;
    this.tuning.limited = false;
    const message = `the pitch was held down to ${HIGHEST_PITCH * this.sampleRate} Hz, the highest that a sample rate of ${this.sampleRate} Hz carries`;
    this.settings.onWarning({ code: 'inexact', message });
  }

  reset(): void {
    this.index = this.position = 0;
    this.nextPosition = this.map.inputTime(this.frame.hop);
    this.tuning.reset();
    this.finishGlides();
  }

  private lookAhead(spoken: SpokenPitch, position: number): void {
    const { frame } = this;
    const seconds = position / this.sampleRate;
    this.semitones = this.controls.pitch.next(seconds);
    frame.nextPitch = spoken.pitchAt(position);
    this.tuning.tune(seconds, frame.nextPitch, this.semitones, frame.nextNotes);
  }

  private finishGlides(): void {
    const { pitch, formant, formantFollow, mix } = this.controls;
    pitch.finish();
    formant.finish();
    formantFollow.finish();
    mix.finish();
  }
}
