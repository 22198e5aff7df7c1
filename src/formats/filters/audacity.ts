// The curves of Audacity's equalisers. A preset is one line of numbered frequencies and gains in dB,
// and older versions export XML:
//
//   FilterCurve:f0="100" f1="500" FilterLength="8191" InterpolateLin="0" v0="9" v1="0"
//   <equalizationeffect><curve name="Bass"><point f="100" d="9"/>…
import type { Track } from '../../envelope/track.js';
import { SpecenvError, shown } from '../../errors.js';
import { isComment, linesOf, refuseLine } from '../text/text.js';
import type { TrackInputSettings } from '../tracks/track-options.js';
import { plainNumber } from './band-line.js';
import {
  type CurvePoint,
  curveOf,
  onLogAxis,
  pointInDb,
  rateFor,
  risingPoints,
} from './curve-points.js';

const PRESET = /^[ \t"]*(?:FilterCurve(?:Eq)?:|(?:GraphicEq|Equalization):(?=\s*\w+=))/im;
const XML = /<equalizationeffect\b/i;

export function isAudacityCurve(text: string): boolean {
  return PRESET.test(text) || XML.test(text);
}

/** Names in lower case. A spreadsheet doubles the quotes. */
function attributesIn(text: string): Map<string, string> {
  const pairs = text.matchAll(/\b([a-z]\w{0,30})\s*=\s*(?:["“”']+([^"“”']*)["“”']+|([^\s"]+))/gi);
  return new Map(
    Array.from(pairs, ([, name, quoted, bare]) => [name.toLowerCase(), quoted ?? bare]),
  );
}

function pointOf(line: number, fields: Map<string, string>, ...names: string[]): CurvePoint {
  const [hz, levelDb] = names.map((name) =>
    plainNumber(fields.get(name) ?? refuseLine(line, `a point has no ${name}`), line),
  );
  return pointInDb(line, hz, levelDb);
}

function pointsOfXml(text: string): CurvePoint[] {
  const names = Array.from(text.matchAll(/<curve\b[^<>]*/gi), ([tag]) =>
    attributesIn(tag).get('name'),
  );
  if (names.length > 1)
    throw new SpecenvError(
      'bad-file',
      `it holds several of Audacity's curves, ${shown(names)}; keep one`,
    );
  return Array.from(linesOf(text)).flatMap(({ number, text: line }) =>
    Array.from(line.matchAll(/<point\b[^<>]*/gi), ([tag]) =>
      pointOf(number, attributesIn(tag), 'f', 'd'),
    ),
  );
}

function readPreset(text: string, settings: TrackInputSettings): [CurvePoint[], boolean] {
  const lines = Array.from(linesOf(text)).filter((line) => !isComment(line.text));
  const preset = lines.find((line) => PRESET.test(line.text)) ?? refuseLine(1, 'it has no preset');
  const other = lines.find((line) => line !== preset && /^[\s"]*\w+:\s*\w+=/.test(line.text));
  if (other)
    refuseLine(other.number, `${shown(other.text)} cannot be honoured; keep one curve alone`);
  // An editor may have wrapped the line.
  const below = lines.filter((line) => line.number >= preset.number).map((line) => line.text);
  const fields = attributesIn(below.join(' '));
  const indices = new Set(
    [...fields.keys()].flatMap((name) => /^[fv](\d+)$/.exec(name)?.[1] ?? []),
  );
  if (/^[\s"]*Graphic/i.test(preset.text) && fields.has('interpolationmethod')) {
    const message =
      "the sliders of Audacity's Graphic EQ are joined by straight lines, not by its splines";
    settings.onWarning({ code: 'inexact', message });
  }
  const points = Array.from(indices, (n) => pointOf(preset.number, fields, `f${n}`, `v${n}`));
  return [points, /^(?:1|true)$/i.test(fields.get('interpolatelin') ?? '')];
}

export function parseAudacityCurve(text: string, settings: TrackInputSettings): Track {
  const [given, isLinear] = XML.test(text)
    ? [pointsOfXml(text), false]
    : readPreset(text, settings);
  if (given.length === 0) throw new SpecenvError('bad-file', "Audacity's curve has no points");
  const points = risingPoints(given);
  const axis = settings.curveAxis ?? (isLinear ? 'linear' : 'log');
  const sampleRate = rateFor("Audacity's curve", 0, settings);
  return curveOf(axis === 'log' ? onLogAxis(points) : points, sampleRate);
}
