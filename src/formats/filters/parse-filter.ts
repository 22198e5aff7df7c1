// A fixed filter from a file's text or bytes.
import { SpecenvError } from '../../errors.js';
import type { Filter } from '../../filter/filter.js';
import { parseOptions } from '../../options.js';
import { checkFileData, decodeText } from '../text/text.js';
import { type TrackInputOptions, trackInputOptions } from '../tracks/track-options.js';
import { parseFilterList } from './filter-list.js';
import { isFilterList } from './list-commands.js';
import { isWaveWarp, parseWaveWarp } from './wavewarp.js';

/**
 * Reads a WaveWarp coefficient file, which may be unstable, or a list of filters from Equalizer APO,
 * AutoEq or Room EQ Wizard, as second-order sections at `trackRate`.
 */
export function parseFilter(data: string | Uint8Array, options?: TrackInputOptions): Filter {
  checkFileData(data);
  const text = decodeText(data);
  if (isWaveWarp(text) || !isFilterList(text)) return parseWaveWarp(text);
  const { filter } = parseFilterList(text, parseOptions(trackInputOptions, options));
  if (filter) return filter;
  throw new SpecenvError('unsupported-format', 'a GraphicEQ is a curve: read it as a track');
}
