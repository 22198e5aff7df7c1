// A filter that asks for each envelope as it reaches the one before. Tracks, live updates and
// cross-synthesis differ only in how they answer.
import type { Samples } from '../../src/audio.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { Tail } from '../../src/dsp/streaming/tail.js';
import type { Envelope } from '../../src/envelope/envelope.js';

/** The longest run that a kernel is given, so that its arrays stay in the cache. */
export const LONGEST_RUN = 1024;

/**
 * A way to change between frames. It runs one stretch at a time, from one envelope to the next, in
 * which sample n has the time t = (offset + n)·step, from 0 to 1.
 */
export interface Update {
  readonly latency: number;
  /** Starts the next stretch: from the envelope last given to this one. */
  aim(envelope: Envelope): void;
  /** Input and output may be the same arrays. */
  run(
    input: readonly Samples[],
    output: readonly Samples[],
    at: number,
    count: number,
    offset: number,
    step: number,
  ): void;
  reset(): void;
}

export interface Schedule {
  /** The envelope that `next` has just made ready. */
  readonly envelope: Envelope;
  /** Moves to the next frame and returns its place in samples, or Infinity after the last. */
  next(): number;
  /** Goes back to before the first frame. */
  reset(): void;
}

export class MovingFilter implements Processor {
  readonly outputChannels: number;
  readonly latency: number;
  private readonly tail: Tail;
  private position = 0;
  /** The places of the frames on either side. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly update: Update,
    private readonly schedule: Schedule,
    readonly inputChannels: number,
  ) {
    this.outputChannels = inputChannels;
    this.latency = update.latency;
    this.tail = new Tail(this, this.latency, true);
  }

  process(
    input: readonly Samples[],
    output: readonly Samples[],
    length: number = input[0].length,
  ): number {
    if (this.position === 0 && length > 0) this.start();
    for (let at = 0; at < length; ) {
      while (this.to <= this.position) {
        this.from = this.to;
        this.to = this.schedule.next();
        this.update.aim(this.schedule.envelope);
      }
      const count = Math.min(length - at, LONGEST_RUN, Math.ceil(this.to - this.position));
      this.update.run(
        input,
        output,
        at,
        count,
        this.position - this.from,
        1 / (this.to - this.from),
      );
      at += count;
      this.position += count;
    }
    return length;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    this.update.reset();
    this.schedule.reset();
    this.tail.reset();
    this.position = 0;
  }

  /** The first envelope holds until its own time. */
  private start(): void {
    this.from = 0;
    this.to = this.schedule.next();
    this.update.aim(this.schedule.envelope);
    this.update.aim(this.schedule.envelope);
  }
}
