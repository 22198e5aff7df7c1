// Tracks of any length, and filters, to a file, a pipe or a device.
import type { TrackSource, TrackStream } from '../../src/envelope/track.js';
import type { Filter } from '../../src/filter/filter.js';
import { PIECE_BYTES } from '../../src/formats/byte-writer.js';
import { formatFilter } from '../../src/formats/filters/wavewarp.js';
import { encodeTrack, TrackWriter } from '../../src/formats/tracks/format-track.js';
import { openSdifTrack } from '../../src/formats/tracks/sdif/envelopes.js';
import {
  type TrackOutputOptions,
  trackInputOptions,
  trackOutputOptions,
} from '../../src/formats/tracks/track-options.js';
import { parseOptions } from '../../src/options.js';
import { writeOutput, writeWhole } from './output.js';
import { bytesOfScratch, writePieces } from './pieces.js';
import type { ScratchFile } from './scratch-file.js';
import { trackFormatFor } from './track-names.js';

export { trackExtensionFor } from './track-names.js';
export { trackFormatFor, trackOutputOptions };

async function writeStream(
  target: { write(bytes: Uint8Array): Promise<void> },
  { batches }: TrackStream,
  writer: TrackWriter,
): Promise<void> {
  for await (const frames of batches) {
    for (const frame of frames) {
      writer.add(frame);
      if (writer.out.length >= PIECE_BYTES) await target.write(writer.out.take());
    }
  }
  await target.write(writer.end());
}

/** An array begins with its shape, which a stream tells last. So it waits on disk, as SDIF. */
async function spooled(stream: TrackStream, file: ScratchFile): Promise<TrackSource> {
  const quiet = parseOptions(trackOutputOptions, { onWarning() {} });
  await writeStream(file, stream, new TrackWriter(stream, 'sdif', quiet));
  return openSdifTrack(bytesOfScratch(file), parseOptions(trackInputOptions));
}

/**
 * Writes a track, whole or streamed, in the format that the extension names. An old file is
 * replaced only once the new one is whole. `-` is standard output.
 */
export async function writeTrack(
  path: string,
  track: TrackSource | TrackStream,
  options?: TrackOutputOptions,
): Promise<void> {
  const given = parseOptions(trackOutputOptions, options);
  const trackFormat = trackFormatFor(path, given.trackFormat);
  const settings = { ...given, trackFormat };
  await writeOutput(path, async (sink) => {
    if (!('batches' in Object(track)))
      return writePieces(sink, encodeTrack(track as TrackSource, settings));
    const stream = track as TrackStream;
    if (trackFormat !== 'npz')
      return writeStream(sink, stream, new TrackWriter(stream, trackFormat, settings));
    return writePieces(sink, encodeTrack(await spooled(stream, sink.scratch()), settings));
  });
}

/** Writes a filter as a WaveWarp coefficient file, in the layout of its own form. */
export async function writeFilter(path: string, filter: Filter): Promise<void> {
  await writeWhole(path, formatFilter(filter));
}
