// Scales map values to fractions of an axis and back, and choose ticks that do not touch.
// The Bark axis is 6·asinh(f / 600 Hz), after Wang, Sekey and Gersho (1992).
import { textWidth } from './markup.js';

export const SCALES = ['linear', 'log', 'bark'] as const;
export type ScaleKind = (typeof SCALES)[number];

export interface Scale {
  kind: ScaleKind;
  min: number;
  max: number;
  /** 0 at `min` and 1 at `max`. */
  position(value: number): number;
  value(position: number): number;
}

export interface Tick {
  value: number;
  label: string;
}

type Mapping = (value: number) => number;

const MAPPINGS: Record<ScaleKind, [Mapping, Mapping]> = {
  linear: [(value) => value, (value) => value],
  log: [Math.log, Math.exp],
  bark: [(hz) => Math.asinh(hz / 600), (value) => 600 * Math.sinh(value)],
};

export function createScale(kind: ScaleKind, min: number, max: number): Scale {
  const [forward, back] = MAPPINGS[kind];
  const start = forward(min);
  const span = forward(max) - start;
  return {
    kind,
    min,
    max,
    position: (value) => (forward(value) - start) / span,
    value: (position) => back(start + position * span),
  };
}

/** `count` values from one end of a scale to the other, evenly spaced along it. */
export function valuesAlong(scale: Scale, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => scale.value(i / (count - 1)));
}

/** A linear scale that holds all the finite values with a margin, and is no deeper than `depth`. */
export function scaleAround(
  lists: readonly ArrayLike<number>[],
  { least = 0, depth = Infinity }: { least?: number; depth?: number } = {},
): Scale {
  let min = Infinity;
  let max = -Infinity;
  for (const values of lists) {
    for (let n = 0; n < values.length; n++) {
      if (!Number.isFinite(values[n])) continue;
      min = Math.min(min, values[n]);
      max = Math.max(max, values[n]);
    }
  }
  if (min > max) min = max = 0;
  min = Math.max(min, max - depth);
  const span = Math.max(max - min, least, 1e-6 * Math.abs(max)) || 1;
  const middle = min / 2 + max / 2;
  return createScale('linear', middle - 0.55 * span, middle + 0.55 * span);
}

/** A number with no rounding dust, and a true minus sign. */
export function numberLabel(value: number): string {
  const clean = Number(value.toPrecision(10));
  const plain = clean === 0 || (Math.abs(clean) >= 1e-4 && Math.abs(clean) < 1e7);
  return (plain ? String(clean) : clean.toExponential()).replace('+', '').replaceAll('-', '−');
}

export function secondsLabel(time: number): string {
  return `${numberLabel(Number(time.toFixed(3)))} s`;
}

export function hertzLabel(hz: number): string {
  return hz >= 1000 ? `${numberLabel(hz / 1000)}k` : numberLabel(hz);
}

/** Multiples of the smallest 1, 2 or 5 times a power of ten that makes at most `count` steps. */
function evenValues({ min, max }: Scale, count: number): number[] {
  const rough = (max - min) / Math.max(2, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step);
}

/** Round values of an uneven scale, the roundest first. */
function roundValues(scale: Scale): number[] {
  const powers = Array.from({ length: 9 }, (_, i) => 10 ** (6 - i));
  const values = [0, ...[1, 5, 2].flatMap((digit) => powers.map((power) => digit * power))];
  const within = values.filter((value) => value >= scale.min && value <= scale.max);
  return scale.max > 8 * scale.min ? within : evenValues(scale, 8);
}

export interface TickStyle {
  /** The axis, in pixels. */
  length: number;
  vertical?: boolean;
  label?: ((value: number) => string) | undefined;
  /** The values to choose from, in place of round ones. */
  values?: readonly number[] | undefined;
}

/** Rising ticks whose labels all have room. */
export function ticksOf(scale: Scale, style: TickStyle): Tick[] {
  const { length, vertical, label = numberLabel } = style;
  const half = (text: string): number => (vertical ? 10 : textWidth(text) / 2 + 6);
  const wanted =
    style.values ??
    (scale.kind === 'linear'
      ? evenValues(scale, length / (vertical ? 28 : 60))
      : roundValues(scale));
  const ticks: Tick[] = [];
  for (const value of wanted) {
    const text = label(value);
    const clear = (other: Tick): boolean =>
      length * Math.abs(scale.position(value) - scale.position(other.value)) >=
      half(text) + half(other.label);
    if (ticks.every(clear)) ticks.push({ value, label: text });
  }
  return ticks.sort((a, b) => a.value - b.value);
}
