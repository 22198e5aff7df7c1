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

/** What one of `channelCount` channels picks up, earliest first, with unit energy in all. */
export function earlyReflections(
  geometry: Geometry,
  rt60: number,
  channel: number,
  channelCount: number,
): Reflection[] {
  const angle = (2 * Math.PI * channel) / channelCount;
  const facing = channelCount === 1 ? [0, 0, 0] : [-Math.cos(angle), Math.sin(angle), 0];
  const pathFrom = (point: readonly number[]): number[] =>
    point.map((x, axis) => x - geometry.listener[axis] - RING_METERS * facing[axis]);
  const direct = Math.hypot(...pathFrom(geometry.source));
  const reflections = imagesOf(geometry).map((image) => {
    const path = pathFrom(image);
    const meters = Math.max(Math.hypot(...path), direct, RING_METERS);
    const seconds = (meters - direct) / SPEED_OF_SOUND;
    const pickup = 1 + (path[0] * facing[0] + path[1] * facing[1]) / meters;
    return { seconds, gain: (pickup * decayGain(seconds, rt60)) / meters };
  });
  const norm = Math.hypot(...reflections.map(({ gain }) => gain));
  for (const reflection of reflections) reflection.gain /= norm;
  return reflections.sort((p, q) => p.seconds - q.seconds);
}
