// A control that moves: points in seconds of the input, joined by straight lines and held beyond
// the ends. Two points at one time make a step.
import type { Option } from '../options.js';
import { hasFields, isListOf, isNumber, isWithin } from '../predicates.js';

/** A control's value at `time`, in seconds of the input. */
export interface ContourPoint {
  time: number;
  value: number;
}

/** Points in order of time, joined by straight lines and held beyond the ends. */
export type Contour = readonly ContourPoint[];

/** The same numeric option, taking also a contour whose values are in its range. */
export function movable<Value>(fixed: Option<Value>): Option<Value | Contour> {
  const { min = -Infinity, max = Infinity } = fixed;
  const value = (one: unknown): boolean => isWithin(min, max)(one) && fixed.accepts(one);
  const arePoints = isListOf(hasFields<ContourPoint>({ time: isNumber, value }), 1);
  return {
    ...fixed,
    rule: `${fixed.rule}, or a contour of such values in order of time`,
    moves: true,
    accepts: (given): given is Value | Contour =>
      fixed.accepts(given) ||
      (arePoints(given) && given.every(({ time }, i) => i === 0 || time >= given[i - 1].time)),
  };
}

/** Tells a contour from a number, or from a list of numbers. */
export function isContour(control: unknown): control is Contour {
  return Array.isArray(control) && typeof control[0] === 'object';
}

/** The index of the last of `points` at or before `time`, or −1. */
export function lastAtOrBefore(points: readonly { time: number }[], time: number): number {
  let low = -1;
  let high = points.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (points[middle].time <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function valueAt(control: number | Contour, time: number): number {
  if (typeof control === 'number') return control;
  const i = lastAtOrBefore(control, time);
  if (i < 0 || i === control.length - 1) return control[Math.max(i, 0)].value;
  const from = control[i];
  const to = control[i + 1];
  return from.value + ((time - from.time) / (to.time - from.time)) * (to.value - from.value);
}

export function lowestOf(control: number | Contour): number {
  if (typeof control === 'number') return control;
  return control.reduce((least, { value }) => Math.min(least, value), Infinity);
}

export function highestOf(control: number | Contour): number {
  if (typeof control === 'number') return control;
  return control.reduce((most, { value }) => Math.max(most, value), -Infinity);
}

/** Whether a control has this one value throughout. */
export function staysAt(control: number | Contour, value: number): boolean {
  return lowestOf(control) === value && highestOf(control) === value;
}
