// WAV: "RIFF", a size, "WAVE", then chunks, of which "fmt " describes the samples in "data". RIFX
// is the same in big-endian order. RF64 and BW64 keep their 64-bit sizes in a "ds64" chunk. The
// size of the whole is so often wrong that it is never used.
import type { Warn } from '../../../errors.js';
import type { DecodedStream } from '../audio-file.js';
import type { ByteReader } from '../byte-reader.js';
import { tagAt, viewOf } from '../bytes.js';
import { ChunkWalker } from '../chunks.js';
import { type Codec, decodePackets } from '../codec.js';
import { damaged } from '../refusal.js';
import { readWavMetadata } from './metadata-read.js';
import { readWavFormat } from './wav-format.js';
import { UNKNOWN_SIZE } from './wav-header.js';

function claimedBytes(size: number, ds64: Uint8Array | undefined): number {
  if (!ds64 || ds64.length < 16) return size;
  const claimed = Number(viewOf(ds64).getBigUint64(8, true));
  return claimed === 0 ? size : claimed < 2 ** 53 ? claimed : UNKNOWN_SIZE;
}

/** The "fact" chunk's length, if all that it cuts off is the padding in the last packet. */
function unpaddedLength(
  fact: Uint8Array | undefined,
  codec: Codec,
  byteCount: number,
): number | undefined {
  if (!fact || fact.length < 4) return undefined;
  const length = viewOf(fact).getUint32(0, true);
  const padding = codec.lengthOf(byteCount) - length;
  return length > 0 && padding > 0 && padding < codec.lengthOf(codec.packetBytes)
    ? length
    : undefined;
}

export async function readWav(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const opening = tagAt(await reader.read(12), 0);
  const littleEndian = opening !== 'RIFX';
  const wanted = [
    'fmt ',
    'LIST',
    ...(littleEndian ? ['ds64', 'fact', 'bext', 'cue ', 'smpl', 'iXML'] : []),
  ];
  const chunks = new ChunkWalker(reader, littleEndian, wanted, warn);

  const size = await chunks.walk('data');
  if (size === undefined) throw damaged(name, 'its header ends before any samples');
  const byteCount = await chunks.measure(claimedBytes(size, chunks.find('ds64')));
  const end = reader.position + byteCount;
  await chunks.lookPast(byteCount);

  const fmt = chunks.find('fmt ');
  if (!fmt) throw damaged(name, 'no fmt chunk describes its samples');
  const { codec, channelMask, ...signal } = await readWavFormat(fmt, littleEndian, name, warn);
  const metadata = await readWavMetadata(chunks, signal.sampleRate, littleEndian);
  if (channelMask) metadata.channelMask = channelMask;
  const length = unpaddedLength(chunks.find('fact'), codec, byteCount);
  const samples = decodePackets(reader, { ...signal, codec, byteCount, length }, warn);
  return {
    ...signal,
    length: samples.length,
    blocks: chunks.thenFinish(samples.blocks, end, byteCount),
    container: opening === 'RIFF' ? 'WAV' : opening,
    codec: codec.name,
    format: codec.format,
    metadata,
  };
}
