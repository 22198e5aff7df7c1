// WAV: "RIFF", a size, "WAVE", then chunks, of which "fmt " describes the samples in "data".
import { checkSignalFormat } from '../../audio.js';
import { SpecenvError, type Warn } from '../../errors.js';
import type { DecodedStream } from './audio-file.js';
import type { ByteReader } from './byte-reader.js';
import { tagAt, viewOf } from './bytes.js';
import { decodePackets, floatCodec, integerCodec } from './codec.js';

export async function readWav(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  await reader.read(12);
  let fmt: DataView | undefined;
  for (let head = await reader.read(8); head.length === 8; head = await reader.read(8)) {
    const id = tagAt(head, 0);
    const size = viewOf(head).getUint32(4, true);
    const end = reader.position + size + (size % 2);
    if (id === 'fmt ') fmt = viewOf((await reader.read(size)).slice());
    if (id === 'data' && fmt) {
      const signal = { sampleRate: fmt.getUint32(4, true), channelCount: fmt.getUint16(2, true) };
      checkSignalFormat(signal);
      const tag = fmt.getUint16(fmt.getUint16(0, true) === 0xfffe ? 24 : 0, true);
      const width = fmt.getUint16(12, true) / signal.channelCount;
      if (tag !== 1 && tag !== 3) throw new SpecenvError('unsupported-format', 'it is compressed');
      const codec = (tag === 3 ? floatCodec : integerCodec)({
        ...signal,
        width,
        unsigned: width === 1,
      });
      const byteCount = size === 0xffffffff ? Infinity : size;
      const samples = decodePackets(reader, { ...signal, codec, byteCount }, warn);
      return {
        ...signal,
        ...samples,
        container: 'WAV',
        codec: codec.name,
        format: codec.format,
        metadata: {},
      };
    }
    await reader.seek(end);
  }
  throw new SpecenvError('bad-file', 'it ends before its samples begin');
}
