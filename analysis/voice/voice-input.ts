// A voice's way in: the recent past of each channel and of their mix, laid in the workspace whose
// kernels read them, and the pitch of the mix.
import type { Samples, SignalFormat } from '../../src/audio.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import { History } from '../../src/dsp/streaming/history.js';
import {
  layPeriods,
  type PeriodArrays,
  type PeriodKernels,
} from '../../src/kernels/voice/periods.js';
import type { Allocator } from '../../src/kernels/workspace.js';
import { aperiodicityReach } from './aperiodicity.js';
import { envelopeSize, UNVOICED_HZ, WINDOW_PERIODS } from './envelope.js';
import type { VoicePitch } from './voice-pitch.js';

/** The most samples that `VoiceInput.push` takes at once. */
export const CHUNK = 4096;

/** The input samples that a frame's analysis reads on either side of its centre. */
export function analysisReach(sampleRate: number, longestPeriod: number): number {
  const window = (WINDOW_PERIODS * longestPeriod) / 2;
  return Math.ceil(Math.max(window, aperiodicityReach(longestPeriod, sampleRate))) + 1;
}

export interface InputArrays<Kernels> {
  sets: PeriodArrays<Kernels>[];
  /** The last is the mix. */
  signals: Float64Array[];
  /** Room for the samples under an unvoiced frame's window. */
  unvoiced: Float64Array;
}

/** `span` is how far the oldest sample that is read may lie before the newest that is waited for. */
export function layInput<Kernels>(
  allocate: Allocator,
  sampleRate: number,
  longestPeriod: number,
  signalCount: number,
  span: number,
): InputArrays<Kernels> {
  return {
    sets: layPeriods(allocate, envelopeSize(sampleRate, longestPeriod)),
    signals: Array.from({ length: signalCount }, () => allocate.f64(2 * (Math.ceil(span) + CHUNK))),
    unvoiced: allocate.f64(2 * Math.ceil((WINDOW_PERIODS * sampleRate) / UNVOICED_HZ / 2)),
  };
}

export class VoiceInput {
  readonly sampleRate: number;
  readonly sets: PeriodArrays[];
  readonly unvoiced: Float64Array;
  readonly mix: History;
  /** What is to be analysed. With one signal, that is the mix. */
  readonly channels: History[];
  readonly mixdown: Mixdown;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    channel: number | undefined,
    readonly pitch: VoicePitch,
    arrays: InputArrays<PeriodKernels>,
  ) {
    const histories = arrays.signals.map((samples) => new History(samples, samples.length / 2));
    this.sampleRate = sampleRate;
    this.sets = arrays.sets;
    this.unvoiced = arrays.unvoiced;
    this.mix = histories[histories.length - 1];
    this.channels = histories.length > 1 ? histories.slice(0, -1) : histories;
    this.mixdown = new Mixdown(channelCount, channel, CHUNK);
  }

  push(input: readonly Samples[], from: number, count: number): void {
    const { channels, mix } = this;
    const mixed = this.mixdown.mix(input, from, count);
    mix.push(mixed, 0, count);
    for (let c = 0; c < channels.length && channels[c] !== mix; c++) {
      channels[c].push(input[c], from, count);
    }
    this.pitch.push(mixed, count, mix, this.sets);
  }

  reset(): void {
    this.mix.reset();
    for (const channel of this.channels) channel.reset();
    this.mixdown.reset();
    this.pitch.reset();
  }
}
