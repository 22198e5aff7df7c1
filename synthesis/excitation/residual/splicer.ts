// Stretches what has no pitch, by playing it at its own speed and jumping whenever it has drifted too
// far from its place. All channels jump together, so a room stays as wide as it was.
//
// Each jump is to the most alike of a few random places, after WSOLA (Verhelst and Roelands, 1993):
// alike, so that a low tone runs on, and random, because noise that is repeated at one lag has a pitch.
// Two pieces whose correlation is ρ fade by a and 1 − a, divided by √(a² + (1 − a)² + 2ρ·a·(1 − a)),
// which keeps the power. An attack is played once, at its time, and no other piece holds it.
import type { TimeMap } from '../../../src/control/time-map.js';
import type { History } from '../../../src/dsp/streaming/history.js';
import { nextState } from '../even-noise.js';
import type { VoiceFrame } from '../excitation.js';
import { Attacks } from './attacks.js';

/** How far a piece may lie from its place. More blurs the words, and less colours long noises. */
const DRIFT_SECONDS = 0.006;
/** How long an attack is played straight on. */
const HOLD_SECONDS = 0.015;
const CANDIDATES = 6;
const SEED = 0x1f123bb5;

/** How far before and after the next frame's place the splicer reads, or has a piece read. */
export function spliceReach(sampleRate: number, hop: number, longestStep: number): number {
  return Math.ceil(2 * (HOLD_SECONDS + DRIFT_SECONDS) * sampleRate) + 2 * hop + longestStep;
}

export class Splicer {
  /** The input sample at the centre of this frame's piece. */
  piece = 0;
  /** Whether the piece holds an attack, and the earliest place that does not reach back to one. */
  attacking = false;
  floor = -Infinity;
  private readonly attacks: Attacks;
  private readonly drift: number;
  private readonly hold: number;
  private next = 0;
  private nextAttacking = false;
  private nextFloor = -Infinity;
  /** ρ between this piece and the next. */
  private likeness = 1;
  private state = SEED;

  /** `fade` is kept fit for each piece. `plain` is the raised cosine, a. */
  constructor(
    sampleRate: number,
    private readonly history: History,
    private readonly map: TimeMap,
    private readonly reach: number,
    private readonly plain: Float64Array,
    private readonly fade: Float64Array,
  ) {
    this.attacks = new Attacks(sampleRate, history);
    this.drift = Math.round(DRIFT_SECONDS * sampleRate);
    this.hold = Math.round(HOLD_SECONDS * sampleRate);
  }

  advance({ time, hop, nextPosition }: VoiceFrame): void {
    this.piece = this.next;
    this.attacking = this.nextAttacking;
    this.floor = this.nextFloor;
    this.shape(0, hop);
    this.attacks.scan(nextPosition + this.reach);
    this.next = this.choose(time + hop, Math.round(nextPosition), hop);
    this.likeness = this.next === this.piece + hop ? 1 : Math.max(0, this.compare(this.next, hop));
    this.shape(hop, 2 * hop);
  }

  reset(): void {
    this.attacks.reset();
    this.next = 0;
    this.nextAttacking = false;
    this.nextFloor = -Infinity;
    this.likeness = 1;
    this.state = SEED;
  }

  /** The centre of the piece for an output sample, whose place in the input is `ideal`. */
  private choose(time: number, ideal: number, hop: number): number {
    const { attacks, drift, hold } = this;
    for (let attack = attacks.next; attack < Infinity; attack = attacks.next) {
      const since = time - Math.round(this.map.outputTime(attack));
      if (since <= -hop) break;
      this.nextAttacking = since < hop || (since <= hold && ideal <= attack + 2 * hold);
      if (this.nextAttacking) return attack + since;
      this.nextFloor = attack + hold;
      attacks.pass();
    }
    this.nextAttacking = false;
    let low = Math.max(this.nextFloor, ideal - drift);
    const high = Math.min(low + 2 * drift, attacks.next - hop);
    low = Math.min(low, high - drift);
    const onward = this.piece + hop;
    if (onward >= low && onward <= high) return onward;
    // The far half of the range leaves the longest run before the next jump.
    const half = (high - low) >> 1;
    const from = onward > high ? low : high - half;
    let best = from;
    for (let i = 0, most = -Infinity; i < CANDIDATES; i++) {
      this.state = nextState(this.state);
      const place = from + ((this.state >>> 1) % (half + 1));
      const likeness = this.compare(place, hop);
      if (likeness > most) best = place;
      most = Math.max(most, likeness);
    }
    return best;
  }

  /** ρ between the end of this piece and the start of one that is centred on `place`. */
  private compare(place: number, hop: number): number {
    const { samples } = this.history;
    const ending = this.history.indexOf(this.piece);
    const starting = this.history.indexOf(place - hop);
    let both = 0;
    let first = 0;
    let second = 0;
    for (let n = 0; n < hop; n++) {
      both += samples[ending + n] * samples[starting + n];
      first += samples[ending + n] ** 2;
      second += samples[starting + n] ** 2;
    }
    return first * second > 0 ? both / Math.sqrt(first * second) : 1;
  }

  private shape(from: number, to: number): void {
    const { plain, fade, likeness } = this;
    for (let n = from; n < to; n++) {
      fade[n] = plain[n] / Math.sqrt(1 - 2 * (1 - likeness) * plain[n] * (1 - plain[n]));
    }
  }
}
