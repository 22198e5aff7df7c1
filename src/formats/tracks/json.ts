// The envelope file: { format: "specenv", version: 1, kind, sampleRate, lambda, frames }, written
// with one frame to a line.

import { checkTrack } from '../../envelope/check.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  type Kind,
  type Track,
  type TrackHeader,
} from '../../envelope/track.js';
import { SpecenvError, shown } from '../../errors.js';
import type { ByteWriter } from '../byte-writer.js';
import { parseJson } from '../text/json.js';
import { formatNumber, formatNumbers } from '../text/numbers.js';
import type { TrackEncoder } from './encoder.js';
import { frameOf, valuesIn } from './frame.js';
import { FILE_VERSION, trackFileSchema } from './track-schema.js';

function checkIdentity({ format, version }: Record<string, unknown>): void {
  if (format !== 'specenv') {
    throw new SpecenvError(
      'unsupported-format',
      `this JSON is not an envelope file: its "format" must be "specenv", ${format === undefined ? 'but is missing' : `not ${shown(format)}`}`,
    );
  }
  if (version === FILE_VERSION) return;
  const newer = typeof version === 'number' && version > FILE_VERSION;
  throw new SpecenvError(
    'unsupported-format',
    `its "version" must be ${FILE_VERSION}, not ${shown(version)}${newer ? '; a newer specenv may read it' : ''}`,
  );
}

function withoutExtras(kind: Kind, frame: Frame): Frame {
  return frameOf(kind, frame.time, (frame as AllPoleFrame).gain, valuesIn(kind, frame));
}

export function parseJsonTrack(text: string): Track {
  const file = parseJson(text);
  checkIdentity(file);
  const track = file as unknown as Track;
  // This walk holds every frame to the schema's rules and more, in better words and without the
  // copy that zod makes, so the schema need see only the first.
  checkTrack(track);
  const { error } = trackFileSchema().safeParse({ ...file, frames: track.frames.slice(0, 1) });
  if (error) {
    const [issue] = error.issues;
    const rule =
      issue.code === 'invalid_type' ? `must be of type ${issue.expected}` : 'is not valid';
    throw new SpecenvError('bad-track', `its ${shown(issue.path.join('.'))} ${rule}`);
  }
  const frames = track.frames.map((frame) => withoutExtras(track.kind, frame));
  return { ...headerOf(track), frames } as Track;
}

export function jsonEncoder(out: ByteWriter, header: TrackHeader): TrackEncoder {
  const { kind } = header;
  const fields = Object.entries({ format: 'specenv', version: FILE_VERSION, ...headerOf(header) });
  const lines = fields.map(
    ([name, value]) =>
      `  "${name}": ${typeof value === 'number' ? formatNumber(value) : JSON.stringify(value)},\n`,
  );
  const field = kind === 'curve' ? 'amplitudes' : 'coefficients';
  out.text(`{\n${lines.join('')}  "frames": [`);
  return {
    frame(frame, index) {
      const gain = isAllPole(kind) ? `"gain":${formatNumber((frame as AllPoleFrame).gain)},` : '';
      const values = `"${field}":[${formatNumbers(valuesIn(kind, frame))}]`;
      out.text(`${index ? ',' : ''}\n    {"time":${formatNumber(frame.time)},${gain}${values}}`);
    },
    end: () => out.text('\n  ]\n}\n'),
  };
}
