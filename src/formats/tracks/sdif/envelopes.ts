// Tracks in SDIF.
//
//   lpc         1ARA: 1GAI, and the polynomial A(z) = 1, −a1 … −ap
//   reflection  1ARK: 1GAI, k1 … kp
//   lsf         XLSF: 1GAI, radians. The standard has no such type, so the file declares it
//   cepstrum    1CEC: c0 … cp, one-sided
//   curve       1ENV: IENV, and linear amplitudes, evenly spaced from 0 Hz to IENV's highest bin
//
// What the standard has no place for goes in the 1NVT table: SampleRate, Lambda, Analysis, and
// Frequencies where they are uneven.

import { checkHeader } from '../../../envelope/check.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  KINDS,
  type Kind,
  type TrackHeader,
  type TrackSource,
} from '../../../envelope/track.js';
import { SpecenvError } from '../../../errors.js';
import type { ByteWriter } from '../../byte-writer.js';
import type { FileBytes } from '../../file-bytes.js';
import { formatNumber, readNumber } from '../../text/numbers.js';
import type { TrackEncoder } from '../encoder.js';
import { checkedFrames, evenFrequencies, frameOf, parseAnalysis, valuesIn } from '../frame.js';
import type { TrackInputSettings } from '../track-options.js';
import {
  type Content,
  framesIn,
  matrixIn,
  numberNamed,
  readColumn,
  readNames,
  refuseSdif,
  type SdifFrame,
  sampleRateIn,
  writeFileHeader,
  writeFrame,
} from './container.js';

const TYPES = { lpc: '1ARA', reflection: '1ARK', lsf: 'XLSF', cepstrum: '1CEC', curve: '1ENV' };
const LSF_DECLARATION = '1MTD XLSF {Frequency}\n1FTD XLSF {1GAI Gain; XLSF Frequencies;}\n';
const NAMES_STREAM = 0xffff_fffd;
const TYPES_STREAM = 0xffff_fffe;

/** What is assumed of another program's file, where the standard is silent. */
const ASSUMED: Partial<Record<Kind, string>> = {
  lpc: '1ARA is read as the polynomial A(z) of gain / A(z)',
  reflection: '1ARK is read with the sign that makes kp the last coefficient of A(z)',
  cepstrum: '1CEC is read as ln |H| = c0 + Σ ci cos iω',
};

function kindOf(frame: SdifFrame): Kind | undefined {
  return KINDS.find((kind) => TYPES[kind] === frame.type && matrixIn(frame, frame.type));
}

/** The first envelope frame, and the names that come before it. */
function findStart(source: FileBytes): [SdifFrame, Kind, Map<string, string>] {
  const names = new Map<string, string>();
  const others = new Set<string>();
  for (const frame of framesIn(source)) {
    const kind = kindOf(frame);
    if (kind) return [frame, kind, names];
    if (frame.type === '1NVT') for (const pair of readNames(source, frame)) names.set(...pair);
    else if (others.size < 8 && frame.time > -Number.MAX_VALUE) others.add(frame.type);
  }
  const only = others.size > 0 ? `, only ${[...others].join(', ')}` : '';
  const hint = others.has('1TRC') ? '; analyze fits envelopes to 1TRC partials' : '';
  throw new SpecenvError(
    'unsupported-format',
    `the SDIF file has no envelope frames${only}${hint}`,
  );
}

export function holdsEnvelopes(source: FileBytes): boolean {
  for (const frame of framesIn(source)) if (kindOf(frame)) return true;
  return false;
}

/** A 1ENV frame's highest bin in Hz, if it says. */
function highestBin(source: FileBytes, frame: SdifFrame): number | undefined {
  const info = matrixIn(frame, 'IENV');
  if (!info) return undefined;
  const [scale = 0] = readColumn(source, info, 1);
  if (scale === 0) return readColumn(source, info)[0];
  throw new SpecenvError('unsupported-format', `IENV's scale must be linear (0), not ${scale}`);
}

