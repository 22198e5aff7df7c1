// Draws one line's pitch p, in semitones, to the notes of a scale. With a = 1 − 10^(−step / retune),
// the correction c that is added to it follows
//   c ← c + a·(note − p − c),
// so nine tenths of an error are gone after the retune time, and what moves faster than that, such as
// vibrato, is kept. The note is the nearest to p smoothed in the same way.
import { isInScale, nearestNote, type Scale } from '../../src/control/scale.js';

/** Another note must be this much nearer to take over, or a pitch between two would trill. */
const HYSTERESIS_SEMITONES = 0.2;
/** Further than this from its own average, the pitch has left for another note: wider than vibrato. */
const LEAP_SEMITONES = 1.5;

export class Retuner {
  private smoothed = NaN;
  private note = 0;
  private correction = 0;

  /** The correction for the next frame. `pitch` is a MIDI number, and `speed` is a. */
  next(pitch: number, scale: Scale, speed: number): number {
    const starting = Number.isNaN(this.smoothed);
    if (starting || Math.abs(pitch - this.smoothed) > LEAP_SEMITONES) this.smoothed = pitch;
    else this.smoothed += speed * (pitch - this.smoothed);
    const { smoothed, note } = this;
    const nearest = nearestNote(scale, smoothed);
    const nearer = Math.abs(note - smoothed) - Math.abs(nearest - smoothed);
    if (starting || nearer > HYSTERESIS_SEMITONES || !isInScale(scale, note)) this.note = nearest;
    this.correction += speed * (this.note - pitch - this.correction);
    return this.correction;
  }

  /** The line has stopped sounding. */
  reset(): void {
    this.smoothed = NaN;
    this.correction = 0;
  }
}
