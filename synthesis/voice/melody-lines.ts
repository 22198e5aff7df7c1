// A melody as lines that sound together, each of one note at a time. A held note stays in its line,
// so that its phase runs on while the others change.
import { lastAtOrBefore } from '../../src/control/contour.js';
import { hasNotes, type Melody } from '../../src/control/melody.js';
import type { Note } from '../../src/control/notes.js';
import type { PitchPoint } from '../../src/control/pitch.js';
import { pitchAt } from '../../src/control/pitch-line.js';
import type { Warn } from '../../src/errors.js';
import { MOST_NOTES } from '../excitation/excitation.js';

/**
 * How far a note reaches into a rest beside it. Players lift a key before the next, and a vowel
 * starts a little before its tracked pitch: neither should let the speaker's own pitch blip through.
 */
const OVERHANG_SECONDS = 0.03;
/** Notes that overlap by less than this follow one another. */
const TOUCHING_SECONDS = 0.001;

interface LinePoint extends PitchPoint {
  gain: number;
}

function linesOf(notes: readonly Note[], warn: Warn): LinePoint[][] {
  const lines: LinePoint[][] = [];
  let dropped = 0;
  const played = notes.filter(
    (note) => note.duration * note.frequencyHz * (note.velocity ?? 1) > 0,
  );
  for (const { time, duration, frequencyHz, velocity = 1 } of played.sort(
    (a, b) => a.time - b.time,
  )) {
    let line = lines.find((points) => points[points.length - 1].time <= time + TOUCHING_SECONDS);
    if (!line && lines.length === MOST_NOTES) {
      dropped++;
      continue;
    }
    if (!line) {
      line = [{ time, frequencyHz: 0, gain: 0 }];
      lines.push(line);
    }
    const start = Math.max(time, line[line.length - 1].time);
    line.push({ time: start, frequencyHz, gain: velocity });
    line.push({ time: start + duration, frequencyHz: 0, gain: 0 });
  }
  if (dropped > 0) {
    const message = `\`melody\` has more than ${MOST_NOTES} notes at once, so ${dropped} were left out`;
    warn({ code: 'dropped', message });
  }
  return lines;
}

export class MelodyLines {
  private readonly lines: LinePoint[][];

  constructor(melody: Melody, warn: Warn) {
    this.lines = hasNotes(melody)
      ? linesOf(melody, warn)
      : [melody.map(({ time, frequencyHz }) => ({ time, frequencyHz, gain: 1 }))];
  }

  /** Sets each line's pitch in Hz, 0 if it rests, and its gain. Returns whether any sounds. */
  at(time: number, pitchesHz: Float64Array, gains: Float64Array): boolean {
    return (
      this.read(time, pitchesHz, gains) ||
      this.read(time - OVERHANG_SECONDS, pitchesHz, gains) ||
      this.read(time + OVERHANG_SECONDS, pitchesHz, gains)
    );
  }

  private read(time: number, pitchesHz: Float64Array, gains: Float64Array): boolean {
    let sounding = false;
    for (let i = 0; i < this.lines.length; i++) {
      const line = this.lines[i];
      pitchesHz[i] = pitchAt(line, time);
      gains[i] = line[Math.max(0, lastAtOrBefore(line, time))].gain;
      sounding ||= pitchesHz[i] > 0;
    }
    return sounding;
  }
}
