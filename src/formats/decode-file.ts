// Tells the files of tracks, voices and filters apart by their content, and hands each to its reader.
import type { Partials } from '../envelope/partials/partials.js';
import { collectTrack, type TrackSource } from '../envelope/track.js';
import { SpecenvError, shown } from '../errors.js';
import type { Filter } from '../filter/filter.js';
import { parseOptions } from '../options.js';
import { checkVoice, type VoiceSource } from '../voice.js';
import { tagAt } from './audio/bytes.js';
import { sniffAudio } from './audio/sniff.js';
import { type FileBytes, HEAD_BYTES, inMemory } from './file-bytes.js';
import { isAudacityCurve, parseAudacityCurve } from './filters/audacity.js';
import { parseFilterList } from './filters/filter-list.js';
import { isFilterList } from './filters/list-commands.js';
import { envelopeOfPraat } from './filters/praat-spectrum.js';
import { parseTypedCurve } from './filters/typed-curve.js';
import { isWaveWarp, parseWaveWarp } from './filters/wavewarp.js';
import { isNpy } from './numpy/npy.js';
import { NumpyArchive } from './numpy/npz.js';
import { isZip } from './numpy/zip-read.js';
import { isJson, parseJson } from './text/json.js';
import { openLongJson } from './text/long-json.js';
import { longLinesOf } from './text/long-lines.js';
import { isBinaryPraat, praatInBytes, praatInText } from './text/praat.js';
import { checkFileData, checkTextSize, decodeText, isText, linesOf } from './text/text.js';
import { isCsvTrack, openCsvTrack } from './tracks/csv.js';
import { VOICE_FORMAT } from './tracks/file-version.js';
import { openJsonTrack } from './tracks/json.js';
import { holdsTrack, openNpzTrack } from './tracks/npz.js';
import { isSdif } from './tracks/sdif/container.js';
import { holdsEnvelopes, openSdifTrack } from './tracks/sdif/envelopes.js';
import { holdsPartials, parseSdifPartials } from './tracks/sdif/partials.js';
import { openSptkTrack } from './tracks/sptk.js';
import {
  meansSptk,
  type TrackFormat,
  type TrackInputOptions,
  type TrackInputSettings,
  trackInputOptions,
} from './tracks/track-options.js';
import { openJsonVoice } from './voices/json.js';
import { holdsVoice, openSdifVoice } from './voices/sdif.js';
import { holdsWorldVoice, openWorldVoice } from './voices/world.js';

/** What a file held, and the format that it was in. */
export type Decoded =
  | {
      format: TrackFormat | 'typed-curve' | 'filter-list' | 'audacity' | 'praat';
      value: TrackSource;
      /** The whole voice, where the track is its envelope. */
      voice?: VoiceSource;
      /** The exact filter, where the track is its magnitude. */
      filter?: Filter | undefined;
    }
  | { format: 'wavewarp'; value: Filter; voice?: undefined; filter?: undefined };

export interface DecodedPartials {
  format: 'partials';
  value: Partials;
}

/** Longer JSON and CSV stay in their files, which is slower to walk but takes no memory. */
const LONG_TEXT_BYTES = 64 * 2 ** 20;

function refuse(reason: string): never {
  throw new SpecenvError('unsupported-format', `not a track or a filter file: ${reason}`);
}

function refuseBinary(head: Uint8Array): never {
  const audio = sniffAudio(head);
  if (audio) refuse(`it is ${audio} audio, from which analyze makes a track`);
  if (tagAt(head, 0) === '\xd0\xcf\x11\xe0')
    refuse('it looks like a workbook; save the sheet as CSV');
  if (tagAt(head, 0) === 'MThd') refuse('it is a MIDI file, which holds a melody');
  if (isNpy(head))
    refuse('it is one NumPy array, with no rate or times; save named arrays with numpy.savez');
  return refuse("it is neither text nor SDIF; for SPTK's headerless frames, give `sptkKind`");
}

