// Schroeder's reverberator with what the ear expects of a room. For each output channel:
//
//   source ─ delay line ─┬─ image-source taps ──────────────────────────────────────┬─ wet
//                        └─ onset ─ damped combs ─ allpasses ─ oscillatory allpass ─┘
//
// Each channel has its own microphone, onset and delays, so the channels are decorrelated. The
// early part takes the energy that an exponential decay has before the late part begins.
// At a `distance` d, the dry sound falls as 1/d and the wet as 1/√d, and both lose treble.
import type { SignalFormat } from '../../../src/audio.js';
import { Ramp } from '../../../src/control/ramp.js';
import { audible, DelayLine } from '../delay-line.js';
import { CHUNK, perChannel, type Unit } from '../design.js';
import { OscillatoryAllpass } from '../oscillatory-allpass.js';
import { Taps } from '../taps.js';
import { decayGain, lowPassPole, primeDelays } from './decay.js';
import { earlyReflections, SPEED_OF_SOUND } from './image-sources.js';
import {
  DEFAULT_DAMPING,
  geometryOf,
  LONGEST_SIDE_METERS,
  type ReverbSettings,
} from './options.js';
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
/** The corner of the low-pass at a distance of 2. */
const AIR_HZ = 16_000;
/** No path with two bounces is longer than this. */
const LONGEST_PATH_METERS = Math.hypot(3, 1, 1) * LONGEST_SIDE_METERS + 1;

/** A number in [0, 1) for each channel and purpose, far from that of any neighbour. */
function scatter(channel: number, purpose: number): number {
  return ((channel + 1) * (0.618034 + purpose * 0.754878)) % 1;
}

/**
 * Microphones on a crowded ring pick up much the same reflections. Signs from the rows of a
 * Hadamard matrix make what any two of them share cancel, and move no reflection in time.
 */
function polarity(channel: number, reflection: number): number {
  let sign = 1;
  for (let bits = channel & reflection; bits; bits &= bits - 1) sign = -sign;
  return sign;
}

/** One output channel. Its input is the line, which all channels share. */
class Pickup implements Unit<ReverbSettings, Float64Array> {
  private readonly early: Taps;
  private readonly onset: Taps;
  private readonly late: Schroeder;
  private readonly oscillatory: OscillatoryAllpass | undefined;
  private readonly feed = new Float64Array(CHUNK);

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
    this.late = new Schroeder({ combsMs, allpassesMs: ALLPASSES_MS.map(shortened) }, sampleRate);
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
    const taps = reflections.map(({ seconds, gain }, index) => ({
      delay: samples(seconds),
      gain: level * earlyGain * gain * (channelCount > 2 ? polarity(this.channel, index) : 1),
    }));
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

export class Room implements Unit<ReverbSettings> {
  readonly outputChannels: number;
  private readonly line: DelayLine;
  private readonly pickups: Unit<ReverbSettings>;
  private readonly level: Ramp;
  private readonly pole: Ramp;
  private readonly air: Float64Array;

  constructor(
    { channels, oscillatory }: ReverbSettings,
    private readonly format: SignalFormat,
  ) {
    const { sampleRate } = format;
    const channelCount = channels ?? format.channelCount;
    this.outputChannels = channelCount;
    this.line = new DelayLine((LONGEST_PATH_METERS / SPEED_OF_SOUND) * sampleRate + CHUNK);
    this.pickups = perChannel(
      channelCount,
      (channel) => new Pickup(this.line, channel, { sampleRate, channelCount }, oscillatory),
    );
    this.level = new Ramp(sampleRate);
    this.pole = new Ramp(sampleRate);
    this.air = new Float64Array(channelCount);
  }

  set(settings: ReverbSettings): number {
    const { distance = 1 } = settings;
    this.level.set(1 / distance);
    this.pole.set(lowPassPole((distance - 1) * (this.format.sampleRate / Math.PI / AIR_HZ) ** 2));
    return this.pickups.set(settings);
  }

  process(dry: Float64Array[], wet: Float64Array[], length: number): void {
    const { air } = this;
    const inputs = this.format.channelCount;
    for (let n = 0; n < length; n++) {
      const level = this.level.next();
      const pole = this.pole.next();
      let sum = 0;
      for (let c = 0; c < dry.length; c++) {
        air[c] = audible(dry[c][n] + pole * (air[c] - dry[c][n]));
        dry[c][n] = level * air[c];
        if (c < inputs) sum += dry[c][n];
      }
      this.line.write(sum / inputs);
    }
    this.pickups.process(dry, wet, length);
  }

  reset(): void {
    this.line.clear();
    this.pickups.reset();
    this.level.finish();
    this.pole.finish();
    this.air.fill(0);
  }
}
