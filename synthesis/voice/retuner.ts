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
/** A note's first frames are often off its pitch, and must not decide which note it is. */
const UNSURE_FRAMES = 10;

export class Retuner {
  /** The frames since the start, or a leap. Until the smoothing fills, it is their plain mean. */
  private age = 0;
  private smoothed = 0;
  private note = 0;
  private correction = 0;

  /** The correction for the next frame. `pitch` is a MIDI number, and `speed` is a. */
  next(pitch: number, scale: Scale, speed: number): number {
    if (Math.abs(pitch - this.smoothed) > LEAP_SEMITONES) this.age = 0;
    this.smoothed += Math.max(speed, 1 / ++this.age) * (pitch - this.smoothed);
    const starting = this.age <= UNSURE_FRAMES;
    const { smoothed, note } = this;
    const nearest = nearestNote(scale, smoothed);
    const nearer = Math.abs(note - smoothed) - Math.abs(nearest - smoothed);
    if (starting || nearer > HYSTERESIS_SEMITONES || !isInScale(scale, note)) this.note = nearest;
    this.correction += speed * (this.note - pitch - this.correction);
    return this.correction;
  }

  /** The line has stopped sounding. */
  reset(): void {
    this.age = this.smoothed = 0;
    this.correction = 0;
  }
}
