// Pairs the frames of two tracks, and measures each pair. Silence has a level but no shape to speak
// of, so it is kept out of the mean; what that could hide is warned of.
import { checkTrack, type TrackSummary } from '../../src/envelope/check.js';
import { Cursor } from '../../src/envelope/cursor.js';
import { type Envelope, type Layout, layoutOf, SILENCE } from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { inFile, SpecenvError, type Warn } from '../../src/errors.js';
import { type Distances, measure, Reading } from './measures.js';
import type { DistanceSettings } from './options.js';
import { warpingPath } from './time-warp.js';

/** Times this close, in seconds, are the same: files round them. */
const SAME_TIME = 1e-6;
/** Ends that are closer than this, in seconds, or than one frame, differ only by framing. */
const SAME_END = 0.02;
/** Digital silence, with room for rounding, in power. */
const NO_POWER = 10 * SILENCE ** 2;

/** The distances of one pair of frames. */
export interface DistanceFrame extends Distances {
  /** In seconds of the first. */
  time: number;
  /** In seconds of the second. It differs from `time` only with `align`. */
  secondTime: number;
  /** Either of the two is silent, so the pair is no part of the mean. */
  silent: boolean;
}

/** How far apart two tracks or sounds are, with the settings that the figures depend on. */
export interface DistanceResult {
  mean: Distances;
  frames: DistanceFrame[];
  sampleRate: number;
  order: number;
  lambda: number;
}

class Side {
  readonly summary: TrackSummary;
  readonly times: number[] = [];
  readonly cursor: Cursor;
  readonly reading: Reading;
  private readonly level: Level;
  private peak = 0;

  constructor(track: TrackSource, name: string, mel: Layout, longest: number) {
    try {
      this.summary = checkTrack(track);
      const layout = layoutOf(track, this.summary.size);
      this.cursor = new Cursor(track.frames, layout);
      this.reading = new Reading(layout, mel, longest);
      this.level = new Level(layout);
      for (const { time } of track.frames) {
        this.times.push(time);
        this.peak = Math.max(this.peak, this.level.powerOf(this.cursor.at(time)));
      }
      if (this.peak <= NO_POWER) throw new SpecenvError('bad-track', 'it is silent throughout');
    } catch (error) {
      throw inFile(name, error);
    }
  }

  /** How far an envelope lies below the loudest frame. */
  depthDb(envelope: Envelope): number {
    const power = this.level.powerOf(envelope);
    return power > NO_POWER ? 10 * Math.log10(this.peak / power) : Infinity;
  }
}

type Pair = [time: number, secondTime: number];

const seconds = (time: number): string => `${Number(time.toFixed(3))} s`;

/** The first's frames wherever the second has some too. A fixed envelope holds at every time. */
function pairsByTime(first: Side, second: Side, warn: Warn): Pair[] {
  const [a, b] = [first.summary, second.summary];
  if (a.frameCount === 1 || b.frameCount === 1) {
    return (a.frameCount < b.frameCount ? second : first).times.map((time) => [time, time]);
  }
  const shared = first.times.filter(
    (time) => time >= b.startTime - SAME_TIME && time <= b.endTime + SAME_TIME,
  );
  const spans = `the first runs from ${seconds(a.startTime)} to ${seconds(a.endTime)} and the second from ${seconds(b.startTime)} to ${seconds(b.endTime)}`;
  if (shared.length === 0) {
    throw new SpecenvError('bad-track', `${spans}, so no frames pair up without \`align\``);
  }
  const slack = Math.max(SAME_END, a.longestGap, b.longestGap);
  if (Math.max(Math.abs(a.startTime - b.startTime), Math.abs(a.endTime - b.endTime)) > slack) {
    const message = `${spans}, so only the time that they share is compared; \`align\` pairs all of both`;
    warn({ code: 'dropped', message });
  }
  return shared.map((time) => [time, time]);
}

/** Pauses are taken out first, since two takes need not pause alike. */
function pairsByWarping(sides: Side[], silenceDb: number): Pair[] {
  const [first, second] = sides.map((side) => {
    const { cursor, reading } = side;
    const times = side.times.filter((time) => side.depthDb(cursor.at(time)) <= silenceDb);
    const cepstra = times.map((time) => {
      reading.toCepstrum(cursor.at(time), reading.cepstrum);
      return reading.cepstrum.values.slice();
    });
    return { times, cepstra };
  });
  return warpingPath(first.cepstra, second.cepstra).map(([i, j]) => [
    first.times[i],
    second.times[j],
  ]);
}

function meanOf(frames: DistanceFrame[]): Distances {
  const heard = frames.filter(({ silent }) => !silent);
  if (heard.length === 0) {
    throw new SpecenvError('bad-track', 'the two never sound at the same time; try `align`');
  }
  const mean = (name: keyof Distances): number =>
    heard.reduce((sum, frame) => sum + frame[name], 0) / heard.length;
  return {
    melCepstralDb: mean('melCepstralDb'),
    logSpectralDb: mean('logSpectralDb'),
    itakuraSaito: mean('itakuraSaito'),
  };
}

/** `mel` is the layout of the mel-cepstra that are compared. */
export function trackDistance(
  tracks: TrackSource[],
  mel: Layout,
  { align, ignoreLevel, silenceDb, onWarning }: DistanceSettings,
): DistanceResult {
  const longest = Math.max(...tracks.map((track) => checkTrack(track).size));
  const sides = tracks.map(
    (track, i) => new Side(track, i ? 'the second' : 'the first', mel, longest),
  );
  const [first, second] = sides;
  const pairs = align ? pairsByWarping(sides, silenceDb) : pairsByTime(first, second, onWarning);
  const moving = sides.every(({ times }) => times.length > 1);
  const lopsided: number[] = [];
  const frames = pairs.map(([time, secondTime]): DistanceFrame => {
    const [a, b] = [first.cursor.at(time), second.cursor.at(secondTime)];
    const depths = [first.depthDb(a), second.depthDb(b)];
    const silent = Math.max(...depths) > silenceDb;
    if (moving && silent && Math.min(...depths) < silenceDb / 2) lopsided.push(time);
    const distances = measure(first.reading.read(a), second.reading.read(b), ignoreLevel);
    return { time, secondTime, ...distances, silent };
  });
  const mean = meanOf(frames);
  if (lopsided.length > 0) {
    const message = `in ${lopsided.length} of ${frames.length} frames, from ${seconds(lopsided[0])} on, one is silent while the other sounds, and the mean leaves those out`;
    onWarning({ code: 'dropped', message });
  }
  return { mean, frames, sampleRate: mel.sampleRate, order: mel.size - 1, lambda: mel.lambda };
}
