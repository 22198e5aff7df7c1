// Bytes from a file, a pipe or memory, through one reused buffer, with a look at what comes next.

const BUFFER_BYTES = 2 ** 18;
/** Headers are read a few bytes at a time, so each trip to the source fetches at least this. */
const LEAST_FETCH = 4096;

/** Something in a file that reading it does not carry over. */
export interface Loss {
  /** To follow "would lose". */
  what: string;
  /** Whether it is part of the recording, and not only about it. */
  grave: boolean;
}

export interface ByteSource {
  /** What messages call it. */
  name: string;
  /** Its length in bytes. Only a source that can be read at any position has one. */
  size?: number | undefined;
  /** Fills some of `target` from `position` and says how much; 0 means the end. */
  pull(target: Uint8Array, position: number): Promise<number>;
  onLoss?: ((loss: Loss) => void) | undefined;
}

/** The bytes that a method returns are valid until the next call: copy what must be kept. */
export class ByteReader {
  readonly name: string;
  /** The length in bytes. A pipe has none. */
  readonly size: number | undefined;
  /** How many bytes have been read or skipped. */
  position = 0;
  private buffer = new Uint8Array(BUFFER_BYTES);
  private start = 0;
  private held = 0;
  private ended = false;

  constructor(private readonly source: ByteSource) {
    this.name = source.name;
    this.size = source.size;
  }

  /** Notes that part of the recording is not read, so that the file is not replaced. */
  leaveOut(what: string): void {
    this.source.onLoss?.({ what, grave: true });
  }

  /** Notes that some metadata is not read, for a warning if the file is replaced. */
  passOver(what: string): void {
    this.source.onLoss?.({ what, grave: false });
  }

  /** The next `count` bytes, or fewer at the end, left to be read again. */
  async peek(count: number): Promise<Uint8Array> {
    while (this.held < count && !this.ended) {
      // The buffer grows with what has arrived, never with what a header promises.
      if (this.held === this.buffer.length) {
        const larger = new Uint8Array(2 * this.held);
        larger.set(this.buffer);
        this.buffer = larger;
      }
      if (this.start > 0) this.buffer.copyWithin(0, this.start, this.start + this.held);
      this.start = 0;
      const room = this.buffer.subarray(this.held, Math.max(count, LEAST_FETCH));
      const got = await this.source.pull(room, this.position + this.held);
      this.held += got;
      this.ended = got === 0;
    }
    return this.buffer.subarray(this.start, this.start + Math.min(count, this.held));
  }

  /** The next `count` bytes, or fewer at the end. */
  async read(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.start += bytes.length;
    this.held -= bytes.length;
    this.position += bytes.length;
    return bytes;
  }

  /** Everything that is left, a piece at a time. */
  async *pieces(size: number = BUFFER_BYTES): AsyncGenerator<Uint8Array> {
    for (let bytes = await this.read(size); bytes.length; bytes = await this.read(size))
      yield bytes;
  }

  /** Moves to a position, or to the end if that is sooner. A pipe only moves forward. */
  async seek(position: number): Promise<void> {
    const ahead = position - this.position;
    if (this.size !== undefined && (ahead < 0 || ahead > this.held)) {
      this.position = Math.min(position, this.size);
      this.held = 0;
      this.ended = false;
      return;
    }
    while (this.position < position) {
      const { length } = await this.read(Math.min(position - this.position, BUFFER_BYTES));
      if (length === 0) return;
    }
  }
}

export function readerOf(bytes: Uint8Array, name: string): ByteReader {
  return new ByteReader({
    name,
    size: bytes.length,
    async pull(target, position) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
  });
}

/** Bytes that arrive in pieces, as from a pipe. */
export function readerOfPieces(pieces: AsyncIterable<Uint8Array>, name: string): ByteReader {
  const iterator = pieces[Symbol.asyncIterator]();
  let held: Uint8Array = new Uint8Array(0);
  return new ByteReader({
    name,
    async pull(target) {
      while (held.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        held = next.value;
      }
      const part = held.subarray(0, target.length);
      target.set(part);
      held = held.subarray(part.length);
      return part.length;
    },
  });
}
