// The single-pitch path of the automatic vocoder, with its output delayed until the verdict is in.
// On music it would cost as much as the spectral path, to no purpose, so it rests there, and starts
// afresh at the first doubt. That loses its place in a contour, so with one it never rests.

import { MOST_HEARD } from '../../../analysis/voice/solo/listener.js';
import { allocateChannels, type Samples, type SignalFormat } from '../../../src/audio.js';
import { highestOf, isContour } from '../../../src/control/contour.js';
import { Fifo } from '../../../src/dsp/streaming/fifo.js';
import type { VocoderSettings } from '../options.js';
import { SinglePitchVocoder } from '../single-pitch.js';

/** Its result is right this long after a fresh start, and until this long before what it still owes. */
const SETTLE_SECONDS = 0.06;

export class VoicePath {
  readonly single: SinglePitchVocoder;
  readonly latency: number;
  readonly canRest: boolean;
  private readonly delays: Fifo[];
  private readonly block: Float64Array[];
  private readonly stretch: number;
  private readonly settle: number;
  /** The output is silent, or wrong, between these samples of the input. */
  private gapFrom = Infinity;
  private gapTo = 0;
  private taken = 0;
  private given = 0;

  constructor(format: SignalFormat, settings: VocoderSettings, leastLatency: number) {
    const { pitch, formant, stretch, mix } = settings;
    this.single = new SinglePitchVocoder(format, settings);
    this.latency = Math.max(leastLatency, this.single.latency);
    this.canRest = ![pitch, formant, stretch, mix].some(isContour);
    this.stretch = highestOf(stretch);
    this.settle = SETTLE_SECONDS * format.sampleRate;
    const room = Math.ceil(MOST_HEARD * this.stretch) + 2;
    this.block = allocateChannels(format.channelCount, room);
    this.delays = this.block.map(() => new Fifo(this.latency - this.single.latency, room));
  }

  rest(resting: boolean): void {
    if (resting === (this.gapTo === Infinity)) return;
    if (resting) {
      const owed = this.single.latency / this.stretch;
      this.gapFrom = Math.min(this.gapFrom, this.taken - owed - this.settle);
      this.gapTo = Infinity;
      for (const samples of this.block) samples.fill(0);
    } else {
      this.gapTo = this.taken + this.settle;
      this.single.reset();
    }
  }

  /** Whether it has a result for a sample of the input. Each call must ask of a later one. */
  covers(place: number): boolean {
    if (place >= this.gapTo) this.gapFrom = Infinity;
    return place < this.gapFrom;
  }

  /** Takes up to `MOST_HEARD` samples, writes from `to` on, and returns the count written. */
  process(
    input: readonly Samples[],
    count: number,
    output: readonly Samples[],
    to: number,
  ): number {
    const { block, delays } = this;
    this.taken += count;
    const due =
      this.gapTo === Infinity
        ? Math.max(0, Math.floor(this.taken * this.stretch) - this.given)
        : this.single.process(input, block, count);
    for (let c = 0; c < delays.length; c++) {
      delays[c].push(block[c], 0, due);
      delays[c].take(output[c], to, due);
    }
    this.given += due;
    return due;
  }

  /** Its output is all in hand, but it warns only at the end of its own tail. */
  report(): void {
    while (this.single.flush(this.block) > 0);
  }

  reset(): void {
    this.single.reset();
    for (const delay of this.delays) delay.reset();
    this.gapFrom = Infinity;
    this.gapTo = this.taken = this.given = 0;
  }
}
