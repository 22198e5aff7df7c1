// Says of each moment whether it is one dry voice. The evidence is summed between two bounds (Page's
// cumulative sum, 1954). When the sum has crossed from one bound to the other, the sound has changed,
// and did so where the sum left the first bound. The change is dated back to a quiet moment there.

import type { Samples, SignalFormat } from '../../../src/audio.js';
import { Mixdown } from '../../../src/dsp/mixdown.js';
import { HOP_SECONDS, SoloEvidence, type Sought } from './evidence.js';

/** In frames of plain evidence. The longest run of consonants in read speech gives about half. */
const BOUND = 25;
/** If no bound is reached before the first sound is due, this much against a voice will do. */
const FIRST_BOUND = 1;
/** How far a change may be moved to find a quiet moment. Music suffers more from the wrong path. */
const INTO_VOICE_FRAMES: number = Math.round(0.35 / HOP_SECONDS);
const INTO_OTHER_FRAMES: number = Math.round(0.15 / HOP_SECONDS);
/** A new peak this far above that of a few frames ago is a new sound. */
const LEAP_DB = 20;
const LEAP_FRAMES = 4;
/** Music often gives a little evidence of a voice, and speech soon gives more than this. */
const DOUBT = 5;
const SURE_FRAMES = 12;
/** Time enough to judge most music before its first note is due. */
export const LISTEN_SECONDS = 2;
/** Seconds of sound that is no single voice, and louder than a room's hum, that are worth a warning. */
const LONG_SECONDS = 3;
const AUDIBLE_POWER = 1e-4;
/** The most samples that one call takes. */
export const MOST_HEARD = 8192;

export class Listener {
  readonly hop: number;
  private readonly evidence: SoloEvidence;
  private readonly mixdown: Mixdown;
  /** By frame, in rings: its power, and the verdict as it stood when the frame was `lag` frames old. */
  private readonly powers: Float64Array;
  private readonly verdicts: Uint8Array;
  private readonly lag: number;
  /** Whether there is time to hear some syllables before a verdict. If not, a voice is presumed. */
  private readonly patient: boolean;
  private readonly peaksDb = new Float64Array(LEAP_FRAMES);
  private frames = 0;
  private sum = 0;
  private settled = false;
  /** The verdict from frame `since` on, and the last frame at which the sum was at its bound. */
  private solo = true;
  private since = 0;
  private lastSure = 0;
  private lastDoubt = 0;
  private soloEnergy = 0;
  private otherEnergy = 0;
  private otherFrames = 0;

  /** A sample's verdict is asked for when from `least` to `most` later samples have been heard. */
  constructor(
    format: SignalFormat,
    channel: number | undefined,
    least: number,
    most: number,
    sought: Sought = 'voice',
  ) {
    this.evidence = new SoloEvidence(format.sampleRate, sought, () =>
      this.add(this.evidence.evidence, this.evidence.power),
    );
    this.hop = this.evidence.hop;
    this.mixdown = new Mixdown(format.channelCount, channel, MOST_HEARD);
    // Below 0, a verdict is that of an earlier frame.
    this.lag = Math.floor((least - this.evidence.latency) / this.hop) - 1;
    this.patient = this.lag > BOUND;
    const frames = Math.ceil((most + MOST_HEARD) / this.hop) + INTO_VOICE_FRAMES + 8;
    this.powers = new Float64Array(frames);
    this.verdicts = new Uint8Array(frames);
    this.reset();
  }

  /** Whether several seconds so far were clearly not one voice. */
  get heardLongOther(): boolean {
    return this.otherFrames * HOP_SECONDS > LONG_SECONDS && this.otherEnergy > this.soloEnergy;
  }

  /** Whether the sound has for a while given no sign of a voice, and no pause in which one might start. */
  get sureOfOther(): boolean {
    return this.frames - this.lastDoubt > SURE_FRAMES && this.frames > this.lag;
  }

  /** The share of the energy so far that was not one voice. */
  get otherShare(): number {
    return this.otherEnergy && this.otherEnergy / (this.otherEnergy + this.soloEnergy);
  }

  /** What is heard from now on is only the silence after the sound. */
  end(): void {
    this.evidence.ended = true;
  }

  /** Judges what is left, as if silence followed. */
  finish(): void {
    for (let frame = 0; frame < this.lag; frame++) this.add(0, 0);
  }

  hear(input: readonly Samples[], count: number): void {
    this.evidence.push(this.mixdown.mix(input, 0, count), count);
  }

  isSolo(sample: number): boolean {
    const frame = Math.max(0, Math.floor(sample / this.hop) + this.lag);
    return this.verdicts[frame % this.verdicts.length] === 1;
  }

  reset(): void {
    this.evidence.reset();
    this.mixdown.reset();
    this.verdicts.fill(1);
    this.frames = this.sum = this.lastSure = this.lastDoubt = 0;
    this.since = -Infinity;
    this.soloEnergy = this.otherEnergy = this.otherFrames = 0;
    this.peaksDb.fill(this.evidence.peakDb);
    this.settled = !this.patient;
    this.solo = true;
  }

  private add(evidence: number, power: number): void {
    const { powers, verdicts, peaksDb } = this;
    const frame = this.frames++;
    const judged = frame - Math.max(0, this.lag);
    const leaps = this.evidence.peakDb - peaksDb[frame % LEAP_FRAMES] > LEAP_DB;
    powers[frame % powers.length] = power;
    peaksDb[frame % LEAP_FRAMES] = this.evidence.peakDb;
    if (leaps && !this.solo) this.startOver(frame, judged);
    this.sum = Math.max(-BOUND, Math.min(BOUND, this.sum + evidence));
    if (!this.settled) {
      this.solo = this.sum > -FIRST_BOUND;
      this.since = -Infinity;
      const sure = Math.abs(this.sum) === BOUND;
      this.settled = sure || (judged >= 0 && powers[judged % powers.length] > 0);
      this.lastSure = sure ? frame : Math.max(0, judged);
    } else if (Math.abs(this.sum) === BOUND) {
      if (this.sum > 0 !== this.solo) this.change(frame, judged);
      this.lastSure = frame;
    }
    if (evidence === 0 || this.sum > DOUBT - BOUND) this.lastDoubt = frame;
    const solo = judged < this.since ? !this.solo : this.solo;
    verdicts[frame % verdicts.length] = Number(solo);
    if (judged >= 0) this.tally(solo, powers[judged % powers.length]);
  }

  /** What was heard so far was only the background of a much louder sound, which has now begun. */
  private startOver(frame: number, judged: number): void {
    this.sum = Math.max(0, this.sum);
    this.lastSure = frame;
    if (!this.patient) this.change(frame, judged);
    else if (judged <= 0) this.settled = false;
  }

  private change(frame: number, judged: number): void {
    const { powers, lastSure } = this;
    this.solo = !this.solo;
    const from = lastSure - (this.solo ? INTO_OTHER_FRAMES : INTO_VOICE_FRAMES);
    const to = Math.min(frame, lastSure + (this.solo ? INTO_VOICE_FRAMES : 0));
    let quietest = Math.max(0, judged, from);
    for (let at = quietest + 1; at <= to; at++) {
      if (powers[at % powers.length] < powers[quietest % powers.length]) quietest = at;
    }
    this.since = quietest;
  }

  private tally(solo: boolean, power: number): void {
    if (solo) this.soloEnergy += power;
    else this.otherEnergy += power;
    if (!solo && power > AUDIBLE_POWER) this.otherFrames++;
  }
}
