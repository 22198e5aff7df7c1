// Draws lists of points. A line keeps only the first, lowest, highest and last point in each half
// pixel, so it looks the same as the whole and its size does not grow with the data.
import { SERIES_COLOURS } from './colours.js';
import { type Attributes, element, pixels } from './markup.js';

export type Mark = 'line' | 'line-and-dots' | 'dots' | 'stems' | 'crosses' | 'rings';

export interface Series {
  /** Left out, the series is not in the legend. */
  label?: string | undefined;
  /** Rising, for a line. */
  x: ArrayLike<number>;
  /** A line breaks at NaN. */
  y: ArrayLike<number>;
  mark?: Mark;
  colour?: string;
  /** Of the line, or across a dot. */
  width?: number;
  dashes?: string | undefined;
  /** A colour round the marks, to keep them clear over a picture. */
  outline?: string;
}

/** From a value to pixels. */
export type Place = (value: number) => number;

/** How far a line may stray from its points, in pixels. */
const TOLERANCE = 0.1;

/** Colour alone does not survive a grey print. */
const DASHES = [undefined, '7 3', '2 2.5', '9 3 2 3'];

/** The look of the nth of several series. */
export function styleOf(index: number): { colour: string; dashes: string | undefined } {
  return {
    colour: SERIES_COLOURS[index % SERIES_COLOURS.length],
    dashes: DASHES[index % DASHES.length],
  };
}

/** Far outside any panel, but not so far that a renderer gives up. */
const bounded = (position: number): number => Math.max(-1e4, Math.min(1e4, position));

const point = (x: number, y: number): string => `${pixels(bounded(x))} ${pixels(bounded(y))}`;

type Point = [x: number, y: number];

/** The unbroken stretches of a line, in pixels. */
function stretchesOf({ x, y }: Series, placeX: Place, placeY: Place): Point[][] {
  const column = (n: number): number => Math.floor(2 * bounded(placeX(x[n])));
  const stretches: Point[][] = [];
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    if (Number.isNaN(y[first])) continue;
    if (first === 0 || Number.isNaN(y[first - 1])) stretches.push([]);
    const here = column(first);
    let [low, high] = [first, first];
    while (last + 1 < x.length && column(last + 1) === here && !Number.isNaN(y[last + 1])) {
      last++;
      if (y[last] < y[low]) low = last;
      if (y[last] > y[high]) high = last;
    }
    for (const n of new Set([first, Math.min(low, high), Math.max(low, high), last])) {
      stretches[stretches.length - 1].push([bounded(placeX(x[n])), bounded(placeY(y[n]))]);
    }
  }
  return stretches;
}

/** Leaves out the points that one straight line from the last point kept passes through. */
function straightened(points: Point[]): Point[] {
  const kept = [points[0]];
  let [least, most] = [-Infinity, Infinity];
  for (let n = 1; n < points.length; n++) {
    const slope = (slack: number): number => {
      const [x, y] = kept[kept.length - 1];
      return (points[n][1] + slack - y) / Math.max(1e-9, points[n][0] - x);
    };
    if (slope(0) < least || slope(0) > most) {
      kept.push(points[n - 1]);
      [least, most] = [-Infinity, Infinity];
    }
    [least, most] = [Math.max(least, slope(-TOLERANCE)), Math.min(most, slope(TOLERANCE))];
  }
  // A lone point comes out twice, which draws it as a dot.
  return [...kept, points[points.length - 1]];
}

function linePath(series: Series, placeX: Place, placeY: Place): string {
  const path = (points: Point[]): string => `M${points.map(([x, y]) => point(x, y)).join('L')}`;
  return stretchesOf(series, placeX, placeY).map(straightened).map(path).join('');
}

function marksPath({ x, y }: Series, placeX: Place, placeY: Place, shape: string): string {
  const marks = new Set<string>();
  for (let n = 0; n < x.length; n++) {
    if (Number.isFinite(y[n])) marks.add(`M${point(placeX(x[n]), placeY(y[n]))}${shape}`);
  }
  return [...marks].join('');
}

export function drawSeries(series: Series, placeX: Place, placeY: Place): string {
  const { mark = 'line', colour = SERIES_COLOURS[0], width, dashes, outline } = series;
  const stroke = (d: string, thickness: number, more?: Attributes): string => {
    const ends = more?.['stroke-dasharray'] ? undefined : 'round';
    const style = { d, fill: 'none', 'stroke-linecap': ends, 'stroke-linejoin': 'round', ...more };
    const under = { ...style, stroke: outline, 'stroke-width': thickness + 1.4 };
    const over = element('path', { ...style, stroke: colour, 'stroke-width': thickness });
    return outline ? element('path', under) + over : over;
  };
  const marks = (shape: string, thickness: number): string =>
    stroke(marksPath(series, placeX, placeY, shape), thickness);
  if (mark === 'dots') return marks('h0', width ?? 3);
  if (mark === 'crosses') return marks('m-4-4l8 8m0-8l-8 8', 1.6);
  if (mark === 'rings') return marks('m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0', 1.4);
  if (mark === 'stems') return marks(`V${pixels(placeY(0))}`, 1) + marks('h0', 4);
  const line = stroke(linePath(series, placeX, placeY), width ?? 1.6, {
    'stroke-dasharray': dashes,
  });
  return mark === 'line' ? line : line + marks('h0', 6);
}
