// The envelope file: { format: "specenv", version: 1, kind, sampleRate, lambda, frames }, written
// with one frame to a line.

import { checkHeader, checkTrack } from '../../envelope/check.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  type Kind,
  type TrackHeader,
  type TrackSource,
} from '../../envelope/track.js';
import { SpecenvError, shown } from '../../errors.js';
import type { ByteWriter } from '../byte-writer.js';
import { LongList } from '../text/long-json.js';
import { formatNumber, formatNumbers } from '../text/numbers.js';
import type { TrackEncoder } from './encoder.js';
import { checkVersion, FILE_VERSION } from './file-version.js';
import { checkedFrames, frameOf, valuesIn } from './frame.js';

function withoutExtras(kind: Kind, frame: Frame): Frame {
  return frameOf(kind, frame.time, (frame as AllPoleFrame).gain, valuesIn(kind, frame));
}

/** The track that an object of a JSON file describes, without any further fields. */
export function trackOfJson(value: unknown): TrackSource {
  const track = value as TrackSource;
  checkHeader(track);
  const { kind, analysis, frames } = track;
  if (analysis !== undefined && (typeof analysis !== 'object' || Array.isArray(analysis)))
    throw new SpecenvError('bad-track', `its "analysis" must be an object, not ${shown(analysis)}`);
  const header = headerOf(track);
  if (frames instanceof LongList) {
    const read = () => frames.map<Frame>((frame) => (frame ? withoutExtras(kind, frame) : frame));
    return { ...header, frames: checkedFrames(header, read) };
  }
  checkTrack(track);
  return { ...header, frames: Array.from(frames, (frame) => withoutExtras(kind, frame)) };
}

export function openJsonTrack(file: Record<string, unknown>): TrackSource {
  const { format, version } = file;
  if (format !== 'specenv') {
    throw new SpecenvError(
      'unsupported-format',
      `this JSON is not an envelope file: its "format" must be "specenv", ${format === undefined ? 'but is missing' : `not ${shown(format)}`}`,
    );
  }
  checkVersion(version);
  return trackOfJson(file);
}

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
