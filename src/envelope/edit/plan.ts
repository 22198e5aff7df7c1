// What an edit reads, and at which times its result has frames.
import { type Contour, isContour } from '../../control/contour.js';
import { inFile } from '../../errors.js';
import { checkTrack, type TrackSummary } from '../check.js';
import { Cursor } from '../cursor.js';
import { type Envelope, type Layout, layoutOf } from '../envelope.js';
import type { TrackSource } from '../track.js';
import { planAmount } from './morph/amount.js';
import type { EditSettings } from './options.js';
import { editTimes, timesOf } from './times.js';

/** Is told how much of the work is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

export interface Operand extends TrackSummary {
  layout: Layout;
  frames: TrackSource['frames'];
  /** Starts a walk at rising times. */
  open(): (time: number) => Envelope;
}

export interface Plan {
  settings: EditSettings;
  main: Operand;
  morph: Operand | undefined;
  multiply: Operand | undefined;
  divide: Operand | undefined;
  operands: Operand[];
  amount: number | Contour;
  /** Before any freezing, averaging or stretching. */
  times: Iterable<number>;
  /** The same for the walk that does the work, which reports its progress. */
  reported: Iterable<number>;
}

function operandOf(track: TrackSource, name?: string): Operand {
  function named<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw name ? inFile(`\`${name}\``, error) : error;
    }
  }
  const summary = named(() => checkTrack(track));
  const layout = layoutOf(track, summary.size);
  const open = (): ((time: number) => Envelope) => {
    const cursor = new Cursor(track.frames, layout);
    return (time) => named(() => cursor.at(time));
  };
  return { ...summary, layout, frames: track.frames, open };
}

export function planEdit(track: TrackSource, settings: EditSettings, progress?: Progress): Plan {
  const main = operandOf(track);
  const [morph, multiply, divide] = (['morph', 'multiply', 'divide'] as const).map(
    (name) => settings[name] && operandOf(settings[name], name),
  );
  const operands = [main, morph, multiply, divide].filter((operand) => operand !== undefined);
  const moving = operands.filter(({ frameCount }) => frameCount > 1);
  const amount = planAmount(settings, moving[0] && [moving[0].startTime, moving[0].endTime]);
  const shaping = [amount, settings.formant, settings.flatten, settings.gainDb];
  // A stretch alone does not make a fixed envelope move.
  const fixed = moving.length === 0 && !shaping.some(isContour);
  const walk = (): Iterator<number> =>
    fixed
      ? timesOf(main.frames)
      : editTimes(
          moving.map(({ frames }) => timesOf(frames)),
          [...shaping, settings.stretch],
        );
  const times = { [Symbol.iterator]: walk };
  const start = Math.min(...moving.map(({ startTime }) => startTime));
  const end = Math.max(...moving.map(({ endTime }) => endTime));
  function* report(): Generator<number> {
    for (const time of times) {
      yield time;
      if (time >= start && time <= end) progress?.((time - start) / (end - start));
    }
  }
  const reported = { [Symbol.iterator]: report };
  return { settings, main, morph, multiply, divide, operands, amount, times, reported };
}
