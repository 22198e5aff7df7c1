// The settings of Equalizer APO, AutoEq and Room EQ Wizard: a Preamp, Filter lines and GraphicEQ
// lines, all in series. Filters alone are second-order sections at the given rate. A GraphicEQ is
// only a magnitude, so with one the whole list is.

import { mergeFrequencies } from '../../envelope/edit/grid.js';
import { SILENCE } from '../../envelope/envelope.js';
import { evaluate } from '../../envelope/evaluate.js';
import type { Track } from '../../envelope/track.js';
import { inFile, SpecenvError, shown } from '../../errors.js';
import { type Band, sectionOf } from '../../filter/biquad.js';
import { convertFilter } from '../../filter/convert.js';
import type { SosFilter } from '../../filter/filter.js';
import { checkStable } from '../../filter/poles.js';
import { frequencyResponse } from '../../filter/response.js';
import { type DecimalMark, findDecimalMark } from '../text/numbers.js';
import { refuseLine } from '../text/text.js';
import type { TrackInputSettings } from '../tracks/track-options.js';
import { parseBand, plainNumber } from './band-line.js';
import {
  type CurvePoint,
  curveOf,
  onLogAxis,
  pointInDb,
  rateFor,
  risingPoints,
} from './curve-points.js';
import { commandsIn, type ListCommand } from './list-commands.js';

/** The magnitude of sections is drawn at so many points to the octave, from so low. */
const POINTS_PER_OCTAVE = 48;
const LOWEST_HZ = 2;
/** A band has so many more on each side, close together at its centre. */
const POINTS_PER_SKIRT = 40;

export interface FilterList {
  magnitude: Track;
  /** The exact filter, unless the list has a GraphicEQ. */
  filter: SosFilter | undefined;
}

function gainOfPreamp({ line, text }: ListCommand): number {
  return pointInDb(line, 0, plainNumber(text.replace(/\s*dB$/i, ''), line)).amplitude;
}

function graphicPoints({ line, text }: ListCommand): CurvePoint[] {
  const points = text.split(';').map((pair) => {
    const words = pair.trim().split(/\s+/);
    if (words.length !== 2) refuseLine(line, `${shown(pair.trim())} is not a frequency and a gain`);
    return pointInDb(line, plainNumber(words[0], line), plainNumber(words[1], line));
  });
  return onLogAxis(risingPoints(points));
}

/** IIR Order m Coefficients b0 … bm a0 … am. */
function cascadeOfCoefficients({ line, text }: ListCommand): SosFilter {
  const [, order, list = ''] = /^IIR\s+Order\s+(\d+)\s+Coefficients\s+(.*)$/i.exec(text) ?? [];
  const values = list
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => plainNumber(word, line));
  const count = Number(order) + 1;
  if (values.length !== 2 * count || values[count] === 0)
    refuseLine(line, 'IIR takes "Order m Coefficients b0 … bm a0 … am", with an a0 that is not 0');
  const scaled = values.map((value) => value / values[count]);
  const direct = { form: 'direct' as const, b: scaled.slice(0, count), a: scaled.slice(count) };
  try {
    checkStable(direct);
    return convertFilter(direct, { to: 'sos' }) as SosFilter;
  } catch (error) {
    throw inFile(`line ${line}`, error);
  }
}

/** The mark that the gains and the Qs show, which never have grouped thousands. */
function markOf(commands: ListCommand[]): DecimalMark | undefined {
  const words = commands.flatMap(
    ({ text }) => text.replace(/Fc\s*\S+/i, '').match(/\d[.,]\d/g) ?? [],
  );
  return findDecimalMark(words);
}

function gridFor(bands: Band[], topHz: number): number[] {
  const length = Math.ceil(POINTS_PER_OCTAVE * Math.log2(topHz / LOWEST_HZ));
  const grid = Array.from({ length }, (_, i) => LOWEST_HZ * 2 ** (i / POINTS_PER_OCTAVE));
  const near = bands.flatMap(({ centreHz, q }) =>
    Array.from(
      { length: 2 * POINTS_PER_SKIRT + 1 },
      (_, i) => centreHz * Math.exp(Math.sinh((i - POINTS_PER_SKIRT) / 8) / (16 * Math.max(q, 1))),
    ),
  );
  return [0, ...grid, ...near, topHz];
}

function magnitudeOf(
  filter: SosFilter,
  bands: Band[],
  curves: CurvePoint[][],
  sampleRate: number,
): Track {
  const own = curves.flat().map((point) => point.hz);
  const isFlat = filter.sections.length === 0 && own.length > 0;
  const grid = isFlat ? own : [...own, ...gridFor(bands, sampleRate / 2)];
  const frequencies = mergeFrequencies(grid, isFlat ? Infinity : sampleRate / 2);
  const { amplitudes } = frequencyResponse(filter, { sampleRate, frequencies });
  for (const points of curves) {
    const levels = evaluate(curveOf(points, sampleRate), frequencies);
    for (let k = 0; k < levels.length; k++) amplitudes[k] *= 10 ** (levels[k] / 20);
  }
  if (!amplitudes.every(Number.isFinite))
    throw new SpecenvError('bad-file', 'its gains are too large');
  const points = frequencies.map((hz, k) => ({ hz, amplitude: Math.max(amplitudes[k], SILENCE) }));
  return curveOf(points, sampleRate);
}

export function parseFilterList(text: string, settings: TrackInputSettings): FilterList {
  const { onWarning: warn } = settings;
  const commands = Array.from(commandsIn(text, warn));
  const curves = commands.filter(({ name }) => name === 'graphiceq').map(graphicPoints);
  const sampleRate = rateFor("an equaliser's list", 0, settings);
  const mark = settings.decimalMark ?? markOf(commands);
  const filter: SosFilter = { form: 'sos', gain: 1, sections: [] };
  const bands: Band[] = [];
  for (const command of commands) {
    if (command.name === 'preamp') filter.gain *= gainOfPreamp(command);
    if (command.name !== 'filter') continue;
    if (/^IIR\b/i.test(command.text)) {
      const { gain, sections } = cascadeOfCoefficients(command);
      filter.gain *= gain;
      filter.sections.push(...sections);
    } else {
      const band = parseBand(command.text, { line: command.line, sampleRate, mark, warn });
      bands.push(band);
      filter.sections.push(sectionOf(band, sampleRate));
    }
  }
  if (commands.length === 0)
    warn({ code: 'assumed', message: 'no filter in it is ON, so it changes nothing' });
  if (curves.length > 0 && bands.some(({ shape }) => shape.endsWith('allpass')))
    warn({
      code: 'dropped',
      message: 'beside a GraphicEQ only magnitudes are kept, so its allpass does nothing',
    });
  const magnitude = magnitudeOf(filter, bands, curves, sampleRate);
  return { magnitude, filter: curves.length > 0 ? undefined : filter };
}
