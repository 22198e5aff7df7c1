// Reads the envelope file: { format: "specenv", version: 1, kind, sampleRate, lambda, frames }.

import { checkHeader, checkTrack } from '../../envelope/check.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  type Kind,
  type TrackSource,
} from '../../envelope/track.js';
import { SpecenvError, shown } from '../../errors.js';
import { LongList } from '../text/long-json.js';
import { checkVersion } from './file-version.js';
import { checkedFrames, frameOf, valuesIn } from './frame.js';
import { checkAgainst, trackFileSchema } from './track-schema.js';

function withoutExtras(kind: Kind, frame: Frame): Frame {
  return frameOf(kind, frame.time, (frame as AllPoleFrame).gain, valuesIn(kind, frame));
}

/** The track that an object of a JSON file describes, without any further fields. */
export function trackOfJson(value: unknown): TrackSource {
  const track = value as TrackSource;
  checkHeader(track);
  const { kind, frames } = track;
  const header = headerOf(track);
  if (frames instanceof LongList) {
    const read = () => frames.map<Frame>((frame) => (frame ? withoutExtras(kind, frame) : frame));
    return { ...header, frames: checkedFrames(header, read) };
  }
  checkTrack(track);
  return { ...header, frames: Array.from(frames, (frame) => withoutExtras(kind, frame)) };
}

/**
 * A track's fields for the schema to see. Reading holds every frame to the schema's rules and more,
 * in better words and without the copy that zod makes, so the schema need see only the first.
 */
export function withFirstFrame(fields: unknown, { frames: [first] }: TrackSource): object {
  return { ...(fields as object), frames: [first] };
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
  const track = trackOfJson(file);
  checkAgainst(trackFileSchema(), withFirstFrame(file, track));
  return track;
}
