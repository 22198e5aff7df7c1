// Smoothing and averaging. Both are means of power, with each frame weighted by the time it stands
// for. A mean in dB would let one silent frame, at −200 dB, drag down all its neighbours.
import { exponential, logarithm } from '../../kernels/vector.js';

/** Writes the levels at a time. Each call's time is no earlier than the last's. */
export type LevelReader = (time: number, levels: Float64Array) => void;

interface Moment {
  time: number;
  /** Half way to each neighbour. An end reaches as far outward as inward. */
  seconds: number;
}

function* momentsOf(times: Iterable<number>): Generator<Moment, undefined> {
  let time: number | undefined;
  let gapBefore: number | undefined;
  for (const next of times) {
    if (time !== undefined) {
      const gap = next - time;
      yield { time, seconds: ((gapBefore ?? gap) + gap) / 2 };
      gapBefore = gap;
    }
    time = next;
  }
  if (time !== undefined) yield { time, seconds: gapBefore ?? 1 };
}

function readPower(read: LevelReader, time: number, power: Float64Array): Float64Array {
  read(time, power);
  exponential(power, power, 2);
  return power;
}

function meanLevels(terms: Iterable<[Float64Array, number]>, levels: Float64Array): void {
  let total = 0;
  levels.fill(0);
  for (const [power, weight] of terms) {
    for (let k = 0; k < levels.length; k++) levels[k] += weight * power[k];
    total += weight;
  }
  for (let k = 0; k < levels.length; k++) levels[k] /= total;
  logarithm(levels, levels, 0, 0.5);
}

export function average(read: LevelReader, times: Iterable<number>, levels: Float64Array): void {
  const power = levels.slice();
  function* terms(): Generator<[Float64Array, number]> {
    for (const { time, seconds } of momentsOf(times)) yield [readPower(read, time, power), seconds];
  }
  meanLevels(terms(), levels);
}

/** The mean under a centred Hann window whose width at half height is `seconds`. */
export function smoothed(read: LevelReader, times: Iterable<number>, seconds: number): LevelReader {
  const moments = momentsOf(times);
  const held: (Moment & { power: Float64Array })[] = [];
  const spare: Float64Array[] = [];
  let next = moments.next().value;
  return (time, levels) => {
    while (held.length > 0 && held[0].time <= time - seconds)
      spare.push(held.splice(0, 1)[0].power);
    for (; next && next.time < time + seconds; next = moments.next().value) {
      if (next.time <= time - seconds) continue;
      held.push({ ...next, power: readPower(read, next.time, spare.pop() ?? levels.slice()) });
    }
    const terms = held.map((moment): [Float64Array, number] => [
      moment.power,
      moment.seconds * Math.cos((Math.PI * (moment.time - time)) / (2 * seconds)) ** 2,
    ]);
    if (terms.length > 0) meanLevels(terms, levels);
    else read(time, levels);
  };
}
