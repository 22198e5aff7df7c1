// Vorbis and Opus in Ogg. Several streams may follow one another, as the links of a chain. A link's
// counts need not start at zero: one cut from a longer stream counts fewer samples than its first
// page holds, to have its start dropped, and a capture of a broadcast counts from long before.
import { checkSignalFormat } from '../../../../audio.js';
import type { Warn } from '../../../../errors.js';
import type { DecodedStream } from '../../audio-file.js';
import type { ByteReader } from '../../byte-reader.js';
import { damaged, unsupported } from '../../refusal.js';
import { readComments } from '../comments.js';
import { Collector, startDecoder } from '../compressed.js';
import { opusCodec } from '../packets/opus.js';
import type { PacketCodec, PacketDecoder } from '../packets/packet-codec.js';
import { vorbisCodec } from '../packets/vorbis.js';
import { type FoundPage, readPages } from './pages.js';

const MIXED = 'an Ogg file with streams of different kinds';

class Link {
  /** The count at which the sound begins, once a page has shown it. */
  start: number | undefined;
  /** The latest count. */
  end = 0;
  ended = false;
  private decoder: PacketDecoder | undefined;
  /** The count of the next sample to be decoded. */
  private position = 0;

  private constructor(
    private readonly name: string,
    private readonly serial: number,
    readonly codec: PacketCodec,
    readonly headers: Uint8Array[],
  ) {}

  /** Takes the pages that hold a link's headers, of which the first has been read. */
  static async open(
    name: string,
    first: FoundPage,
    pages: AsyncIterator<FoundPage>,
  ): Promise<Link> {
    const [head = new Uint8Array(0)] = first.packets;
    if (!first.first) throw damaged(name, 'its header fails its checksum');
    const codec = vorbisCodec(head) ?? opusCodec(head);
    if (!codec) throw unsupported(name, MIXED);
    checkSignalFormat(codec);
    const headers = [...first.packets];
    while (headers.length < codec.headerCount) {
      const { value: page } = await pages.next();
      if (!page) throw damaged(name, 'its header ends before any samples');
      if (page.serial !== first.serial) throw unsupported(name, MIXED);
      if (page.afterGap) throw damaged(name, 'its header fails its checksum');
      headers.push(...page.packets);
    }
    return new Link(name, first.serial, codec, headers);
  }

  get length(): number {
    return Math.max(0, this.end - (this.start ?? this.end));
  }

  /** Notes a page's count without decoding it. */
  pass({ serial, granule, last }: FoundPage): void {
    if (serial !== this.serial) throw unsupported(this.name, MIXED);
    this.end = Math.max(this.end, granule);
    this.ended = last;
  }

  /** The part of a page that is the sound. */
  async decode(page: FoundPage, out: Collector): Promise<Float32Array[]> {
    const { name, codec, headers } = this;
    const { granule, last } = page;
    this.pass(page);
    // Some encoders put the first sound on the last page of headers.
    const packets = [...headers.splice(codec.headerCount), ...page.packets];
    if (packets.length === 0) return [];
    this.decoder ??= await startDecoder(name, () => codec.start(headers));
    const channels = out.decode(() => this.decoder?.decode(packets));
    const count = channels[0]?.length ?? 0;
    if (this.start === undefined && count > 0) {
      if (granule !== -1 && !(last && granule < count)) this.position = granule - count;
      this.start = Math.max(0, this.position) + codec.preSkip;
    }
    const from = Math.max(0, (this.start ?? 0) - this.position);
    const to = last && granule >= this.position ? granule - this.position : count;
    this.position += count;
    return channels.map((samples) => samples.subarray(from, to));
  }

  free(): void {
    this.decoder?.free();
  }
}

/** Each page after the headers, with its link. The first link comes at once, with no page. */
async function* readChain(reader: ByteReader): AsyncGenerator<{ link: Link; page?: FoundPage }> {
  const { name } = reader;
  const pages = readPages(reader);
  let link: Link | undefined;
  try {
    for await (const page of pages) {
      if (link && !page.first) {
        yield { link, page };
        continue;
      }
      const next = await Link.open(name, page, pages);
      const { sampleRate, channelCount } = (link ?? next).codec;
      if (next.codec.sampleRate !== sampleRate || next.codec.channelCount !== channelCount)
        throw unsupported(name, MIXED);
      link?.free();
      link = next;
      yield { link };
    }
  } finally {
    link?.free();
  }
}

async function measureLength(reader: ByteReader): Promise<number> {
  const { position } = reader;
  const links = new Set<Link>();
  for await (const { link, page } of readChain(reader)) {
    links.add(link);
    if (page && link.start === undefined)
      await link.decode(page, new Collector(reader, link.codec, () => {}));
    else if (page) link.pass(page);
  }
  await reader.seek(position);
  return [...links].reduce((sum, link) => sum + link.length, 0);
}

export async function readOgg(reader: ByteReader, warn: Warn): Promise<DecodedStream> {
  const length = reader.size === undefined ? undefined : await measureLength(reader);
  const chain = readChain(reader);
  const first: Link | undefined = (await chain.next()).value?.link;
  if (!first) throw damaged(reader.name, 'its header ends before any samples');
  const { codec } = first;
  const { sampleRate, channelCount } = codec;

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    const out = new Collector(reader, codec, warn);
    let whole = false;
    for await (const { link, page } of chain) {
      // A capture has the stream's headers, and then pages from much later.
      if (link.start === undefined ? page?.afterDamage : page?.afterGap) out.warnOfGap();
      if (page) yield* out.blocks(await link.decode(page, out));
      whole = link.ended;
    }
    if (!whole) out.warnCutShort();
  }

  const comments = first.headers[1].subarray(codec.commentsAt);
  return {
    sampleRate,
    channelCount,
    length,
    blocks: blocks(),
    container: 'Ogg',
    codec: codec.name,
    format: 'pcm16',
    metadata: readComments(comments, codec.surround ? channelCount : 0, reader),
  };
}
