// FLAC (RFC 9639). A frame does not state its size, so it is measured by decoding it.
import { allocateChannels, checkFinite, checkSignalFormat } from '../../../../audio.js';
import type { Warn } from '../../../../errors.js';
import type { DecodedStream } from '../../audio-file.js';
import type { ByteReader } from '../../byte-reader.js';
import { unsupported } from '../../refusal.js';
import { Collector, findFrames } from '../compressed.js';
import { decodeFrame } from './decode-frame.js';
import { readFlacHeader } from './flac-header.js';
import { type FlacFormat, readFrameHeader } from './frame-header.js';

/** What differs, to follow "whose". */
function changeOf(from: FlacFormat, to: FlacFormat): string | undefined {
  if (to.sampleRate !== from.sampleRate)
    return `sample rate changes from ${from.sampleRate} to ${to.sampleRate} Hz`;
  if (to.channelCount !== from.channelCount)
    return `channel count changes from ${from.channelCount} to ${to.channelCount}`;
  if (to.bits !== from.bits) return `bit depth changes from ${from.bits} to ${to.bits}`;
  return undefined;
}

export async function readFlac(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const stream = await readFlacHeader(reader);
  const { sampleRate, channelCount, bits, length, frameLength, metadata } = stream;
  checkSignalFormat(stream);

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const out = new Collector(reader, stream, warn);
    let room = allocateChannels(channelCount, frameLength);
    let block = room;
    let cut = false;
    function measure(bytes: Uint8Array): number {
      const header = readFrameHeader(bytes, stream);
      if (!header) return 0;
      if (header.length > room[0].length || header.channelCount > room.length)
        room = allocateChannels(8, Math.max(header.length, room[0].length));
      block = room.slice(0, header.channelCount).map((x) => x.subarray(0, header.length));
      const byteCount = decodeFrame(bytes, header, block);
      const change = byteCount && changeOf(stream, header);
      if (change) throw unsupported(name, `FLAC whose ${change} at ${out.time()}`);
      return byteCount;
    }
    const longest = 256 + 5 * channelCount * frameLength;
    const onCut = (): void => {
      cut = true;
    };
    for await (const { afterGap } of findFrames(reader, 0xff, longest, measure, onCut)) {
      if (afterGap && length > 0 && out.length === length) {
        const message = `${name} goes on past the length in its header, as two joined files do; all of it is read`;
        warn({ code: 'damaged-file', message });
      } else if (afterGap) out.warnOfGap();
      checkFinite(block, sampleRate, out.length, name);
      out.length += block[0].length;
      yield block;
    }
    if (length ? out.length < length : cut) out.warnCutShort(length);
  }

  return {
    sampleRate,
    channelCount,
    length: length || undefined,
    blocks: blocks(),
    container: 'FLAC',
    codec: `${bits}-bit FLAC`,
    format: bits <= 16 ? 'pcm16' : bits <= 24 ? 'pcm24' : 'pcm32',
    metadata,
  };
}
