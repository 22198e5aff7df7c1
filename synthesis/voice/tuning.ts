// Which pitches are to sound: the notes of `f0`, or those of `melody`, or else the speaker's own;
// transposed by `pitch`; and then drawn to `scale`.
import { hzToMidi } from '../../src/control/notes.js';
import { parseScale, type Scale } from '../../src/control/scale.js';
import { HIGHEST_PITCH } from '../../src/voice.js';
import { MOST_NOTES, type Notes } from '../excitation/excitation.js';
import { MelodyLines } from './melody-lines.js';
import type { VoiceSettings } from './options.js';
import { Retuner } from './retuner.js';

/** Under a cent. */
const UNISON = 5e-4;

/** Two rows of pulses at one pitch would add up or cancel by their phases, so they become one note. */
function joinUnison({ pitches, gains }: Notes, note: number): void {
  for (let i = 0; i < note && pitches[note] > 0; i++) {
    if (Math.abs(pitches[i] / pitches[note] - 1) > UNISON) continue;
    gains[i] = Math.sqrt(gains[i] ** 2 + gains[note] ** 2);
    pitches[note] = 0;
  }
}

export class Tuning {
  /** Whether a pitch has been held down to the highest that the sample rate carries. */
  limited = false;
  private readonly melody: MelodyLines | undefined;
  private readonly retuners = Array.from({ length: MOST_NOTES }, () => new Retuner());
  private scaleName: string | undefined;
  private scale: Scale = 0;

  /** `f0`, `scale` and `retuneMs` are read afresh for every frame, which are `stepMs` apart. */
  constructor(
    private readonly settings: VoiceSettings,
    private readonly sampleRate: number,
    private readonly stepMs: number,
  ) {
    this.melody = settings.melody && new MelodyLines(settings.melody, settings.onWarning);
  }

  /** For the next frame, at `time` in seconds of the input. `spoken` is in cycles a sample, or 0. */
  tune(time: number, spoken: number, semitones: number, notes: Notes): void {
    const { pitches, gains } = notes;
    const { f0, scale, retuneMs } = this.settings;
    if (scale !== this.scaleName) this.scale = parseScale(scale ?? 'none') ?? 0;
    this.scaleName = scale;
    for (let i = 0; i < MOST_NOTES; i++) {
      pitches[i] = f0 && i < f0.length ? f0[i] : 0;
      gains[i] = 1;
    }
    notes.spoken = !f0 && !this.melody?.at(time, pitches, gains);
    if (notes.spoken) {
      pitches[0] = spoken * this.sampleRate;
      gains[0] = 1;
    }
    notes.unchanged = notes.spoken && semitones === 0 && this.scale === 0;
    notes.count = 0;
    let power = 0;
    for (let i = 0; i < MOST_NOTES; i++) {
      if (pitches[i] === 0 || this.scale === 0) this.retuners[i].reset();
      if (pitches[i] === 0) continue;
      let shift = semitones;
      if (this.scale !== 0) {
        const speed = 1 - 10 ** (-this.stepMs / retuneMs);
        shift += this.retuners[i].next(hzToMidi(pitches[i]) + semitones, this.scale, speed);
      }
      const pitch = (pitches[i] / this.sampleRate) * 2 ** (shift / 12);
      this.limited ||= pitch > HIGHEST_PITCH * (1 + 1e-9);
      pitches[i] = Math.min(HIGHEST_PITCH, pitch);
      power += gains[i] ** 2;
      notes.count = i + 1;
      joinUnison(notes, i);
    }
    for (let i = 0; i < notes.count; i++) gains[i] /= Math.sqrt(power);
  }

  reset(): void {
    this.limited = false;
    for (const retuner of this.retuners) retuner.reset();
  }
}
