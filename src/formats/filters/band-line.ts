// One filter of a list, as Equalizer APO, AutoEq and Room EQ Wizard write it after "Filter 1: ON":
//
//   PK Fc 1000 Hz Gain -12.0 dB Q 4.00      LSC 10.8 dB Fc 300 Hz Gain 5 dB      HP Fc 30 Hz
//
// What a line leaves out has the value that Equalizer APO gives it.

import { shown, type Warn } from '../../errors.js';
import { type Band, type BandShape, qOfBandwidth, qOfSlope } from '../../filter/biquad.js';
import { type DecimalMark, numberOnLine } from '../text/numbers.js';
import { refuseLine } from '../text/text.js';

const SHAPES: Record<BandShape, RegExp> = {
  peak: /^(?:PK|PEQ|MODAL)$/,
  'low-shelf': /^LS[CQ]?$/,
  'high-shelf': /^HS[CQ]?$/,
  'low-pass': /^LPQ?$/,
  'high-pass': /^HPQ?$/,
  'band-pass': /^BP$/,
  notch: /^NO(?:TCH)?Q?$/,
  allpass: /^AP2?$/,
  'first-order-low-pass': /^LP1$/,
  'first-order-high-pass': /^HP1$/,
  'first-order-allpass': /^AP1$/,
};

const USUAL_SLOPE = 0.9;
const USUAL_NOTCH_Q = 30;
/** The slope 1, in dB for each octave. */
const FULL_SLOPE_DB = 12;
const MAX_GAIN_DB = 200;
const LONGEST_LINE = 1000;
/** Nobody centres a band below this to a thousandth of a hertz, so 1.250 may well be 1250. */
const LOWEST_EXACT_HZ = 20;

const NUMBER = String.raw`([-+−–]?\s?[\d.,]+(?:[\s'’]\d{3}(?![\d]))*[\d.,]*(?:e[-+]?\d+)?)`;
const TYPE = new RegExp(String.raw`^(\S+(?:[ _]Q(?=\s+Fc))?)\s*(?:${NUMBER}\s*dB\b)?`, 'i');
const FIELD = new RegExp(
  String.raw`\s*\b(Fc|Gain|Q|BW\s+Oct|T60\s+target)\s*${NUMBER}\s*(k?H\s?z|dB|ms)?`,
  'gi',
);

export interface BandContext {
  line: number;
  sampleRate: number;
  /** The mark that the list's frequencies are read with, since they may have grouped thousands. */
  mark: DecimalMark | undefined;
  warn: Warn;
}

/** A gain or a Q, whose thousands are never grouped. */
export function plainNumber(word: string, line: number): number {
  return numberOnLine(word, line, word.includes(',') && !word.includes('.') ? 'comma' : 'point');
}

function fieldsOf(text: string, { line, mark }: BandContext): Map<string, number> {
  const fields = new Map<string, number>();
  const rest = text.replace(FIELD, (_, label: string, word: string, unit = '') => {
    const name = label.split(/\s/)[0].toLowerCase();
    if (fields.has(name)) refuseLine(line, `it has ${shown(label)} twice`);
    const inKilohertz = /^k/i.test(unit);
    let value = plainNumber(word, line);
    if (name === 'fc' && inKilohertz) value *= 1000;
    else if (name === 'fc') {
      value = numberOnLine(word, line, mark);
      if (value < LOWEST_EXACT_HZ && /^[1-9]\d?[.,]\d{3}$/.test(word))
        refuseLine(
          line,
          `Fc ${word} may mean ${value} or ${Math.round(1000 * value)} Hz; write it plainly`,
        );
    }
    fields.set(name, value);
    return '';
  });
  if (rest.trim()) refuseLine(line, `${shown(rest.trim())} is not a setting that can be honoured`);
  return fields;
}

