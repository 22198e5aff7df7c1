// Bytes that are gathered in one buffer, which is used again once they have been taken.
import { viewOf } from './audio/bytes.js';

/** How much is worth gathering before it is written. */
export const PIECE_BYTES = 2 ** 16;

export class ByteWriter {
  length = 0;
  /** Over the whole buffer. `claim` may replace it. */
  view: DataView;
  private bytes = new Uint8Array(4096);
  private readonly utf8 = new TextEncoder();

  constructor() {
    this.view = viewOf(this.bytes);
  }

  /** Adds `count` zeros, and returns where they begin. */
  claim(count: number): number {
    const at = this.length;
    this.makeRoom(count);
    this.bytes.fill(0, at, at + count);
    this.length += count;
    return at;
  }

  add(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Adds text as UTF-8. */
  text(text: string): void {
    this.makeRoom(3 * text.length);
    this.length += this.utf8.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** All that has been added since the last time. It is valid until more is. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  private makeRoom(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(2 * this.bytes.length, this.length + count));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}

/** Pieces that are each valid only until the next, as one array. */
export function gathered(pieces: Iterable<Uint8Array>): Uint8Array {
  const out = new ByteWriter();
  for (const piece of pieces) out.add(piece);
  return out.take().slice();
}
