// A list of notes as the carrier, checked and played.
import type { Note } from '../../src/control/notes.js';
import { SpecenvError, shown, type Warn } from '../../src/errors.js';
import { isWithin } from '../../src/predicates.js';
import { NotePlayer } from '../../synthesis/excitation/note-player.js';

/** A modulator may run on this many seconds after the last note, as most recordings' ends are quiet. */
const GRACE_SECONDS = 0.3;

const RULES: [keyof Note, string, (value: unknown) => boolean][] = [
  ['time', 'a number of seconds, 0 or more', isWithin(0, Infinity)],
  ['duration', 'a number of seconds, 0 or more', isWithin(0, Infinity)],
  ['frequencyHz', 'a number, 1 or more', isWithin(1, Infinity)],
  ['velocity', 'a number from 0 to 1', (value) => value === undefined || isWithin(0, 1)(value)],
];

function checkNotes(notes: readonly Note[]): void {
  if (notes.length === 0) throw new SpecenvError('bad-audio', 'the carrier has no notes');
  for (const [index, note] of notes.entries()) {
    if (typeof note !== 'object' || note === null || ArrayBuffer.isView(note)) {
      throw new SpecenvError(
        'bad-audio',
        `the carrier must be { sampleRate, channels } or a list of { time, duration, frequencyHz }, but item ${index} is ${shown(note)}`,
      );
    }
    for (const [field, rule, accepts] of RULES) {
      if (accepts(note[field])) continue;
      throw new SpecenvError(
        'bad-audio',
        `note ${index} of the carrier: its ${field} must be ${rule}, not ${shown(note[field])}`,
      );
    }
  }
}

/** Notes keep their own times, so unlike a sound they are not looped. */
export class NoteCarrier {
  /** When the last note ends, in seconds. */
  readonly endTime: number;
  private readonly player: NotePlayer;
  private played = 0;

  constructor(
    private readonly notes: readonly Note[],
    private readonly sampleRate: number,
  ) {
    checkNotes(notes);
    this.endTime = notes.reduce((end, { time, duration }) => Math.max(end, time + duration), 0);
    this.player = new NotePlayer(notes, sampleRate);
  }

  /** The next `count` samples, as the one channel. */
  take(count: number): Float64Array[] {
    const samples = new Float64Array(count);
    this.player.addTo(samples, 0, count);
    this.played += count;
    return [samples];
  }

  report(warn: Warn): void {
    const { endTime, sampleRate } = this;
    const seconds = this.played / sampleRate;
    const tooHigh = this.notes.filter(({ frequencyHz }) => frequencyHz >= sampleRate / 2).length;
    if (tooHigh > 0) {
      warn({
        code: 'dropped',
        message: `${tooHigh} of the notes lie above half the sample rate, and are left out: raise \`rate\``,
      });
    }
    if (seconds <= endTime + GRACE_SECONDS) return;
    warn({
      code: 'dropped',
      message: `the notes end at ${endTime.toFixed(1)} s, so the rest of the modulator's ${seconds.toFixed(1)} s is silent`,
    });
  }
}
