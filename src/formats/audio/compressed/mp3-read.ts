// MP3 and MP2. An encoder pads both ends of the sound, and LAME and ffmpeg say by how much in a
// first frame that holds no sound, after the word "Xing" or "Info". The padding is cut off here, so
// that the samples line up with the ones that were encoded.
import type { Warn } from '../../../errors.js';
import type { DecodedStream } from '../audio-file.js';
import type { ByteReader } from '../byte-reader.js';
import { tagAt, viewOf } from '../bytes.js';
import { damaged, unsupported } from '../refusal.js';
import { Collector, type Frame, findFrames, startDecoder } from './compressed.js';
import { type MpegFrame, mpegFrameAt, mpegRun } from './mpeg-frame.js';

/** Room for three of the longest frames. */
const LOOK_AHEAD_BYTES = 2 ** 14;
/** The decoder's own filter bank delays the sound by this many samples. */
const DECODER_DELAY = 529;

/** Of the first `total` samples that are decoded, those from `start` to `end` are the sound. */
interface Padding {
  start: number;
  end: number;
  total: number;
}

function measureFrame(bytes: Uint8Array, afterGap: boolean): number {
  const byteCount = mpegFrameAt(bytes, 0)?.byteCount ?? 0;
  // Damage and pictures hold bytes that look like a header, but not three in step.
  return byteCount > bytes.length || (afterGap && mpegRun(bytes, 0, 3) < 3) ? 0 : byteCount;
}

function framesOf(reader: ByteReader, onCut?: () => void): AsyncGenerator<Frame> {
  return findFrames(reader, 0xff, LOOK_AHEAD_BYTES, measureFrame, onCut);
}

/** Nothing, if this frame holds sound. */
function readPadding(bytes: Uint8Array, { channelCount, length }: MpegFrame): Padding | undefined {
  let at = 4 + (length === 1152 ? [17, 32] : [9, 17])[channelCount - 1];
  const none = { start: 0, end: 0, total: 0 };
  if (tagAt(bytes, 36) === 'VBRI') return none;
  if (!/^(Xing|Info)$/.test(tagAt(bytes, at)) || at + 12 > bytes.length) return undefined;
  const flags = bytes[at + 7];
  const total = flags & 1 ? viewOf(bytes).getUint32(at + 8) * length : 0;
  at += 8 + [4, 4, 100, 4].reduce((sum, size, bit) => sum + ((flags >> bit) & 1) * size, 0);
  if (at + 24 > bytes.length || !/^(LAME|Lav[cf])$/.test(tagAt(bytes, at)))
    return { start: 0, end: total, total };
  const both = viewOf(bytes).getUint32(at + 20);
  const start = ((both >> 12) & 0xfff) + DECODER_DELAY;
  const end = Math.min(total, total - (both & 0xfff) + DECODER_DELAY);
  return end >= start ? { start, end, total } : { start, end: start, total: start };
}

/** How many of the first `count` decoded samples are kept. */
function keptOf(count: number, { start, end, total }: Padding): number {
  return Math.max(0, Math.min(count, end) - start) + Math.max(0, count - total);
}

export async function readMp3(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const head = await reader.peek(2 * LOOK_AHEAD_BYTES);
  let offset = 0;
  while (offset < head.length && mpegRun(head, offset, 4) < (offset ? 4 : 2)) offset++;
  const first = mpegFrameAt(head, offset);
  if (!first) throw damaged(name, 'it has no whole frame');
  const { sampleRate, channelCount, layer } = first;
  const found = readPadding(head.subarray(offset, offset + first.byteCount), first);
  const padding = found ?? { start: 0, end: 0, total: 0 };
  const start = reader.position + offset + (found ? first.byteCount : 0);
  await reader.seek(start);

  let length: number | undefined;
  if (reader.size !== undefined) {
    let count = 0;
    for await (const _ of framesOf(reader)) count += first.length;
    length = keptOf(count, padding);
    await reader.seek(start);
  }

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const decoder = await startDecoder(name, async () =>
      (await import('@audio/decode-mp3')).decoder(),
    );
    const out = new Collector(reader, { sampleRate, channelCount }, warn);
    let count = 0;
    let cut = false;
    const frames = framesOf(reader, () => {
      cut = true;
    });
    try {
      for await (const { bytes, afterGap } of frames) {
        const frame = mpegFrameAt(bytes, 0);
        if (
          frame?.sampleRate !== sampleRate ||
          frame.layer !== layer ||
          frame.channelCount > channelCount
        ) {
          throw unsupported(name, `MPEG audio whose format changes at ${out.time()}`);
        }
        if (afterGap) out.warnOfGap();
        const channels = out.decode(() => decoder.decode(bytes).channelData);
        const part = (from: number, to: number): Float32Array[] =>
          channels.map((samples) =>
            samples.subarray(Math.max(0, from - count), Math.max(0, to - count)),
          );
        yield* out.blocks(part(padding.start, padding.end));
        yield* out.blocks(part(padding.total, Infinity));
        count += channels[0]?.length ?? 0;
      }
    } finally {
      decoder.free();
    }
    if (count < padding.end) out.warnCutShort(padding.end - padding.start);
    else if (cut) out.warnCutShort();
  }

  return {
    sampleRate,
    channelCount,
    length,
    blocks: blocks(),
    container: 'MPEG',
    codec: `MP${layer}`,
    format: 'pcm16',
    metadata: {},
  };
}
