// The times at which an edit's result has frames: wherever a track or a contour that went into it
// has a point, and often enough in between for a control that moves.
import { type Contour, isContour, valueAt } from '../../control/contour.js';

/** Frames of different tracks that are closer than this, in seconds, are one frame. */
const SAME_TIME = 1e-6;
/** A moving control gets a frame at least this often, in seconds. */
const MOVING_STEP = 0.01;
/** Straight lines between this many frames follow any slower movement as well. */
const MOST_STEPS = 10_000;
/** Frames cannot share a time, so a step in a contour begins this much early, in seconds. */
const STEP_LEAD = 1e-4;

export function* timesOf(points: Iterable<{ time: number }>): Generator<number> {
  for (const point of points) yield point.time;
}

function cornersOf(contour: Contour): number[] {
  const times = contour.map(({ time }, i) =>
    time === contour[i + 1]?.time ? time - STEP_LEAD : time,
  );
  return times.sort((a, b) => a - b);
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

/** Where two lists nearly share a time, the earlier list's is taken. */
export function* editTimes(
  lists: Iterator<number>[],
  controls: readonly (number | Contour)[],
): Generator<number> {
  const contours = controls.filter(isContour);
  let last = -Infinity;
  for (const time of union([...lists, ...contours.map((one) => cornersOf(one).values())])) {
    if (time <= last) continue;
    const moves = (contour: Contour): boolean => valueAt(contour, last) !== valueAt(contour, time);
    if (contours.some(moves)) {
      const steps = Math.min(MOST_STEPS, Math.round((time - last) / MOVING_STEP));
      for (let i = 1; last > -Infinity && i < steps; i++) yield last + ((time - last) * i) / steps;
    }
    yield time;
    last = time;
  }
}
