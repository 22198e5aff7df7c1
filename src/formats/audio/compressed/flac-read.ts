// FLAC (RFC 9639): "fLaC", metadata blocks of which the first describes the stream, then frames.
// A frame does not state its size. It runs from a header, which has a CRC-8, to the first place
// where its CRC-16 comes out as zero and another header, a tag or the end of the file follows.
import { checkSignalFormat } from '../../../audio.js';
import type { Warn } from '../../../errors.js';
import type { DecodedStream } from '../audio-file.js';
import type { ByteReader } from '../byte-reader.js';
import { tagAt, viewOf } from '../bytes.js';
import { damaged, unsupported } from '../refusal.js';
import {
  Collector,
  crcOf,
  crcTable,
  type Decoded,
  type Decoder,
  findFrames,
  SURROUND_MASKS,
  startDecoder,
} from './compressed.js';

/** The fewest bytes in a frame, and the most samples. */
const LEAST_FRAME_BYTES = 9;
const MOST_FRAME_LENGTH = 65_535;
/** The decoder gives 32-bit floats, which hold no more than this. */
const EXACT_BITS = 24;
/** Bits in a sample, by their code in a frame's header. */
const WIDTHS = [0, 8, 12, 0, 16, 20, 24, 32];

type Crcs = Record<'crc8' | 'crc16', Int32Array>;

interface StreamInfo {
  sampleRate: number;
  channelCount: number;
  bits: number;
  /** 0 where the encoder wrote to a pipe. */
  length: number;
  longestFrame: number;
}

async function readStreamInfo(reader: ByteReader): Promise<StreamInfo> {
  const head = await reader.peek(42);
  if (head.length < 42 || (head[4] & 127) !== 0)
    throw damaged(reader.name, 'it has no stream description');
  const view = viewOf(head);
  const packed = view.getUint32(18);
  const channelCount = ((packed >> 9) & 7) + 1;
  const info = {
    sampleRate: packed >>> 12,
    channelCount,
    bits: ((packed >> 4) & 31) + 1,
    length: (packed & 15) * 2 ** 32 + view.getUint32(22),
    longestFrame: 256 + 5 * channelCount * (view.getUint16(10) || MOST_FRAME_LENGTH),
  };
  await reader.read(4);
  for (let last = false; !last; ) {
    const block = await reader.read(4);
    if (block.length < 4) throw damaged(reader.name, 'its header ends before any samples');
    last = block[0] >= 128;
    await reader.seek(reader.position + (viewOf(block).getUint32(0) & 0xffffff));
  }
  return info;
}

/** The bytes in a frame's header, with its CRC. */
function headerLength(bytes: Uint8Array, at: number): number {
  const sizeCode = bytes[at + 2] >> 4;
  const rateCode = bytes[at + 2] & 15;
  // The frame's number is coded as UTF-8 is, and an unusual size or rate follows it.
  const numberBytes = Math.max(1, Math.clz32(~(bytes[at + 4] << 24)));
  const sizeBytes = sizeCode === 6 ? 1 : sizeCode === 7 ? 2 : 0;
  const rateBytes = rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0;
  return 5 + numberBytes + sizeBytes + rateBytes;
}

/**
 * A copy of a frame that stands alone. A header may leave its rate and width to the stream's
 * description, which the decoder never sees. The rate plays no part in decoding, so any will do.
 */
function standalone(frame: Uint8Array, bits: number, { crc8, crc16 }: Crcs): Uint8Array {
  const bytes = frame.slice();
  if (bytes[2] & 15 && bytes[3] & 14) return bytes;
  if (!(bytes[2] & 15)) bytes[2] |= 1;
  if (!(bytes[3] & 14)) bytes[3] |= WIDTHS.indexOf(bits) << 1;
  const crcAt = headerLength(bytes, 0) - 1;
  bytes[crcAt] = crcOf(crc8, bytes, 0, crcAt) >>> 24;
  viewOf(bytes).setUint16(bytes.length - 2, crcOf(crc16, bytes, 0, bytes.length - 2) >>> 16);
  return bytes;
}

function frameMeasurer(
  { channelCount, longestFrame }: StreamInfo,
  { crc8, crc16 }: Crcs,
): (bytes: Uint8Array) => number {
  function isHeader(bytes: Uint8Array, at: number): boolean {
    if (bytes[at] !== 0xff || (bytes[at + 1] & 0xfe) !== 0xf8) return false;
    const layout = bytes[at + 3] >> 4;
    if ((layout < 8 ? layout + 1 : 2) !== channelCount) return false;
    const end = at + headerLength(bytes, at);
    return end <= bytes.length && crcOf(crc8, bytes, at, end) === 0;
  }

  return (bytes) => {
    if (!isHeader(bytes, 0)) return 0;
    const limit = Math.min(bytes.length, longestFrame);
    let crc = crcOf(crc16, bytes, 0, Math.min(limit, LEAST_FRAME_BYTES - 1));
    for (let at = LEAST_FRAME_BYTES; at <= limit; at++) {
      crc = (crc << 8) ^ crc16[(crc >>> 24) ^ bytes[at - 1]];
      if (crc !== 0) continue;
      if (at === bytes.length || isHeader(bytes, at)) return at;
      if (/^(TAG|ID3|APET)/.test(tagAt(bytes, at))) return at;
    }
    return 0;
  };
}

export async function readFlac(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const info = await readStreamInfo(reader);
  const { sampleRate, channelCount, bits } = info;
  checkSignalFormat(info);
  if (!WIDTHS.includes(bits)) throw unsupported(name, `${bits}-bit FLAC`);
  if (bits > EXACT_BITS) {
    warn({
      code: 'inexact',
      message: `${name}: its ${bits}-bit samples are read to ${EXACT_BITS} bits`,
    });
  }

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const start = (): Promise<Decoder> => startDecoder(name, () => import('@audio/decode-flac'));
    let decoder = await start();
    const out = new Collector(name, info, warn);
    const full = 2 ** (bits - 1);
    function* give(step: () => Decoded | undefined): Generator<Float64Array[]> {
      for (const block of out.blocks(out.decode(step))) {
        // The decoder divides by the highest code, where every other format divides by one more.
        for (const samples of block) {
          for (let n = 0; n < samples.length; n++)
            samples[n] = Math.round(samples[n] * (full - 1)) / full;
        }
        yield block;
      }
    }
    const crcs = { crc8: crcTable(0x07, 8), crc16: crcTable(0x8005, 16) };
    let cut = false;
    const frames = findFrames(
      reader,
      0xff,
      info.longestFrame + 32,
      frameMeasurer(info, crcs),
      () => {
        cut = true;
      },
    );
    try {
      for await (const frame of frames) {
        if (frame.afterGap) {
          // A decoder that sees the frame numbers jump complains on the console. A new one does not.
          yield* give(() => decoder.flush?.());
          decoder.free();
          decoder = await start();
          out.warnOfGap();
        }
        yield* give(() => decoder.decode(standalone(frame.bytes, bits, crcs)));
      }
      yield* give(() => decoder.flush?.());
    } finally {
      decoder.free();
    }
    if (info.length ? out.length < info.length : cut) out.warnCutShort(info.length);
  }

  return {
    sampleRate,
    channelCount,
    length: info.length || undefined,
    blocks: blocks(),
    container: 'FLAC',
    codec: `${bits}-bit FLAC`,
    format: bits <= 16 ? 'pcm16' : bits <= 24 ? 'pcm24' : 'pcm32',
    metadata: channelCount > 2 ? { channelMask: SURROUND_MASKS[channelCount] } : {},
  };
}
