// Opus (RFC 7845, 5.1): "OpusHead", a version, the channel count, the samples to skip, the rate that
// was recorded, a gain, and a map of the channels. It is always decoded at 48 kHz.
import { tagAt, viewOf } from '../../bytes.js';
import type { PacketCodec } from './packet-codec.js';

/** For each of WAV's channels, its place in Vorbis's order, which Opus shares. */
const PLACES: Record<number, number[]> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};
/** The family of maps that is for loudspeakers, and the one that needs a matrix. */
const SURROUND = 1;
const PROJECTION = 3;

/** Nothing, if this is not the first packet of a stream that can be decoded. */
export function opusCodec(head: Uint8Array): PacketCodec | undefined {
  if (head.length < 19 || tagAt(head, 0, 8) !== 'OpusHead') return undefined;
  const [channelCount, family] = [head[9], head[18]];
  if (family === PROJECTION || (family && head.length < 21 + channelCount)) return undefined;
  const places = family === SURROUND ? PLACES[channelCount] : undefined;
  const map = family && {
    streamCount: head[19],
    coupledStreamCount: head[20],
    channelMappingTable: head.slice(21, 21 + channelCount),
  };
  return {
    name: 'Opus',
    sampleRate: 48_000,
    channelCount,
    headerCount: 2,
    commentsAt: 8,
    preSkip: viewOf(head).getUint16(10, true),
    surround: family === SURROUND,
    async start() {
      const decoder = await (await import('@audio/decode-opus/core')).createOpusDecoder();
      const outputGain = viewOf(head).getInt16(16, true);
      decoder.configure({ channels: channelCount, outputGain, ...map });
      return {
        decode(packets) {
          const { channelData, errors } = decoder.decodeFrames(packets);
          if (errors.length) throw new Error(errors[0].message);
          return channelData.map((samples, c) => (places ? channelData[places[c]] : samples));
        },
        free: () => decoder.free(),
      };
    },
  };
}