/** The format of a file that begins so, if it may be of any length. Other files are text. */
export function unboundedFormatOf(
  head: Uint8Array,
  settings: TrackInputSettings,
): TrackFormat | undefined {
  if (isSdif(head)) return 'sdif';
  if (meansSptk(settings)) return 'sptk';
  if (isZip(head)) return 'npz';
  if (isBinaryPraat(head)) return undefined;
  if (!isText(head)) refuseBinary(head);
  if (head.includes(0)) return undefined;
  const text = decodeText(head);
  if (/^\s*\{/.test(text)) return 'json';
  return isCsvTrack(linesOf(text)) ? 'csv' : undefined;
}

function voiceFile(format: TrackFormat, voice: VoiceSource): Decoded {
  checkVoice(voice);
  return { format, value: voice.envelope, voice };
}

function decodeJson(file: Record<string, unknown>): Decoded {
  if (Array.isArray(file) && file[0]?.formants)
    refuse('it lists formants over time, which hold no envelope');
  if (Array.isArray(file) && file[0]?.time !== undefined && file[0].frequencyHz !== undefined)
    refuse('it is a melody, which vocode takes as `melody`');
  if (file.format !== VOICE_FORMAT) return { format: 'json', value: openJsonTrack(file) };
  const voice = openJsonVoice(file);
  return { format: 'json', value: voice.envelope, voice };
}

function decodeArchive(data: FileBytes, settings: TrackInputSettings): Decoded {
  const archive = new NumpyArchive(data);
  if (holdsWorldVoice(archive)) return voiceFile('npz', openWorldVoice(archive, settings));
  if (holdsTrack(archive)) return { format: 'npz', value: openNpzTrack(archive, settings) };
  if (archive.names.length === 0)
    refuse('it looks like a workbook or an archive; save the sheet as CSV');
  return refuse(
    `it holds the NumPy arrays ${shown(archive.names)}; a voice has f0, sp, ap and fs, and a track has kind, sampleRate, time and coefficients or amplitudes`,
  );
}

function decodeTextFile(text: string, settings: TrackInputSettings): Decoded {
  if (isJson(text)) return decodeJson(parseJson(text));
  if (isWaveWarp(text)) return { format: 'wavewarp', value: parseWaveWarp(text) };
  const lines = { [Symbol.iterator]: () => linesOf(text) };
  if (isCsvTrack(lines))
    return { format: 'csv', value: collectTrack(openCsvTrack(lines, settings)) };
  // With something above it, such as a comment, this is still JSON, and no table.
  if (/"format"\s*:\s*"specenv/.test(text)) return decodeJson(parseJson(text));
  const praat = praatInText(text);
  if (praat) return { format: 'praat', value: envelopeOfPraat(praat) };
  if (isAudacityCurve(text))
    return { format: 'audacity', value: parseAudacityCurve(text, settings) };
  if (isFilterList(text)) {
    const { magnitude, filter } = parseFilterList(text, settings);
    return { format: 'filter-list', value: magnitude, filter };
  }
  if (/^\s*<(?:[?!]|svg|html)/i.test(text)) refuse('it is HTML or XML');
  return { format: 'typed-curve', value: parseTypedCurve(text, settings) };
}

export function decodeFile(data: string | FileBytes, settings: TrackInputSettings): Decoded {
  if (typeof data === 'string') return decodeTextFile(decodeText(data), settings);
  const format = unboundedFormatOf(data.read(0, Math.min(data.size, HEAD_BYTES)), settings);
  if (format === 'sdif' && holdsVoice(data)) return voiceFile(format, openSdifVoice(data));
  if (format === 'sdif') return { format, value: openSdifTrack(data, settings) };
  if (format === 'sptk') return { format, value: openSptkTrack(data, settings) };
  if (format === 'npz') return decodeArchive(data, settings);
  if (format === 'json' && data.size > LONG_TEXT_BYTES) return decodeJson(openLongJson(data));
  if (format === 'csv' && data.size > LONG_TEXT_BYTES)
    return { format, value: openCsvTrack(longLinesOf(data), settings) };
  checkTextSize(data.size);
  const bytes = data.read(0, data.size);
  if (isBinaryPraat(bytes)) return { format: 'praat', value: envelopeOfPraat(praatInBytes(bytes)) };
  return decodeTextFile(decodeText(bytes), settings);
}

/** As `decodeFile`, for what a caller of the library gives. */
export function decodeData(data: string | Uint8Array, options?: TrackInputOptions): Decoded {
  const settings = parseOptions(trackInputOptions, options);
  checkFileData(data);
  return decodeFile(typeof data === 'string' ? data : inMemory(data), settings);
}

export function decodeSdif(
  data: FileBytes,
  settings: TrackInputSettings,
): Decoded | DecodedPartials {
  if (holdsVoice(data) || holdsEnvelopes(data) || !holdsPartials(data))
    return decodeFile(data, settings);
  return { format: 'partials', value: parseSdifPartials(data) };
}
