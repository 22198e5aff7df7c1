// WAV and AIFF are both a run of chunks: a four-letter name, a 32-bit size, and the contents,
// padded to an even length. This walks them, on a file or a pipe, for the few that matter.
import type { Warn } from '../../errors.js';
import type { ByteReader } from './byte-reader.js';
import { tagAt, viewOf } from './bytes.js';

const MOST_KEPT_BYTES = 2 ** 22;
const ID3V1_BYTES = 128;
const CHUNK_NAME = /^[ -~]{4}$/;
/** Finding one of these where padding should be shows that a writer left the padding out. */
const COMMON_NAME = /^(fmt |fact|data|LIST|cue |bext|smpl|iXML|id3 |COMM|SSND|MARK)/;
/** These hold nothing, or nothing that cannot be worked out again. */
const FILLER = /^(JUNK|junk|PAD |FLLR|fact|PEAK|FVER|levl|ds64)/;
const ANOTHER_FILE = /^((RIFF|RIFX|RF64)....WAVE|FORM....AIF[FC])/s;

export interface Chunk {
  id: string;
  bytes: Uint8Array;
}

export class ChunkWalker {
  /** The wanted chunks that have been passed, in order. */
  readonly kept: Chunk[] = [];
  private keptBytes = 0;

  constructor(
    private readonly reader: ByteReader,
    private readonly littleEndian: boolean,
    private readonly wanted: readonly string[],
    private readonly warn: Warn,
  ) {}

  find(id: string): Uint8Array | undefined {
    return this.kept.find((chunk) => chunk.id === id)?.bytes;
  }

  /** Stops inside the next chunk of this name and gives its size, or else where the chunks end. */
  async walk(until?: string): Promise<number | undefined> {
    const { reader } = this;
    for (;;) {
      const head = await reader.peek(12);
      const id = tagAt(head, 0);
      if (head.length < 8 || !CHUNK_NAME.test(id)) return undefined;
      if (ANOTHER_FILE.test(tagAt(head, 0, 12))) return undefined;
      const size = viewOf(head).getUint32(4, this.littleEndian);
      const end = reader.position + 8 + size;
      if (id !== until && end > (reader.size ?? Infinity)) return undefined;
      await reader.read(8);
      if (id === until) return size;
      if (this.wanted.includes(id)) await this.keep(id, size);
      else if (!FILLER.test(id)) reader.passOver(`its ${id.trim()} chunk`);
      await this.leave(end, size);
    }
  }

  /**
   * How many bytes of samples start here, given the size of their chunk's contents. Programs that
   * write to a pipe put a number near 2³¹ or 2³² there, and a recorder that crashed leaves zero.
   * Then the samples run to the end, which on a pipe is Infinity.
   */
  async measure(claimed: number): Promise<number> {
    const { reader } = this;
    const left = (reader.size ?? Infinity) - reader.position;
    const nearLimit =
      (claimed >= 0x7f000000 - 2 ** 12 && claimed <= 2 ** 31) ||
      (claimed >= 0xffff0000 && claimed < 2 ** 32);
    const unfinished = claimed === 0 && !(await this.atChunkOrEnd());
    if (unfinished && left < Infinity) {
      this.warn({
        code: 'damaged-file',
        message: `${reader.name} was never finished: its header gives no length, so all of it is read`,
      });
    }
    if (unfinished || (nearLimit && !(await this.endsAfter(claimed)))) {
      return left - (await this.trailingTagBytes());
    }
    // Some programs let the 32-bit size wrap round.
    const wraps = left < Infinity && left > claimed ? Math.floor((left - claimed) / 2 ** 32) : 0;
    return claimed + wraps * 2 ** 32;
  }

  /** On a file, gathers the chunks after the samples, which start here, and comes back. */
  async lookPast(byteCount: number): Promise<void> {
    const { reader } = this;
    const start = reader.position;
    if (reader.size === undefined) return;
    await this.walkPast(start + byteCount, byteCount);
    await reader.seek(start);
  }

  /** The same blocks. On a pipe, what follows them comes too late to be used, and is owned up to. */
  async *thenFinish<Block>(
    blocks: AsyncIterable<Block>,
    end: number,
    byteCount: number,
  ): AsyncGenerator<Block> {
    const { reader, kept } = this;
    const known = kept.length;
    yield* blocks;
    if (reader.size !== undefined) return;
    await this.walkPast(end, byteCount);
    if (kept.length === known) return;
    this.warn({
      code: 'dropped',
      message: `${reader.name} has tags or cue points after its samples; from a pipe, they are left out`,
    });
  }

