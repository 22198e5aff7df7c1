// The running pulses and noise of a made voice. After `advance`, both hold the samples from the
// last frame's centre to the next frame's.
import { EvenNoise } from './even-noise.js';
import type { VoiceFrame } from './excitation.js';
import { PULSE_LENGTH, PulseTrain } from './pulse-train.js';

/** In cycles a sample. A higher pitch would have no partial that the pulses can carry. */
export const HIGHEST_PITCH = 0.4;
/** Notes start out of step by this part of a period, so that their pulses do not pile up. */
const GOLDEN_STEP = 0.618;

export class Source {
  readonly pulses: Float64Array;
  readonly noise: Float64Array;
  /** The first `notes` are the pitches that sound at this frame, in cycles a sample. */
  readonly pitches: Float64Array;
  notes = 0;
  private readonly trains: PulseTrain[];
  private readonly generator: EvenNoise;

  constructor(sampleRate: number, hop: number, mostNotes: number) {
    this.pulses = new Float64Array(2 * hop + PULSE_LENGTH + 1);
    this.noise = new Float64Array(2 * hop);
    this.pitches = new Float64Array(mostNotes);
    this.trains = Array.from(this.pitches, (_, i) => new PulseTrain((1 + i * GOLDEN_STEP) % 1));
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

  private followSpeaker({ pitch, nextPitch, pitchRatio, hop }: VoiceFrame): void {
    const from = Math.min(HIGHEST_PITCH, pitchRatio * (pitch || nextPitch));
    const to = Math.min(HIGHEST_PITCH, pitchRatio * (nextPitch || pitch));
    this.notes = pitch > 0 ? 1 : 0;
    this.pitches[0] = from;
    if (from > 0) this.trains[0].add(this.pulses, hop, hop, from, to);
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
    this.pulses.fill(0);
    this.generator.reset();
    for (const train of this.trains) train.reset();
    this.generator.write(this.noise, 0, this.noise.length);
  }
}
