// How stored bytes become samples, for the formats whose samples come in packets of one size.
import { allocateChannels, checkFinite, type SignalFormat } from '../../audio.js';
import { SpecenvError, type Warn } from '../../errors.js';
import { peakMagnitude, unpackPcm } from '../../kernels/samples/pcm.js';
import type { SampleFormat } from './audio-file.js';
import type { ByteReader } from './byte-reader.js';
import { viewOf } from './bytes.js';
import { seconds, warnCutShort } from './refusal.js';

/** Samples in a block, over all its channels: few promises, and yet within the processor's cache. */
const BLOCK_SAMPLES = 2 ** 15;

export interface Codec {
  name: string;
  format: SampleFormat;
  /** A packet is the least that can be decoded alone: for PCM, one sample of every channel. */
  packetBytes: number;
  /** How many samples of each channel there are in this many bytes. */
  lengthOf(byteCount: number): number;
  /** Fills a block of `lengthOf(bytes.length)` samples. It may change the bytes. */
  decode(bytes: Uint8Array, block: Float64Array[]): void;
}

export interface PcmLayout {
  channelCount: number;
  /** Bytes in a sample. */
  width: number;
  /** The bits that are used, from the top. */
  bits?: number;
  bigEndian?: boolean;
  unsigned?: boolean;
}

function interleaved(width: number, channelCount: number): Pick<Codec, 'packetBytes' | 'lengthOf'> {
  const packetBytes = width * channelCount;
  return { packetBytes, lengthOf: (byteCount) => Math.floor(byteCount / packetBytes) };
}

export function reverseEach(bytes: Uint8Array, width: number): void {
  for (let at = 0; at + width <= bytes.length; at += width) {
    for (let i = at, j = at + width - 1; i < j; i++, j--) {
      const byte = bytes[i];
      bytes[i] = bytes[j];
      bytes[j] = byte;
    }
  }
}

/** Samples wider than 32 bits, to the 53 that a float holds. */
function unpackWide(bytes: Uint8Array, width: number, block: Float64Array[]): void {
  for (let n = 0, at = 0; n < block[0].length; n++) {
    for (const samples of block) {
      let fraction = 0;
      for (let i = 1; i < width; i++) fraction = (fraction + bytes[at++]) / 256;
      samples[n] = (((bytes[at++] << 24) >> 24) + fraction) / 128;
    }
  }
}

export function integerCodec(layout: PcmLayout): Codec {
  const { channelCount, width, bits = 8 * width, bigEndian, unsigned } = layout;
  if (!(width >= 1 && width <= 8 && Number.isInteger(width) && bits >= 1)) {
    throw new SpecenvError('bad-file', `PCM samples must have from 1 to 64 bits, not ${bits}`);
  }
  return {
    name: `${bits}-bit PCM`,
    format: width === 3 ? 'pcm24' : width === 4 ? (bits === 24 ? 'pcm24' : 'pcm32') : 'pcm16',
    ...interleaved(width, channelCount),
    decode(bytes, block) {
      if (bigEndian) reverseEach(bytes, width);
      if (unsigned) for (let at = width - 1; at < bytes.length; at += width) bytes[at] ^= 0x80;
      (width > 4 ? unpackWide : unpackPcm)(bytes, width, block);
    },
  };
}

export function floatCodec({ channelCount, width, bigEndian }: PcmLayout): Codec {
  if (width !== 4 && width !== 8) {
    throw new SpecenvError('bad-file', `float samples must have 32 or 64 bits, not ${8 * width}`);
  }
  const stride = width * channelCount;
  const little = !bigEndian;
  return {
    name: `${8 * width}-bit float`,
    format: width === 4 ? 'float32' : 'float64',
    ...interleaved(width, channelCount),
    decode(bytes, block) {
      const view = viewOf(bytes);
      block.forEach((samples, channel) => {
        for (let n = 0, at = channel * width; n < samples.length; n++, at += stride) {
          samples[n] = width === 4 ? view.getFloat32(at, little) : view.getFloat64(at, little);
        }
      });
    },
  };
}

/** One byte for each sample, by a table of what each of the 256 stands for. */
export function tableCodec(name: string, table: Float64Array, channelCount: number): Codec {
  return {
    name,
    format: 'pcm16',
    ...interleaved(1, channelCount),
    decode(bytes, block) {
      block.forEach((samples, channel) => {
        for (let n = 0; n < samples.length; n++)
          samples[n] = table[bytes[n * channelCount + channel]];
      });
    },
  };
}

/** A run of packets that starts at the reader's position. */
export interface Packets extends SignalFormat {
  codec: Codec;
  /** What the header says. Infinity means all that is left. */
  byteCount: number;
  /** The true length, where the last packet is padded. */
  length?: number | undefined;
}

export function decodePackets(
  reader: ByteReader,
  { codec, byteCount, length: trimmed = Infinity, sampleRate, channelCount }: Packets,
  warn: Warn,
): { length: number | undefined; blocks: AsyncGenerator<Float64Array[]> } {
  const lengthOf = (count: number): number =>
    count === Infinity ? trimmed : Math.min(trimmed, codec.lengthOf(count));
  const present = Math.min(byteCount, (reader.size ?? Infinity) - reader.position);

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const perPacket = codec.lengthOf(codec.packetBytes) * channelCount;
    const step = Math.ceil(BLOCK_SAMPLES / perPacket) * codec.packetBytes;
    const room = allocateChannels(channelCount, codec.lengthOf(Math.min(step, present)));
    let given = 0;
    for (let left = present; left > 0 && given < trimmed; left -= step) {
      const bytes = await reader.read(Math.min(step, left));
      const count = codec.lengthOf(bytes.length);
      if (count === 0) break;
      const block = room.map((samples) => samples.subarray(0, count));
      codec.decode(bytes, block);
      if (codec.format.startsWith('float') && Number.isNaN(peakMagnitude(block))) {
        checkFinite(block, sampleRate, given, reader.name);
      }
      const kept = Math.min(count, trimmed - given);
      given += kept;
      yield kept < count ? block.map((samples) => samples.subarray(0, kept)) : block;
    }
    if (byteCount < Infinity && given < lengthOf(byteCount)) {
      const promised = seconds(lengthOf(byteCount), sampleRate);
      warnCutShort(warn, reader.name, seconds(given, sampleRate), promised);
    }
  }
  return { length: present === Infinity ? undefined : lengthOf(present), blocks: blocks() };
}
