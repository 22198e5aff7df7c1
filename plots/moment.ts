// Picks one moment out of a sound of any length, and analyses the frame that is centred on it.
import { analyze } from '../analysis/analyze.js';
import type { EstimatorOptions } from '../analysis/frame-analyzer.js';
import type { Audio, Samples, SignalFormat } from '../src/audio.js';
import { Framer } from '../src/dsp/framer.js';
import { Mixdown } from '../src/dsp/mixdown.js';
import { energyOf } from '../src/dsp/window.js';
import type { Track } from '../src/envelope/track.js';
import { SpecenvError, type Warn } from '../src/errors.js';
import { MAX_FRAME_SIZE } from '../src/limits.js';
import { secondsLabel } from './scale.js';

/** Mono samples, whose middle one lies at `time`. */
export interface Moment {
  time: number;
  sampleRate: number;
  samples: Float64Array;
}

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

/** Finds the moment `at`, or else the loudest 50 ms. */
export class MomentFinder implements Listener<Moment> {
  satisfied = false;
  private readonly mixdown: Mixdown;
  private readonly framer: Framer;
  private readonly moment: Moment;
  private loudest = -1;
  private length = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly settings: {
      at: number | undefined;
      channel: number | undefined;
      frameSize: number | undefined;
      onWarning: Warn;
    },
  ) {
    const { at, channel, frameSize = 0 } = settings;
    if (at !== undefined && at < 0) {
      throw new SpecenvError(
        'bad-option',
        `\`at\` must not be before the sound starts, as ${at} s is`,
      );
    }
    const half = Math.min(MAX_FRAME_SIZE, Math.max(frameSize, Math.round(sampleRate / 5)));
    this.mixdown = new Mixdown(channelCount, channel);
    this.framer = new Framer(2 * half, Math.round(sampleRate * (at ?? 0.05)));
    this.moment = { time: 0, sampleRate, samples: new Float64Array(2 * half) };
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

  finish(): Moment {
    const { framer, moment, settings } = this;
    while (!this.satisfied && framer.index * framer.hop <= this.length) {
      framer.push(undefined, 0, framer.needed);
      this.consider();
    }
    if (settings.at !== undefined && !this.satisfied) {
      throw new SpecenvError(
        'bad-option',
        `\`at\` is ${settings.at} s, but the sound ends at ${secondsLabel(this.length / moment.sampleRate)}`,
      );
    }
    this.mixdown.report(settings.onWarning);
    return moment;
  }

  private consider(): void {
    const { framer, moment } = this;
    const { frame, index, hop } = framer;
    const [middle, reach] = [frame.length / 2, Math.min(hop, frame.length) >> 1];
    const energy = energyOf(frame, middle - reach, middle + reach);
    // With `at`, the hop leads straight there.
    this.satisfied = this.settings.at !== undefined && (index === 1 || hop === 0);
    if (this.satisfied || energy > this.loudest) {
      this.loudest = energy;
      moment.time = (index * hop) / moment.sampleRate;
      moment.samples.set(frame);
    }
    framer.advance();
  }
}

/** The moment's envelope, as a track with one frame. */
export function analyzeMoment(
  { time, sampleRate, samples }: Moment,
  options: EstimatorOptions,
): Track {
  const track = analyze(
    { sampleRate, channels: [samples] },
    { ...options, hop: samples.length / 2 },
  );
  return { ...track, frames: [{ ...track.frames[1], time }] } as Track;
}