function decodeFrame(source: FileBytes, frame: SdifFrame, kind: Kind): Frame {
  const [matrix, gains] = [matrixIn(frame, frame.type), matrixIn(frame, '1GAI')];
  const values = matrix ? readColumn(source, matrix) : [];
  const [gain = 1] = gains ? readColumn(source, gains) : [];
  if (kind === 'lpc') {
    const [a0] = values;
    if (!a0) refuseSdif(`the 1ARA frame at ${frame.time} s must begin with an a0 that is not 0`);
    for (let i = 1; i < values.length; i++) values[i - 1] = -values[i] / a0;
    values.pop();
    return frameOf(kind, frame.time, gain / Math.abs(a0), values);
  }
  if (kind === 'cepstrum' && gain !== 1 && values.length > 0) values[0] += Math.log(gain);
  const scaled = kind === 'curve' && gain !== 1 ? values.map((value) => value * gain) : values;
  return frameOf(kind, frame.time, gain, scaled);
}

export function openSdifTrack(source: FileBytes, settings: TrackInputSettings): TrackSource {
  const [first, kind, names] = findStart(source);
  const highestHz = highestBin(source, first);
  const sampleRate = sampleRateIn(names) ?? settings.trackRate ?? (highestHz && 2 * highestHz);
  if (sampleRate === undefined)
    refuseSdif('the SDIF file stores no sample rate; give it with `trackRate`');
  const header: TrackHeader = {
    kind,
    sampleRate,
    lambda: numberNamed(names, 'Lambda') ?? 0,
    analysis: parseAnalysis(names.get('analysis')),
  };
  if (kind === 'curve') {
    const count = valuesIn(kind, decodeFrame(source, first, kind)).length;
    const listed = names.get('frequencies')?.split('_');
    header.frequencies =
      listed?.map((word) => readNumber(word, 'point')) ??
      evenFrequencies(count, highestHz ?? sampleRate / 2);
  }
  checkHeader(header);
  const assumed = names.get('writtenby') === 'specenv' ? undefined : ASSUMED[kind];
  if (assumed) settings.onWarning({ code: 'assumed', message: assumed });

  let warned = false;
  function* read(): Generator<Frame> {
    for (const frame of framesIn(source)) {
      if (!kindOf(frame)) continue;
      if (frame.type === first.type && frame.stream === first.stream) {
        if ((highestBin(source, frame) ?? highestHz) !== highestHz)
          refuseSdif(`the highest bin of the 1ENV frames changes at ${frame.time} s`);
        yield decodeFrame(source, frame, kind);
      } else if (!warned) {
        warned = true;
        const message = `it holds several tracks; only ${first.type} stream ${first.stream} is read`;
        settings.onWarning({ code: 'dropped', message });
      }
    }
  }
  return { ...headerOf(header), frames: checkedFrames(header, read) };
}

function namesOf(header: TrackHeader): string {
  const { kind, sampleRate, lambda = 0, frequencies = [], analysis } = header;
  const even = evenFrequencies(frequencies.length, frequencies[frequencies.length - 1]);
  const uneven = kind === 'curve' && even.some((hz, i) => !Object.is(hz, frequencies[i]));
  const pairs = [
    ['WrittenBy', 'specenv'],
    ['SampleRate', formatNumber(sampleRate)],
    ['Lambda', formatNumber(lambda)],
    ...(uneven ? [['Frequencies', Array.from(frequencies, formatNumber).join('_')]] : []),
    ...(analysis ? [['Analysis', JSON.stringify(analysis)]] : []),
  ];
  return pairs.map(([name, value]) => `${name}\t${value}\n`).join('');
}

function polynomialOf(coefficients: number[]): number[] {
  const polynomial = [1];
  for (const a of coefficients) polynomial.push(-a);
  return polynomial;
}

export function sdifEncoder(out: ByteWriter, header: TrackHeader): TrackEncoder {
  const { kind, frequencies = [] } = header;
  const type = TYPES[kind];
  writeFileHeader(out);
  writeFrame(out, '1NVT', -Number.MAX_VALUE, NAMES_STREAM, [['1NVT', namesOf(header)]]);
  if (kind === 'lsf')
    writeFrame(out, '1TYP', -Number.MAX_VALUE, TYPES_STREAM, [['1TYP', LSF_DECLARATION]]);
  return {
    frame(frame) {
      const values = valuesIn(kind, frame);
      const contents: Content[] = [[type, kind === 'lpc' ? polynomialOf(values) : values]];
      if (isAllPole(kind)) contents.unshift(['1GAI', [(frame as AllPoleFrame).gain]]);
      if (kind === 'curve')
        contents.unshift(['IENV', [frequencies[frequencies.length - 1], 0, 0], 3]);
      writeFrame(out, type, frame.time, 0, contents);
    },
  };
}
