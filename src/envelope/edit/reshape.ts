// The edits that change an envelope's shape, as sums of levels on a grid.
import { type Contour, valueAt } from '../../control/contour.js';
import { DB_PER_NEPER } from '../envelope.js';
import { formantRatio } from '../formant-shift.js';
import { Contrast } from './contrast.js';
import type { Grid } from './grid.js';
import { Morpher } from './morph/morpher.js';
import type { LevelReader } from './over-time.js';
import type { Operand, Plan } from './plan.js';

const PIVOT_HZ = 1000;
/** Without a knee, a tilt would be infinite at 0 Hz. */
const KNEE_HZ = 50;

function sampled(operand: Operand, grid: Grid, formant: number | Contour = 0): LevelReader {
  const reader = grid.reader(operand.layout);
  const envelopeAt = operand.open();
  return (time, levels) => {
    reader.set(formantRatio(valueAt(formant, time)));
    reader.logMagnitudes(envelopeAt(time), levels);
  };
}

function morphed({ main, morph, amount, settings }: Plan, grid: Grid): LevelReader {
  if (!morph) return sampled(main, grid, settings.formant);
  const morpher = new Morpher([main.layout, morph.layout], grid, settings.interpolation);
  const [first, second] = [main.open(), morph.open()];
  return (time, levels) => {
    morpher.shift(formantRatio(valueAt(settings.formant, time)));
    morpher.between(first(time), second(time), valueAt(amount, time), levels);
  };
}

/** Starts a walk over the edited envelopes. */
export function reshaped(plan: Plan, grid: Grid): LevelReader {
  const { sharpen, flatten, invert, tiltDb, gainDb, ceilingDb = Infinity } = plan.settings;
  const read = morphed(plan, grid);
  const contrast = sharpen || flatten ? new Contrast(grid, sharpen) : undefined;
  const [multiply, divide] = [plan.multiply, plan.divide].map((by) => by && sampled(by, grid));
  const [factor, divisor] = [grid.createLevels(), grid.createLevels()];
  const offsets = grid.frequencies.map((hz) => {
    const octaves = Math.log2(Math.hypot(hz, KNEE_HZ) / Math.hypot(PIVOT_HZ, KNEE_HZ));
    return (tiltDb * octaves) / DB_PER_NEPER;
  });
  const sign = invert ? -1 : 1;
  const ceiling = ceilingDb / DB_PER_NEPER;
  return (time, levels) => {
    read(time, levels);
    contrast?.apply(levels, valueAt(flatten, time));
    multiply?.(time, factor);
    divide?.(time, divisor);
    const gain = valueAt(gainDb, time) / DB_PER_NEPER;
    for (let k = 0; k < levels.length; k++) {
      const level = sign * levels[k] + factor[k] - divisor[k] + offsets[k] + gain;
      levels[k] = Math.min(level, ceiling);
    }
  };
}
