// What an edit reads, and at which times its result has frames.
import { inFile } from '../../errors.js';
import { checkTrack, type TrackSummary } from '../check.js';
import { Cursor } from '../cursor.js';
import { type Envelope, type Layout, layoutOf } from '../envelope.js';
import type { TrackSource } from '../track.js';
import { type Amount, planAmount } from './morph/amount.js';
import type { EditSettings } from './options.js';

/** Frames of different tracks that are closer than this, in seconds, are one frame. */
const SAME_TIME = 1e-6;
/** A moving amount gets a frame at least this often, in seconds. */
const AMOUNT_STEP = 0.01;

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
  amount: Amount;
  /** Before any freezing, averaging or stretching. */
  times: Iterable<number>;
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

function* timesOf({ frames }: Operand): Generator<number> {
  for (const frame of frames) yield frame.time;
}

function* union(lists: Iterator<number>[]): Generator<number> {
  const take = (list: Iterator<number>): number => list.next().value ?? Infinity;
  const heads = lists.map(take);
  for (let least = Math.min(...heads); least < Infinity; least = Math.min(...heads)) {
    const due = heads.map((time) => time <= least + SAME_TIME);
    yield heads[due.indexOf(true)];
    for (let i = 0; i < heads.length; i++) if (due[i]) heads[i] = take(lists[i]);
  }
}

function* filledWhileMoving(times: Iterable<number>, amount: Amount): Generator<number> {
  let last: number | undefined;
  for (const time of times) {
    if (last !== undefined && amount.at(last) !== amount.at(time)) {
      const steps = Math.round((time - last) / AMOUNT_STEP);
      for (let i = 1; i < steps; i++) yield last + ((time - last) * i) / steps;
    }
    yield time;
    last = time;
  }
}

export function planEdit(track: TrackSource, settings: EditSettings): Plan {
  const main = operandOf(track);
  const [morph, multiply, divide] = (['morph', 'multiply', 'divide'] as const).map(
    (name) => settings[name] && operandOf(settings[name], name),
  );
  const operands = [main, morph, multiply, divide].filter((operand) => operand !== undefined);
  const moving = operands.filter(({ frameCount }) => frameCount > 1);
  const amount = planAmount(settings, moving[0] && [moving[0].startTime, moving[0].endTime]);
  const timed = moving.length > 0 || amount.times.length > 0 ? moving : [main];
  const walk = (): Iterator<number> =>
    filledWhileMoving(union([...timed.map(timesOf), amount.times.values()]), amount);
  const times = { [Symbol.iterator]: walk };
  return { settings, main, morph, multiply, divide, operands, amount, times };
}
