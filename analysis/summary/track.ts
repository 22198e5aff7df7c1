// What a walk over a track finds: its extent, its stability, its levels (the mean of |H|² over
// frequency) and the descriptors of its mean power spectrum.
import { checkTrack } from '../../src/envelope/check.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { createEnvelope, layoutOf } from '../../src/envelope/envelope.js';
import { isStable } from '../../src/envelope/evaluate.js';
import { Level } from '../../src/envelope/level.js';
import { Sampler } from '../../src/envelope/sampler.js';
import { isAllPole, type TrackSource } from '../../src/envelope/track.js';
import { exponential } from '../../src/kernels/vector.js';
import type { Descriptors } from './descriptors.js';
import { MeanSpectrum, powerDb } from './mean-spectrum.js';

const FFT_SIZE = 2048;

/** The levels and the spectrum of a track that is stable. */
interface Levels {
  meanDb: number;
  loudestDb: number;
  loudestTime: number;
  spectrum: Descriptors | undefined;
}

export interface TrackFacts extends Partial<Levels> {
  /** The highest of any frame. A curve has one more point than this. */
  order: number;
  frameCount: number;
  startTime: number;
  endTime: number;
  /** In samples, if the frames are evenly spaced. */
  hop: number | undefined;
  stable: boolean;
}

function measure(track: TrackSource, size: number, frameCount: number): Levels {
  const layout = layoutOf(track, size);
  const read = createFrameReader(layout);
  const envelope = createEnvelope(layout);
  const level = new Level(layout);
  const sampler = Sampler.atBins(layout, FFT_SIZE);
  const mean = new MeanSpectrum(track.sampleRate, FFT_SIZE);
  let total = 0;
  let loudest = { power: -1, time: 0 };
  for (const frame of track.frames) {
    const power = level.powerOf(read(frame, envelope));
    total += power;
    if (power > loudest.power) loudest = { power, time: frame.time };
    sampler.logMagnitudes(envelope, mean.next);
    exponential(mean.next, mean.next, 2);
    mean.add();
  }
  return {
    meanDb: powerDb(total / frameCount),
    loudestDb: powerDb(loudest.power),
    loudestTime: loudest.time,
    spectrum: mean.describe(frameCount),
  };
}

export function summarizeTrack(track: TrackSource): TrackFacts {
  const { size, frameCount, startTime, endTime, longestGap } = checkTrack(track);
  const meanGap = (endTime - startTime) / (frameCount - 1);
  const isEven = longestGap <= meanGap * (1 + 1e-6);
  const stable = isStable(track);
  return {
    order: isAllPole(track.kind) ? size : size - 1,
    frameCount,
    startTime,
    endTime,
    hop: isEven ? Number((meanGap * track.sampleRate).toPrecision(9)) : undefined,
    stable,
    ...(stable && measure(track, size, frameCount)),
  };
}