  /** Gathers the chunks after samples that end at `end`, and warns if more than tags follow them. */
  private async walkPast(end: number, byteCount: number): Promise<void> {
    const { reader } = this;
    await this.leave(end, byteCount);
    const from = reader.position;
    if (await this.atChunkOrEnd()) await this.walk();
    const next = await reader.peek(4096);
    const stray = next.length > 8 && next.some((byte) => byte !== 0);
    if (ANOTHER_FILE.test(tagAt(next, 0, 12))) {
      reader.leaveOut('the second sound that is joined to it');
      this.warn({
        code: 'damaged-file',
        message: `${reader.name} has a second sound file joined to its end, which is left out; tail -c +${reader.position + 1} gives it`,
      });
    } else if (/^(ID3|TAG|APETAGEX)/.test(tagAt(next, 0, 8)))
      reader.passOver('the tags at its end');
    else if (stray ? reader.position === from : await this.soundFollowsSilence(next)) {
      reader.leaveOut('what lies past the length in its header');
      this.warn({
        code: 'damaged-file',
        message: `${reader.name} goes on past the length in its header, and the rest is left out; if a recorder crashed, ffmpeg's -ignore_length 1 recovers it`,
      });
    } else if (stray) reader.passOver('the stray bytes at its end');
    // Reading a pipe to its end spares its writer an error.
    await reader.seek(Infinity);
  }

  /** Zeros after the samples may be padding, or a pause in a recording that goes on. */
  private async soundFollowsSilence(next: Uint8Array): Promise<boolean> {
    if (next.length <= 8) return false;
    for await (const piece of this.reader.pieces()) {
      const at = piece.findIndex((byte) => byte !== 0);
      if (at >= 0) return !/^(ID3|TAG|APETAGEX|LIST|id3 )/.test(tagAt(piece, at, 8));
    }
    return false;
  }

  private async keep(id: string, size: number): Promise<void> {
    const { reader } = this;
    if (this.keptBytes + size <= MOST_KEPT_BYTES) {
      this.keptBytes += size + 8;
      this.kept.push({ id, bytes: (await reader.read(size)).slice() });
    } else {
      reader.passOver(`its ${id.trim()} chunk`);
      this.warn({
        code: 'dropped',
        message: `${reader.name}: its metadata passes 4 MiB, so a ${id} chunk is left out`,
      });
    }
  }

  private async leave(end: number, size: number): Promise<void> {
    const { reader } = this;
    await reader.seek(end);
    if (size % 2 === 0) return;
    const next = tagAt(await reader.peek(4), 0);
    if (!COMMON_NAME.test(next) && !/^(ID3|TAG|RIFF|FORM)/.test(next)) await reader.read(1);
  }

  private async atChunkOrEnd(): Promise<boolean> {
    const { reader } = this;
    const head = await reader.peek(8);
    if (head.length < 8) return head.length === 0;
    const room = reader.size === undefined ? 2 ** 26 : reader.size - reader.position - 8;
    const id = tagAt(head, 0);
    if (COMMON_NAME.test(id) || id.startsWith('ID3')) return true;
    return CHUNK_NAME.test(id) && viewOf(head).getUint32(4, this.littleEndian) <= room;
  }

  /** Whether a file's chunks go on, or it ends, just this far ahead. */
  private async endsAfter(byteCount: number): Promise<boolean> {
    const { reader } = this;
    const start = reader.position;
    if (reader.size === undefined || start + byteCount > reader.size) return false;
    await this.leave(start + byteCount, byteCount);
    const ends = await this.atChunkOrEnd();
    await reader.seek(start);
    return ends;
  }

  private async trailingTagBytes(): Promise<number> {
    const { reader } = this;
    const start = reader.position;
    if (reader.size === undefined || reader.size - start < ID3V1_BYTES) return 0;
    await reader.seek(reader.size - ID3V1_BYTES);
    const tagged = tagAt(await reader.peek(3), 0, 3) === 'TAG';
    await reader.seek(start);
    return tagged ? ID3V1_BYTES : 0;
  }
}
