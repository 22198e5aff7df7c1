// Which grains a voiced frame lays, and when: those that are due nearer to it than to its neighbours.
// Each note has a row of grains at its own period, and each grain is cut at the mark nearest to its
// place in the input, so that some periods are dropped and some repeated.
import { HIGHEST_PITCH } from '../../../src/voice.js';
import { GOLDEN_STEP, MOST_NOTES, type VoiceFrame } from '../excitation.js';
import type { Epochs } from './epochs.js';

/** A glide is carried on to the next grain, but by no more than this share of the pitch. */
const MOST_GLIDE = 0.1;

export class GrainSchedule {
  /** For each of the first `count`: its input sample, its output sample, its pitch and its gain. */
  count = 0;
  readonly marks: Float64Array;
  readonly times: Float64Array;
  readonly pitches: Float64Array;
  readonly gains: Float64Array;
  /** When each note's next grain is due, in output samples. NaN while it has none. */
  private readonly due = new Float64Array(MOST_NOTES).fill(NaN);

  constructor(
    hop: number,
    private readonly epochs: Epochs,
  ) {
    this.marks = new Float64Array(MOST_NOTES * Math.ceil(2 * hop * HIGHEST_PITCH + 1));
    this.times = this.marks.slice();
    this.pitches = this.marks.slice();
    this.gains = this.marks.slice();
  }

  /**
   * Grains come from about input sample `position`. `piece` is where the frame's own piece would be
   * cut, with which a note's first grain keeps in step, since the last such piece fades out under it.
   */
  plan(frame: VoiceFrame, position: number, piece: number): void {
    const { due, epochs } = this;
    const { time, hop, notes, nextNotes } = frame;
    const period = 1 / frame.pitch;
    const pace = (frame.nextPosition - frame.position) / hop;
    for (let i = 0; i < MOST_NOTES; i++) {
      if (notes.pitches[i] === 0) due[i] = NaN;
      else if (Number.isNaN(due[i])) {
        const stagger = ((i * GOLDEN_STEP) % 1) / notes.pitches[i];
        due[i] = time + Math.max(-hop, epochs.near(piece, period) - piece) + stagger;
      }
    }
    for (this.count = 0; this.count < this.marks.length; this.count++) {
      const note = this.earliest(notes.count);
      if (!(due[note] < time + hop / 2)) break;
      const offset = due[note] - time;
      this.marks[this.count] = epochs.near(position + pace * Math.max(offset, -hop / 2), period);
      // A mark that moves takes the window along, but must leave the wave where it was.
      for (let i = 0; i < notes.count; i++) due[i] = Math.max(time - hop, due[i] + epochs.pulled);
      epochs.pulled = 0;
      // The gap to the next grain takes the pitch that there will be halfway to it.
      const pitch = notes.pitches[note];
      const halfway = Math.min(2 * hop, offset + 0.5 / pitch);
      const glide = (((nextNotes.pitches[note] || pitch) / pitch - 1) * halfway) / hop;
      const ahead = pitch * (1 + Math.max(-MOST_GLIDE, Math.min(MOST_GLIDE, glide)));
      this.pitches[this.count] = Math.min(HIGHEST_PITCH, ahead);
      this.times[this.count] = due[note];
      this.gains[this.count] = notes.gains[note];
      due[note] += 1 / this.pitches[this.count];
    }
    epochs.near(position + (pace * hop) / 2, period);
  }

  reset(): void {
    this.count = 0;
    this.due.fill(NaN);
    this.epochs.reset();
  }

  private earliest(count: number): number {
    const { due } = this;
    let first = 0;
    for (let i = 1; i < count; i++) if (due[i] < due[first] || Number.isNaN(due[first])) first = i;
    return first;
  }
}
