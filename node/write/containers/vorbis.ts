// Ogg Vorbis, by the @audio/encode-ogg package. Its pages are written afresh, to put the tags in and
// to replace its random serial number, so that one sound always gives the same bytes.
import { SpecenvError } from '../../../src/errors.js';
import { readerOfPieces } from '../../../src/formats/audio/byte-reader.js';
import { concat, utf8 } from '../../../src/formats/audio/bytes.js';
import { commentBytes } from '../../../src/formats/audio/compressed/comments.js';
import { PageWriter, readPages } from '../../../src/formats/audio/compressed/ogg/pages.js';
import { blocksOf, type Container, partsOf, type Spool } from './container.js';

/** On oggenc's scale: about 190 kbit/s for stereo, and the first that couples channels without loss. */
const QUALITY = 6;
const BLOCK_LENGTH = 2 ** 13;

async function* encoded(spool: Spool, name: string): AsyncGenerator<Uint8Array> {
  const { sampleRate, channelCount: channels } = spool;
  const { default: start } = await import('@audio/encode-ogg');
  const encoder = await start({ sampleRate, channels, quality: QUALITY }).catch((cause) => {
    const fault = `the Vorbis encoder did not start at ${sampleRate} Hz: ${cause.message}`;
    throw new SpecenvError('unsupported-format', `cannot write ${name}: ${fault}`, { cause });
  });
  for (const block of blocksOf(spool, BLOCK_LENGTH))
    yield encoder.encode(block.map((samples) => new Float32Array(samples)));
  yield encoder.flush();
}

/** Streams that are joined need different numbers, so it is drawn from the sound. */
function serialOf(spool: Spool): number {
  const [[samples] = [[]]] = blocksOf(spool, BLOCK_LENGTH);
  return [...samples].reduce((hash, x) => (Math.imul(hash, 31) + x * 2 ** 23) | 0, spool.length);
}

export const vorbis: Container = {
  name: 'an Ogg Vorbis file',
  formats: [],
  mostChannels: 2,
  leavesOut: (metadata) => partsOf(metadata, ['bext', 'cues', 'sampler', 'ixml']),
  async write(spool, sink) {
    const writer = new PageWriter(serialOf(spool) >>> 0);
    const comments = commentBytes(spool.metadata, spool.channelCount);
    let packetCount = 0;
    for await (const page of readPages(readerOfPieces(encoded(spool, sink.name), sink.name))) {
      const packets = page.packets.map((packet) =>
        packetCount++ === 1 ? concat([utf8('\x03vorbis'), comments, Uint8Array.of(1)]) : packet,
      );
      if (packets.length || page.last) await sink.write(writer.write({ ...page, packets }));
    }
  },
};
