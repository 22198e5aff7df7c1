// A relay through a ring of shared memory. Each side counts the bytes that it has passed, and sleeps
// while the ring is full or empty.
import type { Samples } from '../src/audio.js';
import type { Relay } from '../src/dsp/streaming/relay.js';
import { SpecenvError } from '../src/errors.js';

/** About five seconds of sound, so that neither side waits on the other's pauses. */
const RING_LENGTH = 2 ** 21;
/** The counts lie on cache lines of their own. */
const [SENT, TAKEN, ENDED] = [0, 16, 32];
const HEAD_BYTES = 256;
const NAP_MS = 0.5;
/** A thread that the system has killed cannot say so. No step of work takes this many naps. */
const MOST_NAPS = 240_000;

export function createRelayMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEAD_BYTES + RING_LENGTH);
}

export class SharedRelay implements Relay {
  /** Whether the follower has found the leader gone before its work was done. */
  abandoned = false;
  private readonly counts: Int32Array;
  private readonly ring: Uint8Array;
  private passed = 0;

  constructor(
    memory: SharedArrayBuffer,
    readonly leads: boolean,
  ) {
    this.counts = new Int32Array(memory, 0, HEAD_BYTES / 4);
    this.ring = new Uint8Array(memory, HEAD_BYTES);
  }

  pass(values: Samples, count: number = values.length): void {
    const { ring, leads } = this;
    const total = count * values.BYTES_PER_ELEMENT;
    for (let done = 0; done < total; ) {
      const at = this.passed & (RING_LENGTH - 1);
      const part = Math.min(total - done, RING_LENGTH - at, this.waitForRoom());
      const own = new Uint8Array(values.buffer, values.byteOffset + done, part);
      if (leads) ring.set(own, at);
      else own.set(ring.subarray(at, at + part));
      done += part;
      this.passed = (this.passed + part) | 0;
      Atomics.store(this.counts, leads ? SENT : TAKEN, this.passed);
    }
  }

  /** Tells the follower that nothing more will come. */
  end(): void {
    Atomics.store(this.counts, ENDED, 1);
  }

  /** How many bytes can be passed now, which is at least one. */
  private waitForRoom(): number {
    const { counts, leads } = this;
    for (let naps = 0; leads || naps < MOST_NAPS; naps++) {
      const ended = Atomics.load(counts, ENDED);
      const theirs = Atomics.load(counts, leads ? TAKEN : SENT);
      const room = ((theirs - this.passed) | 0) + (leads ? RING_LENGTH : 0);
      if (room > 0) return room;
      this.abandoned = ended === 1;
      if (ended) break;
      // A leader whose follower waits on a slow pipe need not keep asking.
      Atomics.wait(counts, ENDED, 0, naps < 100 || !leads ? NAP_MS : 100 * NAP_MS);
    }
    throw new SpecenvError('io', 'the second thread stopped early; `jobs` 1 does without it');
  }
}
