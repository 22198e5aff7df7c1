// Ogg Vorbis (RFC 3533): pages of "OggS", flags for a stream's first and last page, the count of
// samples so far, a CRC-32 and a table of segment sizes. Several streams may follow one another.
import { checkSignalFormat, type SignalFormat } from '../../../audio.js';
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
  type Frame,
  findFrames,
  SURROUND_MASKS,
  startDecoder,
} from './compressed.js';

const LONGEST_PAGE = 27 + 255 + 255 * 255;
const FIRST_PAGE = 2;
const LAST_PAGE = 4;

function pagesOf(reader: ByteReader): AsyncGenerator<Frame> {
  const table = crcTable(0x04c11db7, 32);
  return findFrames(reader, 0x4f, LONGEST_PAGE, (bytes) => {
    if (bytes.length < 27 || tagAt(bytes, 0) !== 'OggS') return 0;
    const body = 27 + bytes[26];
    const end = bytes.subarray(27, body).reduce((sum, size) => sum + size, body);
    if (end > bytes.length) return 0;
    // The CRC is taken with its own place set to zero.
    const before = crcOf(table, new Uint8Array(4), 0, 4, crcOf(table, bytes, 0, 22));
    return crcOf(table, bytes, 26, end, before) === viewOf(bytes).getInt32(22, true) ? end : 0;
  });
}

/** What a stream's first page says, if the stream is Vorbis. */
function formatOf(page: Uint8Array): SignalFormat | undefined {
  if (page.length < 58 || tagAt(page, 28, 7) !== '\x01vorbis') return undefined;
  return { sampleRate: viewOf(page).getUint32(40, true), channelCount: page[39] };
}

function countOf(page: Uint8Array): number {
  return Number(viewOf(page).getBigInt64(6, true));
}

async function measureLength(reader: ByteReader): Promise<number> {
  const start = reader.position;
  let earlier = 0;
  let latest = 0;
  for await (const { bytes } of pagesOf(reader)) {
    if (bytes[5] & FIRST_PAGE) [earlier, latest] = [earlier + latest, 0];
    latest = Math.max(latest, countOf(bytes));
  }
  await reader.seek(start);
  return earlier + latest;
}

export async function readVorbis(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const signal = formatOf(await reader.peek(58));
  if (!signal) throw damaged(name, 'its header ends before any samples');
  checkSignalFormat(signal);
  const { sampleRate, channelCount } = signal;

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const out = new Collector(name, { sampleRate, channelCount }, warn);
    let decoder: Decoder | undefined;
    let ended = false;
    let sounding = false;
    /** The count on a stream's first page of sound, until that page has been decoded. */
    let opening = Infinity;
    function give(step: () => Decoded | undefined): Generator<Float64Array[]> {
      const channels = out.decode(step);
      // A stream that was cut from a longer one counts fewer than it holds, to have its start dropped.
      const early = Math.max(0, (channels[0]?.length ?? 0) - opening);
      if (channels[0]?.length) opening = Infinity;
      return out.blocks(channels.map((samples) => samples.subarray(early)));
    }
    try {
      for await (const { bytes, afterGap } of pagesOf(reader)) {
        if (bytes[5] & FIRST_PAGE) {
          const next = formatOf(bytes);
          if (
            next?.sampleRate !== sampleRate ||
            next.channelCount !== channelCount ||
            (decoder && !sounding)
          ) {
            throw unsupported(name, 'an Ogg file with streams of different kinds');
          }
          yield* give(() => decoder?.flush?.());
          decoder?.free();
          decoder = await startDecoder(name, () => import('@audio/decode-vorbis'));
          sounding = false;
        } else if (
          afterGap &&
          !sounding &&
          out.length === 0 &&
          viewOf(bytes).getUint32(18, true) < 3
        ) {
          throw damaged(name, 'its header fails its checksum');
        }
        if (afterGap) out.warnOfGap();
        if (!sounding && countOf(bytes) > 0) [sounding, opening] = [true, countOf(bytes)];
        ended = (bytes[5] & LAST_PAGE) !== 0;
        yield* give(() => decoder?.decode(bytes.slice()));
      }
      yield* give(() => decoder?.flush?.());
    } finally {
      decoder?.free();
    }
    if (!ended) out.warnCutShort();
  }

  return {
    ...signal,
    length: reader.size === undefined ? undefined : await measureLength(reader),
    blocks: blocks(),
    container: 'Ogg',
    codec: 'Vorbis',
    format: 'pcm16',
    metadata: SURROUND_MASKS[channelCount] ? { channelMask: SURROUND_MASKS[channelCount] } : {},
  };
}
