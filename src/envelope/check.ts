// The rules that every track obeys, wherever it came from. Stability is a separate question.
import { findNonFinite } from '../audio.js';
import { SpecenvError, shown } from '../errors.js';
import { checkSampleRate, MAX_ALL_POLE_ORDER, MAX_FFT_SIZE } from '../limits.js';
import {
  type AllPoleFrame,
  type Frame,
  isAllPole,
  KINDS,
  type TrackHeader,
  type TrackSource,
} from './track.js';

const READ_ONCE =
  "a track's frames are walked more than once, but these can be read only once, as a generator's can: gather them first, as [...frames]";
const A_VOICE = 'this is a voice, not a track: give its .envelope, or edit it whole with editVoice';

function refuse(message: string): never {
  throw new SpecenvError('bad-track', message);
}

function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function checkHeader(header: TrackHeader): void {
  if (typeof header === 'object' && header !== null && 'then' in header) {
    refuse(`a track must be { kind, sampleRate, frames }, not ${shown(header)}`);
  }
  if (!KINDS.includes(header?.kind)) {
    if ('envelope' in Object(header)) refuse(A_VOICE);
    refuse(`a track's kind must be one of ${KINDS.join(', ')}, not ${shown(header?.kind)}`);
  }
  checkSampleRate(header.sampleRate);
  const { lambda = 0, frequencies } = header;
  if (typeof lambda !== 'number' || !(Math.abs(lambda) < 1)) {
    refuse(`a track's lambda must be above -1 and below 1, not ${shown(lambda)}`);
  }
  if (header.kind !== 'curve') return;
  if (!isList(frequencies) || frequencies.length === 0)
    refuse('a curve needs a list of frequencies');
  for (let i = 0; i < frequencies.length; i++) {
    const hz = frequencies[i];
    if (!Number.isFinite(hz) || hz < 0)
      refuse(`a curve's frequencies must be 0 Hz or more, not ${shown(hz)}`);
    if (hz <= frequencies[i - 1])
      refuse(`a curve's frequencies must rise, but ${hz} follows ${frequencies[i - 1]}`);
  }
}

/** What is wrong with a frame's gain and values, if anything. */
function faultIn(header: TrackHeader, frame: Frame): string | undefined {
  const field = header.kind === 'curve' ? 'amplitudes' : 'coefficients';
  const values: unknown = Reflect.get(frame, field);
  if (!isList(values)) return `it needs a list of ${field}`;
  const at = findNonFinite(values);
  if (at >= 0) return `its ${field} must be finite numbers, not ${shown(values[at])}`;
  if (header.kind === 'cepstrum' && values.length === 0) return 'a cepstrum needs at least c0';
  if (header.kind === 'curve') {
    const count = header.frequencies?.length;
    if (values.length !== count)
      return `it has ${values.length} amplitudes for ${count} frequencies`;
    for (let i = 0; i < count; i++) {
      if (values[i] < 0) return `amplitudes are linear and cannot be negative, as ${values[i]} is`;
    }
  }
  const { gain } = frame as AllPoleFrame;
  if (isAllPole(header.kind) && !(Number.isFinite(gain) && gain >= 0)) {
    return `its gain must be a number of 0 or more, not ${shown(gain)}`;
  }
  return undefined;
}

/** Checks frame number `index` (from 0), which follows a frame at `previousTime`. */
export function checkFrame(
  header: TrackHeader,
  frame: Frame,
  index: number,
  previousTime: number,
): void {
  if (!Number.isFinite(frame?.time))
    refuse(`frame ${index}: its time must be a number, not ${shown(frame?.time)}`);
  if (frame.time <= previousTime) {
    refuse(`frame ${index}: times must rise, but time ${frame.time} follows ${previousTime}`);
  }
  const fault = faultIn(header, frame);
  if (fault) refuse(`frame ${index}: ${fault}`);
  if (header.kind === 'curve') return;
  const { length } = (frame as AllPoleFrame).coefficients;
  const limit = isAllPole(header.kind) ? MAX_ALL_POLE_ORDER : MAX_FFT_SIZE / 2;
  if (length > limit) {
    throw new SpecenvError(
      'limit',
      `frame ${index}: ${length} coefficients are past the limit of ${limit} for the order`,
    );
  }
}

/** What one walk over a track finds out. */
export interface TrackSummary {
  frameCount: number;
  /** The most coefficients or amplitudes in any frame. Shorter frames are padded. */
  size: number;
  startTime: number;
  endTime: number;
  /** The longest time from one frame to the next, in seconds. */
  longestGap: number;
}

/** Checks a track at the public boundary. */
export function checkTrack(track: TrackSource): TrackSummary {
  checkHeader(track);
  const { frames } = track;
  if (typeof frames?.[Symbol.iterator] !== 'function') {
    const arriving = Symbol.asyncIterator in Object(frames);
    const found = arriving ? 'a stream (gather it with Array.fromAsync)' : shown(frames);
    refuse(`a track needs a list of frames, not ${found}`);
  }
  if ('next' in Object(frames) && Object.is(frames[Symbol.iterator](), frames)) refuse(READ_ONCE);
  const summary = { frameCount: 0, size: 0, startTime: 0, endTime: -Infinity, longestGap: 0 };
  for (const frame of track.frames) {
    checkFrame(track, frame, summary.frameCount, summary.endTime);
    if (summary.frameCount++ === 0) summary.startTime = frame.time;
    else summary.longestGap = Math.max(summary.longestGap, frame.time - summary.endTime);
    summary.endTime = frame.time;
    const values =
      track.kind === 'curve' ? track.frequencies : (frame as AllPoleFrame).coefficients;
    summary.size = Math.max(summary.size, values?.length ?? 0);
  }
  if (summary.frameCount === 0) refuse('a track needs at least one frame');
  if (Array.isArray(frames)) return summary;
  const [again] = frames;
  if (again?.time !== summary.startTime) refuse(READ_ONCE);
  return summary;
}
