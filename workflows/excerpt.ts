// Keeps one stretch of a sound of any length, mixed to mono: the one at a given time, or the loudest.
import type { Audio, AudioStream, Samples, SignalFormat } from '../src/audio.js';
import { Mixdown } from '../src/dsp/mixdown.js';
import { Framer } from '../src/dsp/short-time/framer.js';
import { energyOf } from '../src/dsp/short-time/window.js';
import { SpecenvError, type Warn } from '../src/errors.js';

/** Takes a sound block by block. */
export interface Listener<Result> {
  push(block: readonly Samples[]): void;
  /** Whether the rest of the sound can make no difference. */
  readonly satisfied: boolean;
  finish(): Result;
}

export function listenTo<Result>(audio: Audio, listener: Listener<Result>): Result {
  listener.push(audio.channels);
  return listener.finish();
}

export async function listenToStream<Result>(
  sound: AudioStream,
  listener: Listener<Result>,
): Promise<Result> {
  for await (const block of sound.blocks) {
    listener.push(block);
    if (listener.satisfied) break;
  }
  return listener.finish();
}

/** Hands on a block of any size as mono pieces. */
export function eachMixed(
  mixdown: Mixdown,
  block: readonly Samples[],
  take: (mono: Samples) => void,
): void {
  for (let at = 0; at < block[0].length; at += mixdown.capacity) {
    const count = Math.min(mixdown.capacity, block[0].length - at);
    take(mixdown.mix(block, at, count).subarray(0, count));
  }
}

export interface Excerpt {
  /** In seconds, and a whole number of samples. */
  time: number;
  sampleRate: number;
  /** With zeros outside the sound. */
  samples: Float64Array;
  /** How many samples of the sound follow `time`, at least as far as the excerpt goes. */
  remaining: number;
}

export interface Search {
  /** The excerpt's samples before its time, and from its time on. */
  before: number;
  after: number;
  /** The part of it that decides its loudness, in samples from its start. */
  judged: [from: number, to: number];
  /** Samples from one candidate to the next. */
  step: number;
  /** The times in seconds that are candidates, if not all are. */
  within?: [from: number, to: number] | undefined;
  /** The time, if it is given, and the option that gave it. */
  time: number | undefined;
  option: string;
  channel: number | undefined;
  onWarning: Warn;
}

export class ExcerptFinder implements Listener<Excerpt> {
  satisfied = false;
  private readonly mixdown: Mixdown;
  private readonly framer: Framer;
  private readonly samples: Float64Array;
  private readonly sampleRate: number;
  private best = { place: 0, energy: -1 };
  private length = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly search: Search,
  ) {
    const { before, after, step, time } = search;
    if (time !== undefined && time < 0) this.refuse('starts at 0 s');
    this.sampleRate = sampleRate;
    this.mixdown = new Mixdown(channelCount, search.channel);
    this.samples = new Float64Array(before + after);
    // With a time given, one hop leads straight there.
    const hop = time === undefined ? step : Math.round(time * sampleRate);
    this.framer = new Framer(before + after, hop, after);
  }

  push(block: readonly Samples[]): void {
    eachMixed(this.mixdown, block, (mono) => {
      this.length += mono.length;
      for (let at = 0; at < mono.length && !this.satisfied; ) {
        at += this.framer.push(mono, at, mono.length - at);
        if (this.framer.needed === 0) this.consider();
      }
    });
  }

  finish(): Excerpt {
    const { framer, search, sampleRate, samples, length } = this;
    if (length === 0) throw new SpecenvError('bad-audio', 'the sound has no samples');
    while (!this.satisfied && framer.index * framer.hop <= length) {
      framer.push(undefined, 0, framer.needed);
      this.consider();
    }
    if (search.time !== undefined && !this.satisfied) {
      this.refuse(`ends at ${Number((length / sampleRate).toFixed(3))} s`);
    }
    this.mixdown.report(search.onWarning);
    const { place } = this.best;
    return { time: place / sampleRate, sampleRate, samples, remaining: length - place };
  }

  private consider(): void {
    const { judged, time, within: [from, to] = [0, Infinity] } = this.search;
    const { frame, index, hop } = this.framer;
    const now = (index * hop) / this.sampleRate;
    const energy = now >= from ? energyOf(frame, ...judged) : 0;
    const arrived = time !== undefined && (index === 1 || hop === 0);
    this.satisfied = time === undefined ? now + hop / this.sampleRate > to : arrived;
    if (arrived || energy > this.best.energy) {
      this.best = { place: index * hop, energy };
      this.samples.set(frame);
    }
    this.framer.advance();
  }

  private refuse(fact: string): never {
    const { option, time } = this.search;
    throw new SpecenvError('bad-option', `\`${option}\` is ${time} s, but the sound ${fact}`);
  }
}