function shelfOf(
  band: Band,
  type: string,
  slopeDb: number | undefined,
  context: BandContext,
): Band {
  const { line, warn } = context;
  if (band.q && slopeDb) refuseLine(line, 'a shelf takes a slope or a Q, not both');
  if (band.q && type.length === 2) {
    const message = `line ${line}: the Fc of ${type} with a Q is taken as the shelf's centre, as for ${type}C; some programs take it as its corner`;
    warn({ code: 'assumed', message });
  }
  if (band.q) return band;
  const slope = slopeDb === undefined ? USUAL_SLOPE : slopeDb / FULL_SLOPE_DB;
  const q = qOfSlope(slope, band.gainDb);
  if (!(slope > 0 && q < Infinity))
    refuseLine(line, `a shelf cannot have a slope of ${slopeDb} dB`);
  if (slopeDb === undefined || type.endsWith('C')) return { ...band, q };
  // "LS 6dB" and its like give the corner where the full gain begins to fall away.
  const ratio = 10 ** (Math.abs(band.gainDb) / 80 / slope);
  return { ...band, q, centreHz: band.centreHz * (band.shape === 'low-shelf' ? ratio : 1 / ratio) };
}

function belowHalfRate(band: Band, { line, sampleRate }: BandContext): Band {
  if (band.centreHz > 0 && band.centreHz < sampleRate / 2) return band;
  const advice = band.centreHz > 0 ? '; turn it OFF, or convert the sound to a higher `rate`' : '';
  return refuseLine(
    line,
    `a filter at ${Number(band.centreHz.toFixed(2))} Hz must lie between 0 and half the sample rate, ${sampleRate / 2} Hz${advice}`,
  );
}

export function parseBand(text: string, context: BandContext): Band {
  const { line, sampleRate } = context;
  if (text.length > LONGEST_LINE) refuseLine(line, 'it is too long to be one filter');
  const [lead, name, slopeWord] = TYPE.exec(text) ?? refuseLine(line, 'the filter has no type');
  const type = name.toUpperCase().replace(/[ _]/, '');
  const shape = (Object.keys(SHAPES) as BandShape[]).find((each) => SHAPES[each].test(type));
  if (!shape) {
    const known = 'PK, LS, HS, LSC, HSC, LP, HP, BP, NO, AP and IIR';
    refuseLine(line, `the filter type ${shown(name)} cannot be honoured; ${known} can`);
  }
  const fields = fieldsOf(text.slice(lead.length), context);
  const isShelf = shape.endsWith('shelf');
  const need = (field: string): number =>
    fields.get(field.toLowerCase()) ?? refuseLine(line, `${name} needs ${field}`);
  const hasGain = isShelf || shape === 'peak';
  if (!hasGain && fields.get('gain')) refuseLine(line, `${name} has no Gain to set`);
  if (slopeWord && !isShelf) refuseLine(line, `${name} has no slope to set`);
  if (fields.has('bw') && (isShelf || fields.has('q')))
    refuseLine(line, `${name} cannot take BW Oct here`);
  const gainDb = hasGain ? need('Gain') : 0;
  if (Math.abs(gainDb) > MAX_GAIN_DB) refuseLine(line, `a Gain of ${gainDb} dB is too large`);
  const band = belowHalfRate({ shape, centreHz: need('Fc'), gainDb, q: 0 }, context);
  const octaves = fields.get('bw');
  const q =
    octaves === undefined ? fields.get('q') : qOfBandwidth(octaves, band.centreHz, sampleRate);
  if (q !== undefined && !(q > 0 && q < Infinity)) refuseLine(line, 'its Q or BW must be above 0');
  if (isShelf) {
    const slopeDb = slopeWord ? plainNumber(slopeWord, line) : undefined;
    return belowHalfRate(shelfOf({ ...band, q: q ?? 0 }, type, slopeDb, context), context);
  }
  if (shape === 'peak' || shape === 'allpass') return { ...band, q: q ?? need('Q') };
  return { ...band, q: q ?? (shape === 'notch' ? USUAL_NOTCH_Q : Math.SQRT1_2) };
}
