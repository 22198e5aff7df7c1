import { createHash } from 'node:crypto';
import {
  FRAME_LENGTH,
  FrameEncoder,
} from '../../../src/formats/audio/compressed/flac/encode-frame.js';
import { flacHeader } from '../../../src/formats/audio/compressed/flac/flac-header.js';
import { sampleBytes } from '../../../src/formats/audio/wav/wav-header.js';
import { blocksOf, type Container, partsOf, piecesOf } from './container.js';

export const flac: Container = {
  name: 'a FLAC file',
  formats: ['pcm16', 'pcm24', 'pcm32'],
  mostChannels: 8,
  leavesOut: (metadata) => partsOf(metadata, ['bext', 'cues', 'sampler', 'ixml']),
  async write(spool, sink) {
    const stream = { ...spool, bits: 8 * sampleBytes(spool.format), frameLength: FRAME_LENGTH };
    const md5 = createHash('md5');
    for (const piece of piecesOf(spool, 4 * FRAME_LENGTH)) md5.update(piece);
    await sink.write(flacHeader(stream, md5.digest()));
    const encoder = new FrameEncoder(stream);
    for (const block of blocksOf(spool, FRAME_LENGTH)) await sink.write(encoder.encode(block));
  },
};
