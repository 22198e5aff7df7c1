// A control that moves, from a table of time and value or from a tier of Praat's.
import type { Contour } from '../../control/contour.js';
import { SpecenvError } from '../../errors.js';
import { parseOptions } from '../../options.js';
import { isBinaryPraat, praatInBytes, praatInText, readTier } from '../text/praat.js';
import { refuseLine, textOfFile } from '../text/text.js';
import { type MelodyInputOptions, melodyInputOptions } from './melody-options.js';
import { TimeTable } from './time-table.js';

const WHAT = 'a table of time and value';
const TIERS = ['RealTier', 'DurationTier', 'IntensityTier', 'AmplitudeTier'];

export function parseContour(bytes: Uint8Array, options?: MelodyInputOptions): Contour {
  const { decimalMark } = parseOptions(melodyInputOptions, options);
  const text = isBinaryPraat(bytes) ? undefined : textOfFile(bytes, WHAT);
  const praat = text === undefined ? praatInBytes(bytes) : praatInText(text);
  if (praat) {
    if (TIERS.includes(praat.className)) return readTier(praat);
    const advice = praat.className.startsWith('Pitch') ? ', which `melody` takes' : '';
    throw new SpecenvError(
      'unsupported-format',
      `not ${WHAT}: it is a Praat ${praat.className}${advice}`,
    );
  }
  const table = new TimeTable(text as string, WHAT, decimalMark);
  const column = table.onlyColumn('a control takes just two, time and value');
  return table.risingTimes().map((time, i) => {
    const row = table.rows[i];
    return { time, value: table.numberIn(row, column) ?? refuseLine(row.line, 'it has no value') };
  });
}
