// Vorbis. Its package takes only Ogg pages, and trims by their counts in a way that suits only a
// stream that starts at zero. So it is given the packets in pages that count nothing.
import { concat, tagAt, viewOf } from '../../bytes.js';
import { PageWriter } from '../ogg/pages.js';
import type { PacketCodec } from './packet-codec.js';

/** Nothing, if this is not the first packet of a Vorbis stream. */
export function vorbisCodec(head: Uint8Array): PacketCodec | undefined {
  if (head.length < 30 || tagAt(head, 0, 7) !== '\x01vorbis') return undefined;
  return {
    name: 'Vorbis',
    sampleRate: viewOf(head).getUint32(12, true),
    channelCount: head[11],
    headerCount: 3,
    commentsAt: 7,
    preSkip: 0,
    surround: true,
    async start([, ...rest]) {
      const decoder = await (await import('@audio/decode-vorbis')).decoder();
      const writer = new PageWriter(1);
      const page = (packets: Uint8Array[], first = false): Uint8Array =>
        writer.write({ packets, granule: 0, first, last: false });
      decoder.decode(concat([page([head], true), page(rest)]));
      return {
        // It holds each page back until the next begins, so an empty one follows.
        decode: (packets) => decoder.decode(concat([page(packets), page([])])).channelData,
        free: () => decoder.free(),
      };
    },
  };
}
