// The start of a FLAC file (RFC 9639, 8): "fLaC", then metadata blocks, each with a byte for its
// type and three for its size. The first describes the stream.
import type { AudioMetadata } from '../../audio-file.js';
import type { ByteReader } from '../../byte-reader.js';
import { bigUint, concat, uint, utf8, viewOf } from '../../bytes.js';
import { damaged } from '../../refusal.js';
import { commentBytes, readComments } from '../comments.js';
import { BitWriter } from './bits.js';
import type { FlacFormat } from './frame-header.js';

const DESCRIPTION_BYTES = 34;
const COMMENTS = 4;
const LAST_BLOCK = 128;
const UNREAD: Record<number, string> = { 2: 'application data', 5: 'a cue sheet', 6: 'a picture' };

export interface FlacHeader extends FlacFormat {
  /** 0 where the encoder wrote to a pipe. */
  length: number;
  /** The most samples in a frame. */
  frameLength: number;
  metadata: AudioMetadata;
}

export async function readFlacHeader(reader: ByteReader): Promise<FlacHeader> {
  const head = await reader.peek(8 + DESCRIPTION_BYTES);
  if (head.length < 8 + DESCRIPTION_BYTES || (head[4] & 127) !== 0)
    throw damaged(reader.name, 'it has no stream description');
  const view = viewOf(head);
  const packed = view.getUint32(18);
  const stream = {
    sampleRate: packed >>> 12,
    channelCount: ((packed >> 9) & 7) + 1,
    bits: ((packed >> 4) & 31) + 1,
    length: (packed & 15) * 2 ** 32 + view.getUint32(22),
    frameLength: view.getUint16(10) || 65_535,
  };
  await reader.read(4);
  let comments: Uint8Array | undefined;
  for (let last = false; !last; ) {
    const block = await reader.read(4);
    if (block.length < 4) throw damaged(reader.name, 'its header ends before any samples');
    const [type, size] = [block[0] & 127, viewOf(block).getUint32(0) & 0xffffff];
    last = block[0] >= LAST_BLOCK;
    if (UNREAD[type]) reader.passOver(UNREAD[type]);
    if (type === COMMENTS) comments = (await reader.read(size)).slice();
    else await reader.seek(reader.position + size);
  }
  return { ...stream, metadata: readComments(comments, stream.channelCount, reader) };
}

/** `md5` is that of the samples, interleaved and little-endian. The size does not depend on it. */
export function flacHeader(header: FlacHeader, md5: Uint8Array): Uint8Array {
  const { sampleRate, channelCount, bits, length, frameLength, metadata } = header;
  const description = new BitWriter(DESCRIPTION_BYTES);
  description.put(16, frameLength);
  description.put(16, frameLength);
  description.put(24, 0);
  description.put(24, 0);
  description.put(20, sampleRate);
  description.put(3, channelCount - 1);
  description.put(5, bits - 1);
  description.put(4, length / 2 ** 32);
  description.put(32, length);
  description.bytes.set(md5, description.length);
  const block = (type: number, bytes: Uint8Array): Uint8Array =>
    concat([uint(1, type), bigUint(3, bytes.length), bytes]);
  const comments = block(LAST_BLOCK + COMMENTS, commentBytes(metadata, channelCount));
  return concat([utf8('fLaC'), block(0, description.bytes), comments]);
}
