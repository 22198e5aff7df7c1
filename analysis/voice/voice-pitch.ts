// The speaker's pitch every 5 ms: tracked, refined, and kept until it is read. A tracker calls the
// first and last periods of a vowel unvoiced, and noise there sounds rough, so each voiced stretch is
// lengthened a little at both ends.

import type { Samples } from '../../src/audio.js';
import type { History } from '../../src/dsp/streaming/history.js';
import type { Relay, RelayOffer } from '../../src/dsp/streaming/relay.js';
import type { PeriodArrays } from '../../src/kernels/voice/periods.js';
import type { Settings } from '../../src/options.js';
import { FRAME_SECONDS, HIGHEST_PITCH } from '../../src/voice.js';
import { PitchTracker, type pitchOptions } from '../pitch/tracker.js';
import { UNVOICED_HZ } from './envelope.js';
import { pairReach, takePair } from './period-pair.js';
import { refinePeriod } from './refine-period.js';

const EDGE_MS = 10;
/** A lower voice's own grains reach far enough with one frame, and would blur the consonant with two. */
const LONG_GRAINS_HZ = 130;
/** A lower voice's own periods come out no clearer for refining, and its transforms cost the most. */
const QUICK_HZ = 200;
/** Longer than any frame waits for its samples, once its pitch is known. */
const KEPT_SECONDS = 1;
/** The least window for refining. Two periods of a high note would put it some cents out. */
const SHORTEST_HOPS = 1;
/** The tracker reports a pitch that is this far out of its range as it is. */
const RANGE_SLACK = 1.04;

export type TrackingSettings = Omit<Settings<typeof pitchOptions>, 'hop'> & {
  offer?: RelayOffer | undefined;
};

export class VoicePitch {
  readonly hop: number;
  readonly longestPeriod: number;
  /** A frame's pitch is known once this many samples from its centre on are in. */
  readonly latency: number;
  /** The leader finds the pitch, and the follower is told it. */
  readonly relay: Relay | undefined;
  private readonly told = new Float64Array(2);
  private readonly tracker: PitchTracker;
  /** By frame number, in a ring. */
  private readonly pitches: Float64Array;
  /** How many frames a voiced stretch gains before its start and after its end. */
  private readonly before: number;
  private readonly after: number;
  private readonly leastLentFar: number;
  private readonly leastRefined: number;
  private tracked = 0;
  private settled = 0;
  private sounded = false;
  private lastVoiced = -Infinity;

  /**
   * At most `chunk` samples are pushed at once. `made` says that the pitch is for made pulses, and
   * not for moving the voice's own periods.
   */
  constructor(sampleRate: number, settings: TrackingSettings, chunk: number, made: boolean) {
    const hop = Math.round(FRAME_SECONDS * sampleRate);
    const framesIn = (ms: number): number => Math.round((ms * sampleRate) / 1000 / hop);
    this.hop = hop;
    this.relay = settings.offer?.();
    this.longestPeriod = (RANGE_SLACK * sampleRate) / Math.min(settings.minHz, UNVOICED_HZ);
    this.tracker = new PitchTracker(sampleRate, { ...settings, hop }, (frame) => {
      this.pitches[this.tracked++ % this.pitches.length] = frame.frequencyHz / sampleRate;
    });
    this.before = framesIn(Math.min(EDGE_MS, settings.lookAheadMs));
    this.after = framesIn(EDGE_MS);
    this.leastLentFar = made ? 0 : LONG_GRAINS_HZ / sampleRate;
    this.leastRefined = made ? 0 : QUICK_HZ / sampleRate;
    const tracking = Math.ceil(this.tracker.latency + this.before * hop);
    this.latency = Math.max(pairReach(this.longestPeriod), tracking);
    this.pitches = new Float64Array(
      Math.ceil((this.latency + chunk + KEPT_SECONDS * sampleRate) / hop) + 4,
    );
  }

  /** Whether there has been sound, but never a pitch. */
  get pitchless(): boolean {
    return this.sounded && this.lastVoiced === -Infinity;
  }

  /** Takes samples that `history` has been given already. */
  push(samples: Samples, count: number, history: History, sets: PeriodArrays[]): void {
    const { relay, told, pitches } = this;
    const tracks = relay?.leads !== false;
    if (tracks) this.tracker.push(samples, 0, count);
    for (; this.settled * this.hop + this.latency <= history.end; this.settled++) {
      const centre = history.indexOf(this.settled * this.hop);
      this.sounded ||= history.samples[centre] !== 0;
      if (tracks) this.settle(this.settled, history, centre, sets);
      if (!relay) continue;
      told[0] = this.ofFrame(this.settled);
      told[1] = this.lastVoiced;
      relay.pass(told);
      pitches[this.settled % pitches.length] = told[0];
      this.lastVoiced = told[1];
    }
  }

  /** In cycles a sample, and 0 where the sound is unvoiced. */
  ofFrame(frame: number): number {
    return this.pitches[frame % this.pitches.length];
  }

  /** The same at any input sample. Between frames it needs the later one. */
  pitchAt(position: number): number {
    const frame = Math.floor(position / this.hop);
    const part = position / this.hop - frame;
    const from = this.ofFrame(frame);
    if (part === 0) return from;
    const to = this.ofFrame(frame + 1);
    if (from > 0 && to > 0) return from + part * (to - from);
    return part < 0.5 ? from : to;
  }

  reset(): void {
    this.tracked = this.settled = 0;
    this.sounded = false;
    this.lastVoiced = -Infinity;
    this.tracker.reset();
  }

  /** A frame's pitch, for an unvoiced one that is `distance` frames outside its stretch; or 0. */
  private lent(frame: number, distance: number): number {
    const pitch = this.ofFrame(frame);
    return distance > 1 && pitch < this.leastLentFar ? 0 : pitch;
  }

  private settle(index: number, history: History, centre: number, sets: PeriodArrays[]): void {
    let pitch = this.ofFrame(index);
    if (pitch > 0) this.lastVoiced = index;
    else if (index - this.lastVoiced <= this.after) {
      pitch = this.lent(index - 1, index - this.lastVoiced);
    }
    for (let i = 1; i <= this.before && pitch === 0; i++) pitch = this.lent(index + i, i);
    if (!(pitch > 0)) return;
    const { longestPeriod } = this;
    let period = Math.max(1 / HIGHEST_PITCH, Math.min(longestPeriod, 1 / pitch));
    if (pitch > this.leastRefined) {
      const pair = takePair(sets, history.samples, centre, period, SHORTEST_HOPS * this.hop);
      period = Math.max(1 / HIGHEST_PITCH, Math.min(longestPeriod, refinePeriod(pair, period)));
    }
    this.pitches[index % this.pitches.length] = 1 / period;
  }
}
