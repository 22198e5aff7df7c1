// A format other than WAV. The sound is first written to a scratch file as WAV, which settles its
// gain and its length, and a container makes its own bytes from that, a piece at a time.
import { allocateChannels, type SignalFormat } from '../../../src/audio.js';
import type { Warn } from '../../../src/errors.js';
import type {
  AudioFileDetails,
  AudioMetadata,
  SampleFormat,
} from '../../../src/formats/audio/audio-file.js';
import { sampleBytes } from '../../../src/formats/audio/wav/wav-header.js';
import { unpackPcm } from '../../../src/kernels/samples/pcm.js';
import type { Sink } from '../output.js';
import type { ScratchFile } from '../scratch-file.js';

/** The finished sound, as a WAV file. */
export interface Spool extends SignalFormat, AudioFileDetails {
  length: number;
  file: ScratchFile;
  /** Where its samples begin. */
  start: number;
}

export interface Container {
  /** Such as "a FLAC file". */
  name: string;
  /** The sample formats that it holds. A lossy coding has none. */
  formats: readonly SampleFormat[];
  mostChannels: number;
  /** The metadata that it has no place for, in words. */
  leavesOut(metadata: AudioMetadata, channelCount: number): string[];
  write(spool: Spool, sink: Sink, warn: Warn): Promise<void>;
}

const PARTS = {
  bext: 'the bext chunk',
  cues: 'cue points',
  sampler: "the sampler's note and loops",
  ixml: 'iXML',
  tags: 'tags',
};

/** Those of the named parts that the metadata has, in words. */
export function partsOf(metadata: AudioMetadata, names: (keyof typeof PARTS)[]): string[] {
  return names.flatMap((name) => (Object.keys(metadata[name] ?? {}).length ? [PARTS[name]] : []));
}

/** The channel mask, or 0 if it says no more than that one channel is mono, or that two are stereo. */
export function layoutOf({ channelMask = 0 }: AudioMetadata, channelCount: number): number {
  return channelMask === [0, 4, 3][channelCount] ? 0 : channelMask;
}

/** The layout in words, for a format that has no place for it. */
export function loudspeakersOf(metadata: AudioMetadata, channelCount: number): string[] {
  return layoutOf(metadata, channelCount) ? ["the channels' loudspeakers"] : [];
}

/** The interleaved samples, `length` of each channel at a time. Each piece is valid until the next. */
export function* piecesOf(spool: Spool, length: number): Generator<Uint8Array> {
  const stride = spool.channelCount * sampleBytes(spool.format);
  const room = new Uint8Array(length * stride);
  for (let at = 0; at < spool.length; at += length) {
    const piece = room.subarray(0, (spool.length - at) * stride);
    yield spool.file.read(piece, spool.start + at * stride);
  }
}

/** The same as blocks, for an integer format. */
export function* blocksOf(spool: Spool, length: number): Generator<Float64Array[]> {
  const width = sampleBytes(spool.format);
  const room = allocateChannels(spool.channelCount, length);
  for (const piece of piecesOf(spool, length)) {
    const block = room.map((samples) => samples.subarray(0, piece.length / width / room.length));
    unpackPcm(piece, width, block);
    yield block;
  }
}
