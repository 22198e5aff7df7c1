// Early reflections in a shoebox room. Mirroring the source in the walls turns each reflected path
// into a straight line: along a side of length L, after |m| reflections, a source at x appears at
//
//   m·L + x  for even m        (m + 1)·L − x  for odd m
//
// Amplitude falls as 1 / distance, and with time as the room's decay says.
import { decayGain } from './decay.js';

/** In metres a second, in air at 20 °C. */
export const SPEED_OF_SOUND = 343;
/** Six paths have one bounce, and eighteen have two. */
const MOST_BOUNCES = 2;
/** Several channels are cardioid microphones that face outwards from a ring of this radius. */
const RING_METERS = 0.15;

/** In metres: across, along and up, from one corner. */
export interface Geometry {
  size: readonly number[];
  source: readonly number[];
  listener: readonly number[];
}

export interface Reflection {
  /** After the direct sound. */
  seconds: number;
  gain: number;
}

function imagesOf({ size, source }: Geometry): number[][] {
  const images: number[][] = [];
  for (let i = -MOST_BOUNCES; i <= MOST_BOUNCES; i++) {
    for (let j = -MOST_BOUNCES; j <= MOST_BOUNCES; j++) {
      for (let k = -MOST_BOUNCES; k <= MOST_BOUNCES; k++) {
        const bounces = Math.abs(i) + Math.abs(j) + Math.abs(k);
        if (bounces === 0 || bounces > MOST_BOUNCES) continue;
        const place = (m: number, axis: number): number =>
          m % 2 ? (m + 1) * size[axis] - source[axis] : m * size[axis] + source[axis];
        images.push([i, j, k].map(place));
      }
    }
  }
  return images;
}

export function between(from: readonly number[], to: readonly number[]): number {
  return Math.hypot(...from.map((x, axis) => x - to[axis]));
}

/** Where each of the six first reflections meets its wall. */
export function wallPoints({ size, source, listener }: Geometry): number[][] {
  return size.flatMap((side, axis) =>
    [0, side].map((wall) => {
      const [near, far] = [source, listener].map((point) => Math.abs(point[axis] - wall));
      const share = near + far > 0 ? near / (near + far) : 0.5;
      return source.map((x, i) => (i === axis ? wall : x + share * (listener[i] - x)));
    }),
  );
}

/** How far a point is from one of `channelCount` microphones, and the gain for its direction. */
export function hearing(
  { listener }: Geometry,
  channel: number,
  channelCount: number,
): (point: readonly number[], leastMeters?: number) => { meters: number; pickup: number } {
  const angle = (2 * Math.PI * channel) / channelCount;
  const facing = channelCount === 1 ? [0, 0, 0] : [-Math.cos(angle), Math.sin(angle), 0];
  return (point, leastMeters = 0) => {
    const path = point.map((x, axis) => x - listener[axis] - RING_METERS * facing[axis]);
    const meters = Math.max(Math.hypot(...path), leastMeters);
    const ahead = path[0] * facing[0] + path[1] * facing[1];
    return { meters, pickup: 1 + ahead / Math.max(meters, RING_METERS) };
  };
}

/**
 * Microphones on a crowded ring pick up much the same reflections. Signs from the rows of a
 * Hadamard matrix make what any two of them share cancel, and move no reflection in time.
 */
export function polarity(channel: number, channelCount: number, reflection: number): number {
  let sign = 1;
  for (let bits = channel & reflection; bits && channelCount > 2; bits &= bits - 1) sign = -sign;
  return sign;
}

/** What one of `channelCount` channels picks up, earliest first, with unit energy in all. */
export function earlyReflections(
  geometry: Geometry,
  rt60: number,
  channel: number,
  channelCount: number,
): Reflection[] {
  const heard = hearing(geometry, channel, channelCount);
  const direct = heard(geometry.source).meters;
  const reflections = imagesOf(geometry).map((image) => {
    const { meters, pickup } = heard(image, Math.max(direct, RING_METERS));
    const seconds = (meters - direct) / SPEED_OF_SOUND;
    return { seconds, gain: (pickup * decayGain(seconds, rt60)) / meters };
  });
  const norm = Math.hypot(...reflections.map(({ gain }) => gain));
  for (const reflection of reflections) reflection.gain /= norm;
  return reflections.sort((p, q) => p.seconds - q.seconds);
}
