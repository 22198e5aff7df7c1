// Options that are each in range can together ask for hours or gigabytes. That is said at once.
import { SpecenvError, type Warn } from '../../src/errors.js';
import type { FrameAnalyzer } from './frame-analyzer.js';

// Work is counted in steps of about a nanosecond, on a laptop. Windowing and transforming take
// these for each of a frame's samples, and storing or writing a result these for each value.
const WORK_PER_SAMPLE = 10;
const WORK_PER_VALUE = 100;
/** Real time, for a second of sound. The defaults take a twentieth of it at most. */
const MUCH_WORK = 1e9;
/** Of 8 bytes each: 1 GB, and more than the 4 GB that a JavaScript heap holds by default. */
const MANY_VALUES = 2 ** 27;
const MOST_VALUES = 2 ** 29;

export function warnOfWork({ layout, record, work }: FrameAnalyzer, warn: Warn): void {
  const framesPerSecond = layout.sampleRate / record.hop;
  const perFrame = work + WORK_PER_SAMPLE * record.frameSize + WORK_PER_VALUE * layout.size;
  if (framesPerSecond * perFrame <= MUCH_WORK) return;
  const message = `each second of sound makes ${Math.round(framesPerSecond)} frames of ${layout.size} values, from ${record.frameSize} samples each, which may take longer than it lasts: raise \`hop\`, or lower \`order\`${layout.lambda ? ', `lambda`' : ''} or \`frameSize\``;
  warn({ code: 'slow', message });
}

/** For a track that is to be held in memory. */
export function checkRoom(frameCount: number, size: number, warn: Warn): void {
  if (frameCount * size <= MANY_VALUES) return;
  const message = `${frameCount} frames of ${size} values would take ${((8 * frameCount * size) / 1e9).toFixed(1)} GB of memory: raise \`hop\`, lower \`order\`, or take them as they come, from createAnalyzer`;
  if (frameCount * size > MOST_VALUES) throw new SpecenvError('limit', message);
  warn({ code: 'slow', message });
}
