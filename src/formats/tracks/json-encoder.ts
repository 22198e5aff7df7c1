// Writes the envelope file, with one frame to a line.
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  type Kind,
  type TrackHeader,
} from '../../envelope/track.js';
import type { ByteWriter } from '../byte-writer.js';
import { formatNumber, formatNumbers } from '../text/numbers.js';
import type { TrackEncoder } from './encoder.js';
import { FILE_VERSION } from './file-version.js';
import { valuesIn } from './frame.js';

/** An object's fields, one to a line, each with a comma after it. */
export function fieldsAsJson(fields: object, indent: string): string {
  const lines = Object.entries(fields).map(
    ([name, value]) =>
      `${indent}"${name}": ${typeof value === 'number' ? formatNumber(value) : JSON.stringify(value)},\n`,
  );
  return lines.join('');
}

export function frameAsJson(kind: Kind, frame: Frame): string {
  const field = kind === 'curve' ? 'amplitudes' : 'coefficients';
  const gain = isAllPole(kind) ? `"gain":${formatNumber((frame as AllPoleFrame).gain)},` : '';
  const values = `"${field}":[${formatNumbers(valuesIn(kind, frame))}]`;
  return `{"time":${formatNumber(frame.time)},${gain}${values}}`;
}

export function jsonEncoder(out: ByteWriter, header: TrackHeader): TrackEncoder {
  const fields = { format: 'specenv', version: FILE_VERSION, ...headerOf(header) };
  out.text(`{\n${fieldsAsJson(fields, '  ')}  "frames": [`);
  return {
    frame: (frame, index) =>
      out.text(`${index ? ',' : ''}\n    ${frameAsJson(header.kind, frame)}`),
    end: () => out.text('\n  ]\n}\n'),
  };
}
