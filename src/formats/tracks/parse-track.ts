// Tells track and filter files apart by their content, and hands each to its reader.
import type { Partials } from '../../envelope/partials/partials.js';
import { collectTrack, type Track, type TrackSource } from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';
import type { Filter } from '../../filter/filter.js';
import { parseOptions } from '../../options.js';
import { SNIFF_BYTES, sniffAudio } from '../audio/sniff.js';
import { type FileBytes, inMemory } from '../file-bytes.js';
import { parseTypedCurve } from '../filters/typed-curve.js';
import { isWaveWarp, parseFilter } from '../filters/wavewarp.js';
import { isJson } from '../text/json.js';
import { checkFileData, checkTextSize, decodeText, isText } from '../text/text.js';
import { isCsvTrack, parseCsvTrack } from './csv.js';
import { parseJsonTrack } from './json.js';
import { isSdif } from './sdif/container.js';
import { holdsEnvelopes, openSdifTrack } from './sdif/envelopes.js';
import { holdsPartials, parseSdifPartials } from './sdif/partials.js';
import { openSptkTrack } from './sptk.js';
import {
  type TrackFormat,
  type TrackInputOptions,
  type TrackInputSettings,
  trackInputOptions,
} from './track-options.js';

/** What a file held, and the format that it was in. */
export type Decoded =
  | { format: TrackFormat | 'typed-curve'; value: TrackSource }
  | { format: 'wavewarp'; value: Filter };

export interface DecodedPartials {
  format: 'partials';
  value: Partials;
}

/** How many bytes show what a file is. */
export const HEAD_BYTES: number = SNIFF_BYTES;

function refuseBinary(head: Uint8Array): never {
  const signature = String.fromCharCode(...head.subarray(0, 4));
  const isWorkbook = signature === 'PK\x03\x04' || signature === '\xd0\xcf\x11\xe0';
  const audio = sniffAudio(head);
  let advice = "it is neither text nor SDIF; for SPTK's headerless frames, give `sptkKind`";
  if (isWorkbook) advice = 'it looks like a workbook or an archive; save the sheet as CSV';
  else if (audio) advice = `it is ${audio} audio, from which analyze makes a track`;
  throw new SpecenvError('unsupported-format', `not a track or a filter file: ${advice}`);
}

/** The binary format of a file that begins so, or nothing if it is text. */
export function binaryFormatOf(
  head: Uint8Array,
  settings: TrackInputSettings,
): 'sdif' | 'sptk' | undefined {
  if (isSdif(head)) return 'sdif';
  if (settings.sptkKind) return 'sptk';
  if (!isText(head)) refuseBinary(head);
  return undefined;
}

function decodeTextFile(text: string, settings: TrackInputSettings): Decoded {
  if (isJson(text)) return { format: 'json', value: parseJsonTrack(text) };
  if (isWaveWarp(text)) return { format: 'wavewarp', value: parseFilter(text) };
  if (isCsvTrack(text)) return { format: 'csv', value: parseCsvTrack(text, settings) };
  // With something above it, such as a comment, this is still JSON, and no table.
  if (/"format"\s*:\s*"specenv"/.test(text)) return { format: 'json', value: parseJsonTrack(text) };
  if (/^\s*<(?:[?!]|svg|html)/i.test(text)) {
    throw new SpecenvError('unsupported-format', 'not a track or a filter file: it is HTML or XML');
  }
  return { format: 'typed-curve', value: parseTypedCurve(text, settings) };
}

export function decodeFile(data: string | FileBytes, settings: TrackInputSettings): Decoded {
  if (typeof data === 'string') return decodeTextFile(decodeText(data), settings);
  const format = binaryFormatOf(data.read(0, Math.min(data.size, HEAD_BYTES)), settings);
  if (format === 'sdif') return { format, value: openSdifTrack(data, settings) };
  if (format === 'sptk') return { format, value: openSptkTrack(data, settings) };
  checkTextSize(data.size);
  return decodeTextFile(decodeText(data.read(0, data.size)), settings);
}

export function decodeSdif(
  data: FileBytes,
  settings: TrackInputSettings,
): Decoded | DecodedPartials {
  if (holdsEnvelopes(data) || !holdsPartials(data)) return decodeFile(data, settings);
  return { format: 'partials', value: parseSdifPartials(data) };
}

export function trackIn(decoded: Decoded): TrackSource {
  if (decoded.format !== 'wavewarp') return decoded.value;
  throw new SpecenvError(
    'unsupported-format',
    'this is a WaveWarp filter, not a track; convert turns it into one',
  );
}

/** Reads a track from a file's text or bytes: JSON, CSV, SDIF, a typed curve or SPTK frames. */
export function parseTrack(data: string | Uint8Array, options?: TrackInputOptions): Track {
  const settings = parseOptions(trackInputOptions, options);
  checkFileData(data);
  return collectTrack(
    trackIn(decodeFile(typeof data === 'string' ? data : inMemory(data), settings)),
  );
}
