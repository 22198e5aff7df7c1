// Schroeder's reverberator with what the ear expects of a room. For each output channel:
//
//   source ─ delay line ─┬─ image-source taps ──────────────────────────────────────┬─ wet
//                        └─ onset ─ damped combs ─ allpasses ─ oscillatory allpass ─┘
//
// Each channel has its own microphone, onset and delays, so the channels are decorrelated. The
// early part takes the energy that an exponential decay has before the late part begins.
import type { SignalFormat } from '../../../src/audio.js';
import type { DelaySpace } from '../../../src/kernels/effects/delays.js';
import { DelayLine } from '../delay-line.js';
import { CHUNK, perChannel, type Unit } from '../design.js';
import { OscillatoryAllpass } from '../oscillatory-allpass.js';
import { Taps } from '../taps.js';
import { decayGain, primeDelays } from './decay.js';
import { earlyReflections, polarity, SPEED_OF_SOUND } from './image-sources.js';
import {
  DEFAULT_DAMPING,
  geometryOf,
  LONGEST_SIDE_METERS,
  type ReverbSettings,
} from './options.js';
import type { Body } from './room.js';
import { Schroeder } from './schroeder.js';

const COMB_COUNT = 8;
const SHORTEST_COMB_MS = 24;
const LONGEST_COMB_MS = 50;
const ALLPASSES_MS = [4.9, 3.1, 1.3];
const OSCILLATORY_MS = 7;
/** The channels' late parts begin at different times within this span. */
const ONSET_SPREAD_SECONDS = 0.008;
/** From the onset to the combs' first echoes, as they leave the allpasses. */
const EARLY_SECONDS = 0.035;
/** No path with two bounces is longer than this. */
const LONGEST_PATH_METERS = Math.hypot(3, 1, 1) * LONGEST_SIDE_METERS + 1;

/** A number in [0, 1) for each channel and purpose, far from that of any neighbour. */
function scatter(channel: number, purpose: number): number {
  return ((channel + 1) * (0.618034 + purpose * 0.754878)) % 1;
}

/** One output channel. Its input is the line, which all channels share. */
class Pickup implements Unit<ReverbSettings, Float64Array> {
  private readonly early: Taps;
  private readonly onset: Taps;
  private readonly late: Schroeder;
  private readonly oscillatory: OscillatoryAllpass | undefined;
  private readonly feed: Float64Array;

  constructor(
    line: DelayLine,
    private readonly channel: number,
    private readonly format: SignalFormat,
    oscillatory: boolean,
  ) {
    const { sampleRate } = format;
    const step = (LONGEST_COMB_MS / SHORTEST_COMB_MS) ** (1 / COMB_COUNT);
    const combsMs = Array.from(
      { length: COMB_COUNT },
      (_, i) => SHORTEST_COMB_MS * step ** (i + 0.9 * scatter(channel, i)),
    );
    const shortened = (ms: number, i: number): number =>
      ms * (1 - 0.3 * scatter(channel, COMB_COUNT + i));
    this.late = new Schroeder(
      { combsMs, allpassesMs: ALLPASSES_MS.map(shortened) },
      sampleRate,
      line.space,
    );
    this.feed = line.space.f64(CHUNK);
    this.early = new Taps(line, sampleRate);
    this.onset = new Taps(line, sampleRate);
    const [delay] = primeDelays([shortened(OSCILLATORY_MS, ALLPASSES_MS.length)], sampleRate);
    this.oscillatory = oscillatory ? new OscillatoryAllpass(delay, sampleRate) : undefined;
  }

  set(settings: ReverbSettings): number {
    const { rt60, damping = DEFAULT_DAMPING, distance = 1 } = settings;
    const { sampleRate, channelCount } = this.format;
    const samples = (seconds: number): number => Math.round(seconds * sampleRate) | 0;
    const reflections = earlyReflections(geometryOf(settings), rt60, this.channel, channelCount);
    const stagger = ONSET_SPREAD_SECONDS * scatter(this.channel, 0);
    const lateGain = decayGain(
      EARLY_SECONDS + stagger + (this.oscillatory ? OSCILLATORY_MS / 1000 : 0),
      rt60,
    );
    const earlyGain = Math.sqrt(1 - lateGain ** 2);
    // The line holds the dry sound, which has already fallen as 1/d.
    const level = Math.sqrt(distance);
    // Near a wall, several reflections arrive on one sample, and add up to more than their energies.
    const sums = new Map<number, number>();
    for (const [index, { seconds, gain }] of reflections.entries()) {
      const signed = gain * polarity(this.channel, channelCount, index);
      sums.set(samples(seconds), (sums.get(samples(seconds)) ?? 0) + signed);
    }
    const scale = (level * earlyGain) / Math.max(1, Math.hypot(...sums.values()));
    const taps = [...sums].map(([delay, gain]) => ({ delay, gain: scale * gain }));
    const onset = taps[0].delay + samples(stagger);
    this.early.set(taps);
    this.onset.set([{ delay: onset, gain: level * lateGain }]);
    this.oscillatory?.set(rt60);
    return Math.max(onset + this.late.set({ rt60, damping }), taps[taps.length - 1].delay);
  }

  process(_dry: Float64Array, wet: Float64Array, length: number): void {
    this.onset.addTo(this.feed.fill(0, 0, length), length);
    this.late.process(this.feed, wet, length);
    this.oscillatory?.process(wet, length);
    this.early.addTo(wet, length);
  }

  reset(): void {
    for (const part of [this.early, this.onset, this.late, this.oscillatory]) part?.reset();
  }
}

export class CombRoom implements Body {
  private readonly line: DelayLine;
  private readonly pickups: Unit<ReverbSettings>;

  constructor({ oscillatory }: ReverbSettings, format: SignalFormat, space: DelaySpace) {
    const longest = (LONGEST_PATH_METERS / SPEED_OF_SOUND) * format.sampleRate;
    this.line = new DelayLine(longest + CHUNK, space);
    this.pickups = perChannel(
      format.channelCount,
      (channel) => new Pickup(this.line, channel, format, oscillatory),
    );
  }

  set(settings: ReverbSettings): number {
    return this.pickups.set(settings);
  }

  process(source: Float64Array, wet: Float64Array[], length: number): void {
    this.line.writeAll(source, length);
    this.pickups.process(wet, wet, length);
  }

  reset(): void {
    this.line.clear();
    this.pickups.reset();
  }
}
