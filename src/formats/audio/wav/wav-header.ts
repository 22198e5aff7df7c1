// The header of a WAV file that we write. Its size does not depend on the length, so it can be
// written again when that is known. Past 4 GiB, "RF64" takes the place of "RIFF" and a "ds64" chunk
// of 64-bit sizes that of a "JUNK" chunk which was holding its room (EBU Tech 3306).
import type { SignalFormat } from '../../../audio.js';
import { SpecenvError } from '../../../errors.js';
import type { AudioMetadata, SampleFormat } from '../audio-file.js';
import { chunk, concat, uint, utf8 } from '../bytes.js';
import { metadataChunks } from './metadata-write.js';

export const UNKNOWN_SIZE = 0xffffffff;
export const EXTENSIBLE = 0xfffe;
/** What follows the format's number in an extensible header's identifier. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
const DS64_BYTES = 28;

export interface WavLayout extends SignalFormat {
  format: SampleFormat;
  metadata: AudioMetadata;
  /** Whether to keep room for RF64. Without it, a 16-bit file has the plain 44-byte header. */
  mayBeHuge?: boolean;
}

export function sampleBytes(format: SampleFormat): number {
  return Number(format.slice(-2)) / 8;
}

function formatChunk({ sampleRate, channelCount, format, metadata }: WavLayout): Uint8Array {
  if (!Number.isInteger(sampleRate)) {
    throw new SpecenvError(
      'bad-audio',
      `a WAV file's sample rate must be whole, not ${sampleRate}`,
    );
  }
  const tag = format.startsWith('float') ? 3 : 1;
  const width = sampleBytes(format);
  const usualMask = [0, 4, 3][channelCount] ?? 0;
  const mask = metadata.channelMask || usualMask;
  // The plain header is the one that every program reads, so it is used wherever it says enough.
  const extensible = channelCount > 2 || mask !== usualMask;
  const extension = [uint(2, 22), uint(2, 8 * width), uint(4, mask), uint(2, tag)];
  return chunk('fmt ', [
    uint(2, extensible ? EXTENSIBLE : tag),
    uint(2, channelCount),
    uint(4, sampleRate),
    uint(4, sampleRate * channelCount * width),
    uint(2, channelCount * width),
    uint(2, 8 * width),
    ...(extensible ? [...extension, Uint8Array.from(GUID_TAIL)] : tag === 3 ? [uint(2, 0)] : []),
  ]);
}

/** Everything before the samples. With no length, it is the header for a pipe. */
export function wavHeader(layout: WavLayout, length: number | undefined): Uint8Array {
  const { format, channelCount, mayBeHuge } = layout;
  const count = Math.min(length ?? UNKNOWN_SIZE, UNKNOWN_SIZE);
  const chunks = concat([
    formatChunk(layout),
    ...(format.startsWith('float') ? [chunk('fact', [uint(4, count)])] : []),
    metadataChunks(layout.metadata, layout.sampleRate, 8 * sampleBytes(format)),
  ]);
  const dataBytes = (length ?? 0) * channelCount * sampleBytes(format);
  const room = mayBeHuge ? 8 + DS64_BYTES : 0;
  const riffBytes = 4 + room + chunks.length + 8 + dataBytes + (dataBytes % 2);
  const huge = riffBytes >= UNKNOWN_SIZE;
  if (huge && !mayBeHuge) throw new SpecenvError('limit', 'the audio passes 4 GiB, unannounced');
  const size = (bytes: number): Uint8Array =>
    uint(4, huge || length === undefined ? UNKNOWN_SIZE : bytes);
  const sizes = huge
    ? chunk('ds64', [uint(8, riffBytes), uint(8, dataBytes), uint(8, length ?? 0), uint(4, 0)])
    : chunk('JUNK', [new Uint8Array(DS64_BYTES)]).subarray(0, room);
  const opening = [utf8(huge ? 'RF64' : 'RIFF'), size(riffBytes), utf8('WAVE')];
  return concat([...opening, sizes, chunks, utf8('data'), size(dataBytes)]);
}
