// AIFF and AIFC: "FORM", a size, the kind, then big-endian chunks. "COMM" gives the channel count,
// length, bits, an 80-bit sample rate and, in AIFC, the coding. "SSND" gives an offset to the
// samples. Its size sets the length, as it does in libsndfile and ffmpeg.
import { checkSignalFormat } from '../../../audio.js';
import type { Warn } from '../../../errors.js';
import type { DecodedStream } from '../audio-file.js';
import type { ByteReader } from '../byte-reader.js';
import { tagAt, viewOf } from '../bytes.js';
import { ChunkWalker } from '../chunks.js';
import { type Codec, decodePackets, floatCodec, integerCodec } from '../codec.js';
import { damaged, unsupported } from '../refusal.js';
import { METADATA_CHUNKS, readAiffMetadata } from './aiff-metadata.js';

async function pickCodec(
  coding: string,
  channelCount: number,
  bits: number,
): Promise<Codec | undefined> {
  const layout = { channelCount, width: Math.ceil(bits / 8), bits, bigEndian: true };
  switch (coding.toLowerCase()) {
    case 'none':
    case 'twos':
      return integerCodec(layout);
    case 'sowt':
      return integerCodec({ ...layout, bigEndian: false });
    case 'raw ':
      return integerCodec({ ...layout, unsigned: true });
    case 'in24':
    case '42ni':
      return integerCodec({ channelCount, width: 3, bigEndian: coding === 'in24' });
    case 'in32':
    case '23ni':
      return integerCodec({ channelCount, width: 4, bigEndian: coding === 'in32' });
    case 'fl32':
      return floatCodec({ ...layout, width: 4 });
    case 'fl64':
      return floatCodec({ ...layout, width: 8 });
    case 'alaw':
      return (await import('../wav/wavefile-adapter.js')).lawCodec('A-law', channelCount);
    case 'ulaw':
      return (await import('../wav/wavefile-adapter.js')).lawCodec('µ-law', channelCount);
    case 'ima4':
      return (await import('../wav/adpcm.js')).appleImaCodec(channelCount);
    default:
      return undefined;
  }
}

export async function readAiff(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const container = tagAt(await reader.read(12), 8);
  const chunks = new ChunkWalker(reader, false, ['COMM', ...METADATA_CHUNKS], warn);

  const size = await chunks.walk('SSND');
  const opening = await reader.read(8);
  if (size === undefined || opening.length < 8)
    throw damaged(name, 'its header ends before any samples');
  const offset = viewOf(opening).getUint32(0);
  if (offset > Math.max(0, size - 8)) throw damaged(name, 'its samples begin beyond their own end');
  await reader.seek(reader.position + offset);
  const byteCount = await chunks.measure(Math.max(0, size - 8 - offset));
  const end = reader.position + byteCount;
  await chunks.lookPast(byteCount);

  const common = chunks.find('COMM');
  if (!common || common.length < 18) throw damaged(name, 'no COMM chunk describes its samples');
  const view = viewOf(common);
  const exactRate = Number(view.getBigUint64(10)) * 2 ** (view.getUint16(8) - 16383 - 63);
  const signal = { sampleRate: Math.round(exactRate), channelCount: view.getUint16(0) };
  checkSignalFormat(signal);
  if (Math.abs(exactRate - signal.sampleRate) > 1e-3) {
    const message = `${name}: its sample rate of ${exactRate.toFixed(3)} Hz is taken as ${signal.sampleRate}`;
    warn({ code: 'inexact', message });
  }
  const coding = (container === 'AIFC' && tagAt(common, 18)) || 'NONE';
  const codec = await pickCodec(coding, signal.channelCount, view.getUint16(6));
  if (!codec) throw unsupported(name, `an AIFC file that holds ${JSON.stringify(coding.trim())}`);

  const samples = decodePackets(reader, { ...signal, codec, byteCount }, warn);
  return {
    ...signal,
    length: samples.length,
    blocks: chunks.thenFinish(samples.blocks, end, byteCount),
    container,
    codec: codec.name,
    format: codec.format,
    metadata: readAiffMetadata(chunks, signal.sampleRate),
  };
}
