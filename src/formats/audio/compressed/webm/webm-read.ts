// The sound of a WebM or Matroska file (RFC 9559), as browsers record it: Opus, Vorbis or floats. A
// segment holds a list of tracks and then clusters of blocks. It is read in one pass, without its index.
import { checkSignalFormat } from '../../../../audio.js';
import type { Warn } from '../../../../errors.js';
import type { DecodedStream } from '../../audio-file.js';
import type { ByteReader } from '../../byte-reader.js';
import { concat, textOf, viewOf } from '../../bytes.js';
import { damaged, unsupported } from '../../refusal.js';
import { readComments } from '../comments.js';
import { Collector, startDecoder } from '../compressed.js';
import { opusCodec } from '../packets/opus.js';
import type { PacketCodec } from '../packets/packet-codec.js';
import { vorbisCodec } from '../packets/vorbis.js';
import { bigEndian, childrenOf, elementAt, numberAt } from './ebml.js';
import { unlace, XIPH_LACING } from './lacing.js';

const ID = {
  segment: 0x18538067,
  cluster: 0x1f43b675,
  timeScale: 0x2ad7b1,
  info: 0x1549a966,
  clusterTime: 0xe7,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackNumber: 0xd7,
  codec: 0x86,
  codecHeaders: 0x63a2,
  encodings: 0x6d80,
  audio: 0xe1,
  rate: 0xb5,
  channels: 0x9f,
  bits: 0x6264,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  paddingNs: 0x75a2,
};
const WANTED = [ID.info, ID.clusterTime, ID.tracks, ID.simpleBlock, ID.blockGroup];
/** Far more than any block of sound. A larger one is a picture, or damage. */
const MOST_BYTES = 2 ** 24;
/** A recorder's clock wavers by less than this against its samples. */
const LEAST_GAP_SECONDS = 0.25;

interface Track {
  number: number;
  codec: PacketCodec;
  headers: Uint8Array[];
}

type Found = { id: number; bytes: Uint8Array } | { id: 'damage' | 'cut'; bytes?: undefined };

/** The wanted elements, whose bytes are valid until the next. A fault ends them. */
async function* readElements(reader: ByteReader): AsyncGenerator<Found> {
  let promisedEnd = 0;
  for (let head = await reader.peek(12); head.length; head = await reader.peek(12)) {
    const element = elementAt(head, 0);
    if (!element) return yield { id: head.length < 12 ? 'cut' : 'damage' };
    const { id, size, headBytes } = element;
    await reader.read(headBytes);
    const end = reader.position + size;
    if (size < Infinity) promisedEnd = Math.max(promisedEnd, end);
    if (id === ID.segment || id === ID.cluster) continue;
    if (size === Infinity || end > (reader.size ?? Infinity) + MOST_BYTES)
      return yield { id: 'damage' };
    if (WANTED.includes(id) && size <= MOST_BYTES) {
      const bytes = await reader.read(size);
      if (bytes.length === size) yield { id, bytes };
    } else await reader.seek(end);
  }
  if (reader.position < promisedEnd) yield { id: 'cut' };
}

function floatCodec(audio: Uint8Array): PacketCodec | undefined {
  const [rate] = childrenOf(audio, ID.rate);
  const [channelCount = 1] = childrenOf(audio, ID.channels).map(bigEndian);
  const [bits] = childrenOf(audio, ID.bits).map(bigEndian);
  if (bits !== 32 || ![4, 8].includes(rate?.length)) return undefined;
  function decode(packets: Uint8Array[]): Float32Array[] {
    const view = viewOf(concat(packets));
    const length = Math.floor(view.byteLength / 4 / channelCount);
    return Array.from({ length: channelCount }, (_, c) =>
      new Float32Array(length).map((_, n) => view.getFloat32(4 * (n * channelCount + c), true)),
    );
  }
  return {
    name: '32-bit float',
    sampleRate: rate.length === 4 ? viewOf(rate).getFloat32(0) : viewOf(rate).getFloat64(0),
    channelCount,
    headerCount: 0,
    commentsAt: 0,
    preSkip: 0,
    surround: false,
    start: async () => ({ decode, free() {} }),
  };
}

