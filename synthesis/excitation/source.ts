// The running pulses and noise of a made voice. After `advance`, both hold the samples from the
// last frame's centre to the next frame's.
//
// A low voice's pulses are heard one by one, so while pitch and time are unchanged the made pulses
// are locked to the speaker's. That keeps its attacks in place.
import { EvenNoise } from './even-noise.js';
import { loudestOf, type VoiceFrame } from './excitation.js';
import { NearestPulse } from './nearest-pulse.js';
import { PULSE_LENGTH, PulseTrain } from './pulse-train.js';

/** In cycles a sample. A higher pitch would have no partial that the pulses can carry. */
export const HIGHEST_PITCH = 0.4;
/** Notes start out of step by this part of a period, so that their pulses do not pile up. */
const GOLDEN_STEP = 0.618;
/** Above this the pulses fuse, and bending the pitch does more harm than good. */
const HIGHEST_LOCKED_HZ = 120;
/** The pitch is bent by this much for each period that the pulses are late, up to a limit. */
const BEND_PER_PERIOD = 0.5;
const MOST_BEND = 0.025;
/** Pulses this many periods off are left alone, so that a steady note gains no jitter. */
const SLACK = 0.04;
/** A wave less sharp than this has no pulses to speak of. */
const LEAST_SHARPNESS = 0.3;

export class Source {
  readonly pulses: Float64Array;
  readonly noise: Float64Array;
  /** The first `notes` are the pitches that sound at this frame, in cycles a sample. */
  readonly pitches: Float64Array;
  notes = 0;
  private readonly trains: PulseTrain[];
  private readonly generator: EvenNoise;

  private readonly spoken = new NearestPulse();
  private readonly highestLocked: number;
  private sounding = false;

  constructor(sampleRate: number, hop: number, mostNotes: number) {
    this.pulses = new Float64Array(2 * hop + PULSE_LENGTH + 1);
    this.noise = new Float64Array(2 * hop);
    this.pitches = new Float64Array(mostNotes);
    this.trains = Array.from(this.pitches, (_, i) => new PulseTrain((1 + i * GOLDEN_STEP) % 1));
    this.highestLocked = HIGHEST_LOCKED_HZ / sampleRate;
    this.generator = new EvenNoise(sampleRate);
    this.reset();
  }

  advance(frame: VoiceFrame): void {
    const { pulses, noise } = this;
    const { hop } = frame;
    pulses.copyWithin(0, hop).fill(0, pulses.length - hop);
    this.generator.write(noise.copyWithin(0, hop), hop, hop);
    if (frame.chord[0] > 0) this.playChord(frame);
    else this.followSpeaker(frame);
  }

  private followSpeaker(frame: VoiceFrame): void {
    const { pitch, nextPitch, pitchRatio, hop } = frame;
    const from = Math.min(HIGHEST_PITCH, pitchRatio * (pitch || nextPitch));
    const to = Math.min(HIGHEST_PITCH, pitchRatio * (nextPitch || pitch));
    this.notes = pitch > 0 ? 1 : 0;
    this.pitches[0] = from;
    const starting = !this.sounding;
    this.sounding = from > 0;
    if (from === 0) return;
    const locked = frame.inStep && from < this.highestLocked;
    const bend = locked ? this.keepInStep(frame, from, starting) : 1;
    this.trains[0].add(this.pulses, hop, hop, bend * from, bend * to);
  }

  /** Returns what the pitch is to be multiplied by, to draw the pulses towards the speaker's. */
  private keepInStep(frame: VoiceFrame, pitch: number, starting: boolean): number {
    const train = this.trains[0];
    const offset = this.spoken.find(loudestOf(frame).samples, frame.middle, 1 / pitch);
    const lag = train.lagBehind(offset, pitch);
    if (starting) {
      train.skip(lag);
      return 1;
    }
    if (this.spoken.sharpness < LEAST_SHARPNESS) return 1;
    const bend = BEND_PER_PERIOD * Math.max(0, Math.abs(lag) - SLACK);
    return 1 + Math.sign(lag) * Math.min(MOST_BEND, bend);
  }

  private playChord({ chord, pitchRatio, hop }: VoiceFrame): void {
    let note = 0;
    for (; note < chord.length && chord[note] > 0; note++) {
      const pitch = Math.min(HIGHEST_PITCH, pitchRatio * chord[note]);
      this.pitches[note] = pitch;
      this.trains[note].add(this.pulses, hop, hop, pitch, pitch);
    }
    this.notes = note;
  }

  reset(): void {
    this.sounding = false;
    this.pulses.fill(0);
    this.generator.reset();
    for (const train of this.trains) train.reset();
    this.generator.write(this.noise, 0, this.noise.length);
  }
}
