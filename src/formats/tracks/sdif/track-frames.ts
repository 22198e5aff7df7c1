// An envelope as the matrices of an SDIF frame.
//
//   lpc         1ARA: 1GAI, and the polynomial A(z) = 1, −a1 … −ap
//   reflection  1ARK: 1GAI, k1 … kp
//   lsf         XLSF: 1GAI, radians. The standard has no such type, so the file declares it
//   cepstrum    1CEC: c0 … cp, one-sided
//   curve       1ENV: linear amplitudes
//
// What the standard has no place for goes in the 1NVT table: SampleRate, Lambda, Analysis and
// Frequencies.
import {
  type AllPoleFrame,
  type Frame,
  isAllPole,
  type Kind,
  type TrackHeader,
} from '../../../envelope/track.js';
import type { FileBytes } from '../../file-bytes.js';
import { formatNumber, readNumber } from '../../text/numbers.js';
import { frameOf, parseAnalysis, valuesIn } from '../frame.js';
import {
  type Content,
  matrixIn,
  numberNamed,
  readColumn,
  refuseSdif,
  type SdifFrame,
} from './container.js';

export const TYPES = {
  lpc: '1ARA',
  reflection: '1ARK',
  lsf: 'XLSF',
  cepstrum: '1CEC',
  curve: '1ENV',
};

export function decodeFrame(source: FileBytes, frame: SdifFrame, kind: Kind): Frame {
  const [matrix, gains] = [matrixIn(frame, TYPES[kind]), matrixIn(frame, '1GAI')];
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

function polynomialOf(coefficients: number[]): number[] {
  const polynomial = [1];
  for (const a of coefficients) polynomial.push(-a);
  return polynomial;
}

export function matricesOf(kind: Kind, frame: Frame): Content[] {
  const values = valuesIn(kind, frame);
  const own: Content = [TYPES[kind], kind === 'lpc' ? polynomialOf(values) : values];
  return isAllPole(kind) ? [['1GAI', [(frame as AllPoleFrame).gain]], own] : [own];
}

/** A track's entries for the 1NVT table, each name after a prefix. */
export function namesOf(
  header: TrackHeader,
  prefix: string,
  listsFrequencies: boolean,
): string[][] {
  const { kind, sampleRate, lambda = 0, frequencies = [], analysis } = header;
  const listed = kind === 'curve' && listsFrequencies;
  const pairs = [
    ['SampleRate', formatNumber(sampleRate)],
    ['Lambda', formatNumber(lambda)],
    ...(listed ? [['Frequencies', Array.from(frequencies, formatNumber).join('_')]] : []),
    ...(analysis ? [['Analysis', JSON.stringify(analysis)]] : []),
  ];
  return pairs.map(([name, value]) => [prefix + name, value]);
}

/** As much of a header as the 1NVT table holds. It has not been checked. */
export function headerNamed(names: Map<string, string>, kind: Kind, prefix: string): TrackHeader {
  const word = (name: string): string | undefined => names.get((prefix + name).toLowerCase());
  return {
    kind,
    sampleRate: numberNamed(names, `${prefix}SampleRate`) as number,
    lambda: numberNamed(names, `${prefix}Lambda`) ?? 0,
    frequencies: word('Frequencies')
      ?.split('_')
      .map((each) => readNumber(each, 'point')),
    analysis: parseAnalysis(word('Analysis')),
  };
}
