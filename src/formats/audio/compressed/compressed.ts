// What the compressed formats share. Each is a run of frames with recognisable headers. The frames
// are found and checked here, and only whole ones go to the decoding packages, which would otherwise
// lose audio without a word when a file is cut or damaged.
import { allocateChannels, checkFinite, type SignalFormat } from '../../../audio.js';
import { SpecenvError, type Warn } from '../../../errors.js';
import type { ByteReader } from '../byte-reader.js';
import { id3Length, tagAt } from '../bytes.js';
import { damaged, seconds, warnCutShort } from '../refusal.js';

const WINDOW_BYTES = 2 ** 17;
const BLOCK_LENGTH = 2 ** 14;

/** The loudspeakers that FLAC and Vorbis assume for each channel count, as WAV masks. */
export const SURROUND_MASKS: Record<number, number> = {
  3: 0x7,
  4: 0x33,
  5: 0x37,
  6: 0x3f,
  7: 0x70f,
  8: 0x63f,
};

export interface Frame {
  /** Valid until the next frame is asked for. */
  bytes: Uint8Array;
  /** Whether bytes that belong to no frame came just before. */
  afterGap: boolean;
}

/**
 * Finds frames. `measure` gives the length of a whole frame at the start of its bytes, or 0; it sees
 * at least `longest` bytes, except at the end of the file. Tags between frames are passed over.
 * `onCut` is called if the last thing to begin like a frame is not a whole one.
 */
export async function* findFrames(
  reader: ByteReader,
  firstByte: number,
  longest: number,
  measure: (bytes: Uint8Array, afterGap: boolean) => number,
  onCut?: () => void,
): AsyncGenerator<Frame> {
  let afterGap = false;
  let begun = false;
  for (;;) {
    const window = await reader.peek(WINDOW_BYTES + longest);
    if (window.length === 0) return afterGap && begun ? onCut?.() : undefined;
    let at = 0;
    while (at < Math.min(window.length, WINDOW_BYTES)) {
      if (!afterGap) begun = window[at] === firstByte;
      const length: number = window[at] === firstByte ? measure(window.subarray(at), afterGap) : 0;
      if (length) yield { bytes: window.subarray(at, at + length), afterGap };
      const tag: number = length || afterGap ? 0 : tagLength(window, at);
      if (tag) reader.passOver('ID3 tags');
      afterGap = !length && !tag;
      at += length || tag || 1;
    }
    await reader.seek(reader.position + at);
  }
}

function tagLength(bytes: Uint8Array, at: number): number {
  return tagAt(bytes, at, 3) === 'TAG' ? 128 : id3Length(bytes, at);
}

/** The smallest module that there is. */
const EMPTY_MODULE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Loads a decoding package. Where WebAssembly is forbidden, their own start would never settle. */
export async function startDecoder<Decoder>(
  name: string,
  start: () => Promise<Decoder>,
): Promise<Decoder> {
  try {
    new WebAssembly.Module(Uint8Array.from(EMPTY_MODULE));
    return await start();
  } catch (cause) {
    const why = String((cause as Error)?.message).split('\n')[0];
    throw new SpecenvError(
      'unsupported-format',
      `${name}: its decoder, which needs WebAssembly, did not load: ${why}`,
      { cause },
    );
  }
}

/** Turns what a decoder gives into checked blocks, and keeps count for the warnings. */
export class Collector {
  /** Samples given so far, in each channel. */
  length = 0;
  private readonly room: Float64Array[];
  private readonly name: string;
  private warned = false;

  constructor(
    private readonly reader: ByteReader,
    private readonly signal: SignalFormat,
    private readonly warn: Warn,
  ) {
    this.name = reader.name;
    this.room = allocateChannels(signal.channelCount, BLOCK_LENGTH);
  }

  /** Runs one step of a decoder. */
  decode(step: () => readonly Float32Array[] | undefined): readonly Float32Array[] {
    try {
      return step() ?? [];
    } catch {
      throw damaged(this.name, `it cannot be decoded past ${this.time()}`);
    }
  }

  *blocks(channels: readonly Float32Array[]): Generator<Float64Array[]> {
    const length = channels[0]?.length ?? 0;
    if (length > 0 && channels.length < this.room.length) {
      throw damaged(this.name, `it loses a channel at ${this.time()}`);
    }
    for (let at = 0; at < length; at += BLOCK_LENGTH) {
      const block = this.room.map((samples, channel) => {
        const part = channels[channel].subarray(at, at + BLOCK_LENGTH);
        samples.set(part);
        return samples.subarray(0, part.length);
      });
      checkFinite(block, this.signal.sampleRate, this.length, this.name);
      this.length += block[0].length;
      yield block;
    }
  }

  warnOfGap(): void {
    if (this.warned) return;
    this.warned = true;
    this.reader.leaveOut('the part that is damaged');
    const message = `${this.name} is damaged near ${this.time()}; what cannot be decoded is left out`;
    this.warn({ code: 'damaged-file', message });
  }

  warnCutShort(promised?: number): void {
    const whole = promised ? seconds(promised, this.signal.sampleRate) : undefined;
    if (!this.warned) warnCutShort(this.warn, this.name, this.time(), whole);
  }

  time(): string {
    return seconds(this.length, this.signal.sampleRate);
  }
}
