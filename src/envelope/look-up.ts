// One envelope from a track that a script may ask about thousands of times. Checking the whole
// track for each question would be quadratic, so that is done once. An array can be changed between
// questions, so the frames that answer are checked and read anew each time.
import { checkFrame, checkHeader, checkTrack } from './check.js';
import { Cursor } from './cursor.js';
import { type Envelope, type Layout, layoutOf } from './envelope.js';
import { type Frame, type TrackSource, valuesOf } from './track.js';

interface Known {
  layout: Layout;
  cursor: Cursor;
  /** What a change to the track as a whole would alter. */
  outline: string;
}

const known = new WeakMap<Iterable<Frame>, Known>();
const settled = new WeakSet<Iterable<Frame>>();

/** Promises that every walk over these frames gives the same, so that one walk can be resumed. */
export function unchanging<Frames extends Iterable<Frame>>(frames: Frames): Frames {
  settled.add(frames);
  return frames;
}

function outlineOf({ kind, sampleRate, lambda, frequencies, frames }: TrackSource): string {
  const list = Array.isArray(frames) ? [frames.length, frames[0]?.coefficients?.length] : [];
  return [kind, sampleRate, lambda, frequencies?.length, ...list].join();
}

/** Whether the array's frames on either side of the time are still as the whole check found them. */
function stillSound(track: TrackSource, { cursor, layout }: Known, time: number): boolean {
  try {
    cursor.open(track.frames);
    cursor.seek(time);
    return [cursor.before, cursor.after].every((frame) => {
      if (frame) checkFrame(track, frame, 0, -Infinity);
      return !frame || valuesOf(frame).length <= layout.size;
    });
  } catch {
    return false;
  }
}

/** The envelope, which may be unstable, is the caller's until the next call. */
export function lookUp(track: TrackSource, time: number): { layout: Layout; envelope: Envelope } {
  checkHeader(track);
  const { frames } = track;
  const outline = outlineOf(track);
  let entry = known.get(frames);
  if (entry?.outline !== outline || (Array.isArray(frames) && !stillSound(track, entry, time))) {
    const layout = layoutOf(track, checkTrack(track).size);
    entry = { layout, outline, cursor: new Cursor(frames, layout, true) };
    if (Array.isArray(frames) || settled.has(frames)) known.set(frames, entry);
  }
  return { layout: layoutOf(track, entry.layout.size), envelope: entry.cursor.at(time) };
}
