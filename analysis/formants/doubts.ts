// When an analysed track's resonances are not to be taken for its sound's formants. A track that
// was drawn or designed has no record of an analysis, and its resonances are simply its own.
import { warp } from '../../src/dsp/warp.js';
import type { Layout } from '../../src/envelope/envelope.js';
import { isAllPole, type TrackHeader } from '../../src/envelope/track.js';
import type { Warn } from '../../src/errors.js';

/** F1 to F3 lie under this. */
const BAND_HZ = 3500;
/** On real vowels, about 2% of F1 to F3 are over 20% off at 333 Hz, 4% at 400, and 22% at 667. */
const WIDEST_STEP_HZ = 350;
/** On real vowels, about 3% are that far off at 12 ms, 7% at 8, and 25% at 4. */
const SHORTEST_FRAME_MS = 10;

const ADVICE =
  'For formants, track the sound itself: trackFormants, or analyze --find formants with no flag of an estimator';

/** How many of a curve's points lie in the band, or as many as a cepstrum's terms are worth. */
function pointsUnder(hz: number, { frequencies, size, sampleRate, lambda }: Layout): number {
  if (frequencies) return frequencies.filter((each) => each > 0 && each <= hz).length;
  return ((size - 1) * warp((2 * Math.PI * hz) / sampleRate, lambda)) / Math.PI;
}

export function warnOfTrack({ analysis }: TrackHeader, layout: Layout, warn: Warn): void {
  if (!analysis) return;
  const bandHz = Math.min(BAND_HZ, layout.sampleRate / 2);
  if (isAllPole(layout.kind)) {
    const message = `these are an all-pole model's raw poles, and each spare one shifts the columns above it. ${ADVICE}`;
    warn({ code: 'inexact', message });
  } else if (pointsUnder(bandHz, layout) < bandHz / WIDEST_STEP_HZ) {
    const message = `a ${layout.kind} of order ${layout.size - 1} is too coarse to tell formants apart: its order is no count of poles. ${ADVICE}`;
    warn({ code: 'inexact', message });
  }
}

export function warnOfFrame(frameSize: number, sampleRate: number, warn: Warn): void {
  const ms = (1000 * frameSize) / sampleRate;
  if (ms >= SHORTEST_FRAME_MS) return;
  const message = `a frame of ${ms.toFixed(1)} ms is too short to tell formants apart. ${ADVICE}`;
  warn({ code: 'inexact', message });
}
