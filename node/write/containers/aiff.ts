import { aiffHeader } from '../../../src/formats/audio/aiff/aiff-header.js';
import { beyondAiff } from '../../../src/formats/audio/aiff/aiff-metadata.js';
import { SAMPLE_FORMATS } from '../../../src/formats/audio/audio-file.js';
import { reverseEach } from '../../../src/formats/audio/codec.js';
import { sampleBytes } from '../../../src/formats/audio/wav/wav-header.js';
import { MAX_CHANNELS } from '../../../src/limits.js';
import { type Container, loudspeakersOf, partsOf, piecesOf } from './container.js';

const PIECE_LENGTH = 2 ** 14;

export const aiff: Container = {
  name: 'an AIFF file',
  formats: SAMPLE_FORMATS,
  mostChannels: MAX_CHANNELS,
  leavesOut: (metadata, channelCount) => [
    ...partsOf(metadata, ['bext', 'ixml']),
    ...beyondAiff(metadata),
    ...loudspeakersOf(metadata, channelCount),
  ],
  async write(spool, sink) {
    const width = sampleBytes(spool.format);
    await sink.write(aiffHeader(spool, spool.length));
    for (const piece of piecesOf(spool, PIECE_LENGTH)) {
      reverseEach(piece, width);
      await sink.write(piece);
    }
    await sink.write(new Uint8Array((spool.length * spool.channelCount * width) % 2));
  },
};
