// A sound at another's rate, for as long as it is wanted: resampled, and looped at its own
// length. Each repeat fades in from a mirror image of the end before it, so the seam makes no click.
import { allocateChannels, type Samples, type SignalFormat } from '../src/audio.js';
import { Resampler } from '../src/dsp/resampler.js';
import { Fifo } from '../src/dsp/streaming/fifo.js';
import { SpecenvError } from '../src/errors.js';

const SEAM_SECONDS = 0.002;
/** The most samples that one `push` gives. */
const MOST_GIVEN = 8192;

export class LoopFeed {
  /** The most samples that one `push` takes. */
  readonly step: number;
  private readonly resampler: Resampler | undefined;
  private readonly queues: Fifo[];
  private readonly block: Float64Array[];
  private readonly resampled: Float64Array[];
  /** The newest samples, and those with which the last time round ended. */
  private readonly recent: Float64Array[];
  private ending: Float64Array[] = [];
  private position = 0;
  private filled = 0;
  private early: number;

  /** `name` is what a message calls the sound. */
  constructor(
    format: SignalFormat,
    sampleRate: number,
    private readonly name: string,
  ) {
    const { channelCount } = format;
    this.resampler =
      format.sampleRate === sampleRate ? undefined : new Resampler(format, sampleRate);
    this.step = Math.floor(MOST_GIVEN / Math.max(1, sampleRate / format.sampleRate));
    this.early = this.resampler?.latency ?? 0;
    this.queues = Array.from({ length: channelCount }, () => new Fifo(0, 2 * MOST_GIVEN));
    this.block = allocateChannels(channelCount, this.step);
    this.resampled = allocateChannels(channelCount, MOST_GIVEN + 1);
    this.recent = allocateChannels(channelCount, Math.ceil(SEAM_SECONDS * format.sampleRate) + 1);
  }

  get ready(): number {
    return this.queues[0].length;
  }

  /** Takes as much as it can of the sound's samples from `at`, and returns the count. */
  push(input: readonly Samples[], at: number): number {
    const count = Math.min(this.step - this.filled, input[0].length - at);
    this.block.forEach((whole, c) => {
      const samples = whole.subarray(this.filled, this.filled + count);
      samples.set(input[c].subarray(at, at + count));
      if (this.ending[c]) this.smooth(samples, count, this.ending[c]);
      const recent = this.recent[c];
      const kept = Math.min(count, recent.length);
      recent.copyWithin(0, kept).set(samples.subarray(count - kept), recent.length - kept);
    });
    this.position += count;
    this.filled += count;
    // Very short loops gather first, since each call of the resampler has a cost of its own.
    if (4 * this.filled >= this.step) this.passOn();
    return count;
  }

  /** The sound has ended, and what is pushed next is its start again. */
  repeat(): void {
    if (this.position === 0) throw new SpecenvError('bad-audio', `${this.name} has no samples`);
    // A loop not much longer than the seam is one cycle of a waveform, and must stay as it is.
    const long = this.position > 16 * this.recent[0].length;
    this.ending = long ? this.recent.map((samples) => samples.slice()) : [];
    this.position = 0;
  }

  /** Valid until the next `push`. */
  take(count: number): Float64Array[] {
    return this.queues.map((queue) => {
      queue.drop(count);
      return queue.samples.subarray(queue.start - count, queue.start);
    });
  }

  private passOn(): void {
    const { block, resampler, filled } = this;
    const given = resampler ? resampler.process(block, this.resampled, filled) : filled;
    const skipped = Math.min(given, this.early);
    this.early -= skipped;
    this.filled = 0;
    for (const [c, queue] of this.queues.entries()) {
      queue.push((resampler ? this.resampled : block)[c], skipped, given - skipped);
    }
  }

  private smooth(samples: Float64Array, count: number, ending: Float64Array): void {
    const last = ending.length - 1;
    for (let n = 0, i = this.position; n < count && i < last; n++, i++) {
      const share = Math.cos(((Math.PI / 2) * (i + 1)) / last) ** 2;
      samples[n] += share * (2 * ending[last] - ending[last - 1 - i] - samples[n]);
    }
  }
}
