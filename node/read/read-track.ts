// Tracks, filters and partials from a file, a named pipe or standard input, recognised by content.

import { unchanging } from '../../src/envelope/look-up.js';
import type { Partials } from '../../src/envelope/partials/partials.js';
import {
  collectTrack,
  type Frame,
  type Track,
  type TrackSource,
} from '../../src/envelope/track.js';
import type { Warn } from '../../src/errors.js';
import type { Filter } from '../../src/filter/filter.js';
import {
  type Decoded,
  type DecodedPartials,
  decodeFile,
  decodeSdif,
  unboundedFormatOf,
} from '../../src/formats/decode-file.js';
import { type FileBytes, HEAD_BYTES } from '../../src/formats/file-bytes.js';
import { parseFilter } from '../../src/formats/filters/parse-filter.js';
import { checkTextSize } from '../../src/formats/text/text.js';
import { trackIn } from '../../src/formats/tracks/parse-track.js';
import { isSdif } from '../../src/formats/tracks/sdif/container.js';
import { parseSdifPartials } from '../../src/formats/tracks/sdif/partials.js';
import {
  type TrackInputOptions,
  type TrackInputSettings,
  trackInputOptions,
} from '../../src/formats/tracks/track-options.js';
import { parseOptions } from '../../src/options.js';
import { bytesOfInput } from './file-bytes.js';
import { type Input, openInput } from './input.js';
import { naming, warningOf, wholeOfInput, withInput } from './with-input.js';

export { trackInputOptions };

function framesNaming(name: string, frames: Iterable<Frame>): Iterable<Frame> {
  if (Array.isArray(frames)) return frames;
  return unchanging({
    *[Symbol.iterator]() {
      try {
        yield* frames;
      } catch (error) {
        throw naming(name, error);
      }
    },
  });
}

async function decodeInput<Result extends Decoded | DecodedPartials>(
  input: Input,
  options: TrackInputOptions | undefined,
  decode: (bytes: FileBytes, settings: TrackInputSettings) => Result,
): Promise<Result> {
  const named = warningOf(input, parseOptions(trackInputOptions, options));
  const onWarning: Warn = (warning) => {
    if (warning.code === 'dropped') input.leaveOut('what could not be read of it');
    named.onWarning(warning);
  };
  const settings = { ...named, onWarning };
  const isUnbounded = unboundedFormatOf(await input.peek(HEAD_BYTES), settings);
  const bytes = await bytesOfInput(input, isUnbounded ? undefined : checkTextSize);
  const decoded = decode(bytes, settings);
  if ('kind' in decoded.value)
    decoded.value.frames = framesNaming(input.name, decoded.value.frames);
  return decoded;
}

/** What a track or filter file holds, and the format that it is in. */
export function openDecoded(path: string | Input, options?: TrackInputOptions): Promise<Decoded> {
  return withInput(path, (input) => decodeInput(input, options, decodeFile));
}

/** What an SDIF file holds: its envelopes, or else its partials. */
export function openSdif(
  input: Input,
  options?: TrackInputOptions,
): Promise<Decoded | DecodedPartials> {
  return withInput(input, () => decodeInput(input, options, decodeSdif));
}

/** Opens a track or a filter, whichever the file holds. `isFilter` tells them apart. */
export async function openTrackOrFilter(
  path: string,
  options?: TrackInputOptions,
): Promise<TrackSource | Filter> {
  const { filter, value } = await openDecoded(path, options);
  return filter ?? value;
}

/** As `openTrack`, for an input that has been looked at. */
export function trackOfInput(input: Input, options?: TrackInputOptions): Promise<TrackSource> {
  return withInput(input, async () => trackIn(await decodeInput(input, options, decodeFile)));
}

/**
 * Opens a track of any length. The frames of a binary or a long file are read afresh on each walk,
 * and are never all in memory. There is nothing to close. `-` is standard input.
 */
export async function openTrack(path: string, options?: TrackInputOptions): Promise<TrackSource> {
  return trackOfInput(await openInput(path), options);
}

/** Reads a whole track: JSON, CSV, SDIF, .npz, a typed curve or SPTK frames. `-` is standard input. */
export async function readTrack(path: string, options?: TrackInputOptions): Promise<Track> {
  return collectTrack(await openTrack(path, options));
}

/**
 * Reads a WaveWarp coefficient file, which may be unstable, or a list of filters from Equalizer APO,
 * AutoEq or Room EQ Wizard, as second-order sections at `trackRate`. `-` is standard input.
 */
export function readFilter(path: string, options?: TrackInputOptions): Promise<Filter> {
  return withInput(path, async (input) => {
    const settings = warningOf(input, parseOptions(trackInputOptions, options));
    return parseFilter(await wholeOfInput(input), settings);
  });
}

/** Whether an input is an SDIF file. It is left as it was, to be read from its start. */
export async function holdsSdif(input: Input): Promise<boolean> {
  return isSdif(await input.peek(HEAD_BYTES));
}

/** As `readPartials`, for an input that has been looked at. */
export function partialsOfInput(input: Input): Promise<Partials> {
  return withInput(input, async () => parseSdifPartials(await bytesOfInput(input)));
}

/** Reads the 1TRC partials of an SDIF file. `-` is standard input. */
export async function readPartials(path: string): Promise<Partials> {
  return partialsOfInput(await openInput(path));
}
