// The edits that change an envelope's shape, as sums of levels on a grid.
import { DB_PER_NEPER } from '../envelope.js';
import { Contrast } from './contrast.js';
import type { Grid } from './grid.js';
import { Morpher } from './morph/morpher.js';
import type { LevelReader } from './over-time.js';
import type { Operand, Plan } from './plan.js';

const PIVOT_HZ = 1000;
/** Without a knee, a tilt would be infinite at 0 Hz. */
const KNEE_HZ = 50;

export function shiftOf({ settings }: Plan): number {
  return 2 ** (settings.formant / 12);
}

function sampled(operand: Operand, grid: Grid, shift = 1): LevelReader {
  const sampler = grid.sampler(operand.layout, shift);
  const envelopeAt = operand.open();
  return (time, levels) => sampler.logMagnitudes(envelopeAt(time), levels);
}

function morphed(plan: Plan, grid: Grid): LevelReader {
  const { main, morph, amount, settings } = plan;
  const shift = shiftOf(plan);
  if (!morph) return sampled(main, grid, shift);
  const morpher = new Morpher([main.layout, morph.layout], grid, settings.interpolation, shift);
  const [first, second] = [main.open(), morph.open()];
  return (time, levels) => morpher.between(first(time), second(time), amount.at(time), levels);
}

/** Starts a walk over the edited envelopes. */
export function reshaped(plan: Plan, grid: Grid): LevelReader {
  const { sharpen, flatten, invert, tiltDb, gainDb, ceilingDb = Infinity } = plan.settings;
  const read = morphed(plan, grid);
  const contrast = sharpen || flatten ? new Contrast(grid, sharpen, flatten) : undefined;
  const [multiply, divide] = [plan.multiply, plan.divide].map((by) => by && sampled(by, grid));
  const [factor, divisor] = [grid.createLevels(), grid.createLevels()];
  const offsets = grid.frequencies.map((hz) => {
    const octaves = Math.log2(Math.hypot(hz, KNEE_HZ) / Math.hypot(PIVOT_HZ, KNEE_HZ));
    return (gainDb + tiltDb * octaves) / DB_PER_NEPER;
  });
  const sign = invert ? -1 : 1;
  const ceiling = ceilingDb / DB_PER_NEPER;
  return (time, levels) => {
    read(time, levels);
    contrast?.apply(levels);
    multiply?.(time, factor);
    divide?.(time, divisor);
    for (let k = 0; k < levels.length; k++) {
      const level = sign * levels[k] + factor[k] - divisor[k] + offsets[k];
      levels[k] = Math.min(level, ceiling);
    }
  };
}
