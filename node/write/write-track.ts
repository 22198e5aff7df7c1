// Tracks of any length, and filters, to a file, a pipe or a device.
import { extname } from 'node:path';
import type { TrackSource, TrackStream } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import type { Filter } from '../../src/filter/filter.js';
import { formatFilter } from '../../src/formats/filters/wavewarp.js';
import { TrackWriter } from '../../src/formats/tracks/format-track.js';
import {
  type TrackFormat,
  type TrackOutputOptions,
  trackOutputOptions,
} from '../../src/formats/tracks/track-options.js';
import { parseOptions } from '../../src/options.js';
import { checkPath } from '../system-error.js';
import { writeOutput, writeWhole } from './output.js';

export { trackOutputOptions };

const EXTENSIONS = new Map<string, TrackFormat>([
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.sdif', 'sdif'],
  ['.sptk', 'sptk'],
]);
const WRITE_BYTES = 2 ** 16;

/** The track format that a file's name promises, if any. */
export function trackFormatNamed(path: string): TrackFormat | undefined {
  return EXTENSIONS.get(extname(path).toLowerCase());
}

/** The format to write a track in. A name that promises another kind of file is refused. */
export function trackFormatFor(path: string, asked?: TrackFormat): TrackFormat {
  checkPath(path);
  const named = trackFormatNamed(path);
  if (asked && named && asked !== named) {
    throw new SpecenvError(
      'bad-option',
      `cannot write ${path}: its name says ${named}, but \`trackFormat\` is ${asked}`,
    );
  }
  const format = asked ?? named ?? (extname(path) === '' ? 'json' : undefined);
  if (format) return format;
  throw new SpecenvError(
    'bad-option',
    `cannot write ${path}: a track's name ends in one of ${[...EXTENSIONS.keys()].join(', ')}, unless \`trackFormat\` is given`,
  );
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
  const settings = parseOptions(trackOutputOptions, options);
  const trackFormat = trackFormatFor(path, settings.trackFormat);
  await writeOutput(path, async (sink) => {
    const writer = new TrackWriter(track, { ...settings, trackFormat });
    for await (const frames of 'batches' in track ? track.batches : [track.frames]) {
      for (const frame of frames) {
        writer.add(frame);
        if (writer.out.length >= WRITE_BYTES) await sink.write(writer.out.take());
      }
    }
    await sink.write(writer.end());
  });
}

/** Writes a filter as a WaveWarp coefficient file, in the layout of its own form. */
export async function writeFilter(path: string, filter: Filter): Promise<void> {
  await writeWhole(path, formatFilter(filter));
}
