// The running pulses of a made voice. After `advance`, they hold the samples from the last frame's
// centre to the next frame's. A voiced stretch starts with a pulse, which lets a voice's pitch points
// say where its pulses fall.
import { GOLDEN_STEP, MOST_NOTES, type VoiceFrame } from './excitation.js';
import { PULSE_LENGTH, PulseTrain } from './pulse-train.js';

export class PulseSource {
  readonly pulses: Float64Array;
  private readonly trains: PulseTrain[];
  private sounding = false;

  constructor(hop: number) {
    this.pulses = new Float64Array(2 * hop + PULSE_LENGTH + 1);
    this.trains = Array.from(
      { length: MOST_NOTES },
      (_, i) => new PulseTrain((i * GOLDEN_STEP) % 1),
    );
  }

  advance({ hop, notes, nextNotes, onset }: VoiceFrame): void {
    const { pulses, trains } = this;
    pulses.copyWithin(0, hop).fill(0, pulses.length - hop);
    const count = Math.max(notes.count, nextNotes.count);
    for (let i = 0; i < count; i++) {
      const now = notes.pitches[i] > 0 ? notes : nextNotes;
      const then = nextNotes.pitches[i] > 0 ? nextNotes : notes;
      const from = now.pitches[i];
      if (from === 0) continue;
      if (!this.sounding && now.spoken) trains[i].peakIn(onset, from);
      trains[i].add(pulses, hop, hop, from, then.pitches[i], then.gains[i]);
    }
    this.sounding = nextNotes.count > 0;
  }

  reset(): void {
    this.sounding = false;
    this.pulses.fill(0);
    for (const train of this.trains) train.reset();
  }
}
