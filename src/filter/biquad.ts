// The bands of a parametric equaliser as second-order sections: analogue prototypes through the
// bilinear transform, with the centre frequency kept (Bristow-Johnson's Audio EQ Cookbook). With
// s = j·f / centre and A = 10^(gain / 40):
//
//   peak        (s² + sA/Q + 1) / (s² + s/(AQ) + 1)
//   low shelf   A·(s² + s√A/Q + A) / (As² + s√A/Q + 1), and the high shelf with 1/s for s
//   the others  1, s², s/Q, s² + 1 or s² − s/Q + 1, over s² + s/Q + 1
import type { Section } from './filter.js';

/** The terms in s², s and 1 of a numerator and then a denominator. */
type Prototype = (a: number, damping: number) => number[];

const PROTOTYPES = {
  peak: (a, d) => [1, d * a, 1, 1, d / a, 1],
  'low-shelf': (a, d) => [a, d * a ** 1.5, a * a, a, d * Math.sqrt(a), 1],
  'high-shelf': (a, d) => [a * a, d * a ** 1.5, a, 1, d * Math.sqrt(a), a],
  'low-pass': (_, d) => [0, 0, 1, 1, d, 1],
  'high-pass': (_, d) => [1, 0, 0, 1, d, 1],
  'band-pass': (_, d) => [0, d, 0, 1, d, 1],
  notch: (_, d) => [1, 0, 1, 1, d, 1],
  allpass: (_, d) => [1, -d, 1, 1, d, 1],
  'first-order-low-pass': () => [0, 0, 1, 0, 1, 1],
  'first-order-high-pass': () => [0, 1, 0, 0, 1, 1],
  'first-order-allpass': () => [0, -1, 1, 0, 1, 1],
} satisfies Record<string, Prototype>;

export type BandShape = keyof typeof PROTOTYPES;

export interface Band {
  shape: BandShape;
  /** Below half the sample rate. A shelf is halfway there, in dB. */
  centreHz: number;
  gainDb: number;
  q: number;
}

export function sectionOf({ shape, centreHz, gainDb, q }: Band, sampleRate: number): Section {
  const [n2, n1, n0, d2, d1, d0] = PROTOTYPES[shape](10 ** (gainDb / 40), 1 / q);
  const k = Math.tan((Math.PI * centreHz) / sampleRate);
  const transform = (p2: number, p1: number, p0: number): number[] =>
    d2 === 0
      ? [p1 + p0 * k, p0 * k - p1, 0]
      : [p2 + p1 * k + p0 * k * k, 2 * (p0 * k * k - p2), p2 - p1 * k + p0 * k * k];
  const [b0, b1, b2] = transform(n2, n1, n0);
  const [a0, a1, a2] = transform(d2, d1, d0);
  return { b0: b0 / a0, b1: b1 / a0, b2: b2 / a0, a1: a1 / a0, a2: a2 / a0 };
}

/** The Q of a band that is so many octaves wide, allowing for the transform's squeeze. */
export function qOfBandwidth(octaves: number, centreHz: number, sampleRate: number): number {
  const omega = (2 * Math.PI * centreHz) / sampleRate;
  return 1 / (2 * Math.sinh(((Math.LN2 / 2) * octaves * omega) / Math.sin(omega)));
}

/** The Q of a shelf. A slope of 1 is the steepest that does not overshoot. */
export function qOfSlope(slope: number, gainDb: number): number {
  const a = 10 ** (gainDb / 40);
  return 1 / Math.sqrt((a + 1 / a) * (1 / slope - 1) + 2);
}
