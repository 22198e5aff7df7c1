// Edits a voice. Its envelope takes every edit of a track, its pitch can be moved, and a stretch
// carries all of its parts and its length together.
import { type Contour, isContour, movable, valueAt } from '../../control/contour.js';
import type { PitchPoint } from '../../control/pitch.js';
import { TimeMap } from '../../control/time-map.js';
import { type Given, parseOptions, real } from '../../options.js';
import { checkVoice, collectVoice, type Voice, type VoiceSource } from '../../voice.js';
import { editSource } from './edit.js';
import { editOptions } from './options.js';
import type { Progress } from './plan.js';
import { editTimes } from './times.js';

/** Points this close, in seconds, follow a control well enough as they are. */
const DENSE = 0.015;

export const editVoiceOptions = {
  pitch: movable(
    real({
      about: "raises or lowers a voice's pitch",
      unit: 'semitones',
      min: -48,
      max: 48,
      default: 0,
    }),
  ),
  ...editOptions,
};

/** The edits to make to a voice. */
export type EditVoiceOptions = Given<typeof editVoiceOptions>;

/** The same line of pitch, with more points where it is voiced and a control moves between two. */
function* filled(
  points: Iterable<PitchPoint>,
  contours: Contour[],
  seconds: number,
): Generator<PitchPoint> {
  const moments = editTimes([[0, seconds].values()], contours);
  let moment = moments.next();
  let before: PitchPoint | undefined;
  function* upTo(next: PitchPoint): Generator<PitchPoint> {
    const from = before ?? { ...next, time: -Infinity };
    const sparse = next.time - from.time > DENSE && from.frequencyHz > 0 && next.frequencyHz > 0;
    for (; !moment.done && moment.value < next.time; moment = moments.next()) {
      const time = moment.value;
      if (!sparse || time <= from.time) continue;
      const part = (time - from.time) / (next.time - from.time) || 0;
      yield { time, frequencyHz: from.frequencyHz + part * (next.frequencyHz - from.frequencyHz) };
    }
  }
  for (const point of points) {
    yield* upTo(point);
    yield point;
    before = { ...point };
  }
  if (before) yield* upTo({ ...before, time: Infinity });
}

/** As `editVoice`, for a voice of any length: each frame is edited when it is asked for. */
export function editVoiceSource(
  voice: VoiceSource,
  options?: EditVoiceOptions,
  progress?: Progress,
): VoiceSource {
  const { pitch, stretch } = parseOptions(editVoiceOptions, options);
  checkVoice(voice);
  const { pitch: _pitch, ...edits } = options ?? {};
  const { sampleRate, length, aperiodicity } = voice;
  const map = new TimeMap(stretch);
  const contours = [pitch, stretch].filter(isContour);
  function* points(): Generator<PitchPoint> {
    const seconds = length / sampleRate;
    for (const point of contours.length ? filled(voice.pitch, contours, seconds) : voice.pitch) {
      const frequencyHz = point.frequencyHz * 2 ** (valueAt(pitch, point.time) / 12);
      yield { ...point, time: map.outputTime(point.time), frequencyHz };
    }
  }
  return {
    sampleRate,
    length: Math.round(map.outputTime(length / sampleRate) * sampleRate),
    pitch: { [Symbol.iterator]: points },
    envelope: editSource(voice.envelope, edits, progress),
    aperiodicity: aperiodicity && editSource(aperiodicity, { stretch }),
  };
}

/** A voice with some edits made: those of `editTrack` to its envelope, `pitch`, and `stretch` to it all. */
export function editVoice(voice: VoiceSource, options?: EditVoiceOptions): Voice {
  return collectVoice(editVoiceSource(voice, options));
}