function soundTrack(tracks: Uint8Array, reader: ByteReader, warn: Warn): Track {
  const { name } = reader;
  const entries = childrenOf(tracks.slice(), ID.track);
  const sounds = entries.filter((entry) => childrenOf(entry, ID.audio).length > 0);
  if (sounds.length === 0) throw damaged(name, 'it has no sound track');
  if (entries.length > 1) reader.leaveOut('its other tracks');
  const field = (id: number): Uint8Array => childrenOf(sounds[0], id)[0] ?? new Uint8Array(0);
  const coding = textOf(field(ID.codec));
  const headers = unlace(field(ID.codecHeaders), coding === 'A_VORBIS' ? XIPH_LACING : 0);
  const codec =
    coding === 'A_PCM/FLOAT/IEEE'
      ? floatCodec(field(ID.audio))
      : headers && (opusCodec(headers[0]) ?? vorbisCodec(headers[0]));
  if (!codec || !headers || field(ID.encodings).length)
    throw unsupported(name, `WebM or Matroska that holds ${JSON.stringify(coding.slice(2, 40))}`);
  checkSignalFormat(codec);
  if (sounds.length > 1) {
    const message = `${name} has ${sounds.length} sound tracks, and only the first is read`;
    warn({ code: 'dropped', message });
  }
  return { number: bigEndian(field(ID.trackNumber)), codec, headers };
}

export async function readWebm(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const { name } = reader;
  const elements = readElements(reader);
  let { value: list } = await elements.next();
  let tickSeconds = 0.001;
  if (list?.id === ID.info) {
    const [nanoseconds = 1e6] = childrenOf(list.bytes, ID.timeScale).map(bigEndian);
    tickSeconds = 1e-9 * nanoseconds;
    list = (await elements.next()).value;
  }
  if (list?.id !== ID.tracks) throw damaged(name, 'its header ends before any samples');
  const { number, codec, headers } = soundTrack(list.bytes, reader, warn);
  const { sampleRate, channelCount } = codec;

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const out = new Collector(reader, codec, warn);
    const decoder = await startDecoder(name, () => codec.start(headers));
    let skip = codec.preSkip;
    let clusterTicks = 0;
    /** How far the last block's time was ahead of its samples. */
    let lead: number | undefined;
    let warned = false;
    try {
      for await (const { id, bytes } of elements) {
        if (!bytes) return id === 'cut' ? out.warnCutShort() : out.warnOfGap();
        if (id === ID.tracks)
          throw unsupported(name, `WebM in which a second recording starts at ${out.time()}`);
        if (id === ID.clusterTime) clusterTicks = bigEndian(bytes);
        if (id === ID.clusterTime || id === ID.info) continue;
        const group = id === ID.blockGroup ? bytes : undefined;
        const [block = bytes] = childrenOf(group, ID.block);
        const [track, width = 0] = numberAt(block, 0) ?? [];
        if (track !== number) continue;
        const ticks = clusterTicks + ((bigEndian(block.subarray(width, width + 2)) << 16) >> 16);
        const gap = ticks * tickSeconds - out.length / sampleRate - (lead ?? Number.NaN);
        lead = ticks * tickSeconds - out.length / sampleRate;
        if (gap > LEAST_GAP_SECONDS && !warned) {
          warned = true;
          const message = `${name} has no sound for ${gap.toFixed(2)} s at ${out.time()}; such gaps are closed up, so what follows comes early`;
          warn({ code: 'assumed', message });
        }
        const packets = unlace(block.subarray(width + 3), (block[width + 2] >> 1) & 3);
        if (!packets) out.warnOfGap();
        const channels = out.decode(() => packets && decoder.decode(packets));
        const count = channels[0]?.length ?? 0;
        const [padding] = childrenOf(group, ID.paddingNs);
        const spare = padding?.[0] < 128 ? Math.round(bigEndian(padding) * 1e-9 * sampleRate) : 0;
        yield* out.blocks(channels.map((x) => x.subarray(skip, Math.max(0, count - spare))));
        skip = Math.max(0, skip - count);
      }
    } finally {
      decoder.free();
    }
  }

  return {
    sampleRate,
    channelCount,
    blocks: blocks(),
    container: 'WebM',
    codec: codec.name,
    format: codec.headerCount ? 'pcm16' : 'float32',
    metadata: readComments(undefined, codec.surround ? channelCount : 0, reader),
  };
}
