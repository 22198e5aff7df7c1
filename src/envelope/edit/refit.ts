// Turns edited levels back into envelopes of the track's own kind.
import type { Warn } from '../../errors.js';
import { exponential } from '../../kernels/vector.js';
import { MAX_ALL_POLE_ORDER } from '../../limits.js';
import { warnOfFit } from '../convert/convert.js';
import { Fitter } from '../convert/fit.js';
import { createEnvelope, DB_PER_NEPER, type Envelope, type Layout } from '../envelope.js';
import { Predictor } from '../kinds/predictor.js';
import { isAllPole } from '../track.js';
import { type Grid, peakOf } from './grid.js';
import type { LevelReader } from './over-time.js';

/** An all-pole fit is trusted this far below the envelope's peak. */
export const ALL_POLE_DEPTH_DB = 130;
const RETREAT_DB = 10;

const fftSizeOf = (grid: Grid): number => 2 * (grid.frequencies.length - 1);

/** The smallest size that holds the envelopes at `times`, and is no less than the layout's own. */
export function sizeFor(
  layout: Layout,
  grid: Grid,
  read: LevelReader,
  times: readonly number[],
  warn: Warn,
): number {
  const widest: Layout = isAllPole(layout.kind)
    ? { ...layout, kind: 'reflection', size: MAX_ALL_POLE_ORDER }
    : { ...layout, size: fftSizeOf(grid) / 4 };
  const fitter = new Fitter(widest, fftSizeOf(grid));
  const envelope = createEnvelope(widest);
  const levels = grid.createLevels();
  const worst = { size: layout.size, errorDb: 0 };
  for (const time of times) {
    read(time, levels);
    const fit = fitter.smallestFit(levels, envelope, times.length === 1 ? 0.01 : 0.2);
    worst.size = Math.max(worst.size, fit.size);
    worst.errorDb = Math.max(worst.errorDb, fit.errorDb);
  }
  warnOfFit(worst, warn);
  return worst.size;
}

/** The function may change the levels, and its result is valid until its next call. */
export function createRefit(layout: Layout, grid: Grid): (levels: Float64Array) => Envelope {
  const envelope = createEnvelope(layout);
  if (layout.kind === 'curve') {
    return (levels) => {
      exponential(levels, envelope.values);
      return envelope;
    };
  }
  const fitter = new Fitter(layout, fftSizeOf(grid));
  const predictor = isAllPole(layout.kind) ? new Predictor(layout) : undefined;
  return (levels) => {
    fitter.fit(levels, envelope);
    // The fit is stable, but writing it as another kind rounds it. Filling the deepest valleys
    // draws the poles inward, and ends at worst in a flat envelope.
    for (let depth = ALL_POLE_DEPTH_DB; depth >= 0; depth -= RETREAT_DB) {
      if (!predictor || predictor.stableReflections(envelope.values)) break;
      const floor = peakOf(levels) - depth / DB_PER_NEPER;
      for (let k = 0; k < levels.length; k++) levels[k] = Math.max(levels[k], floor);
      fitter.fit(levels, envelope);
    }
    return envelope;
  };
}
