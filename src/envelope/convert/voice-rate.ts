// A voice's envelope at another sample rate, as loud as its sound would be if that were resampled.
// Power is the mean of |H|² up to half the rate, so the same sound has |H|² in proportion to its
// rate, and nothing above the old half rate. A plain track keeps its levels instead: it is a filter.

import { checkTrack } from '../check.js';
import {
  createEnvelope,
  DB_PER_NEPER,
  layoutOf,
  SILENCE,
  scaleEnvelope,
  toFrame,
} from '../envelope.js';
import { Level } from '../level.js';
import { Sampler } from '../sampler.js';
import { type Frame, headerOf, type TrackSource } from '../track.js';
import { createFrameReader } from './frame-reader.js';

/**
 * Above the old half rate the level falls this far, within this share of it. A steeper or deeper
 * fall would ring for longer; this one adds 0.03 dB to white noise.
 */
const FALL_DB = 60;
const FALL_WIDTH = 0.1;
/** Silence stays at its own level, by which it is known. This allows for rounding. */
const LOUDEST_SILENCE = 1.001 * SILENCE;

/** Changes ln |H| at some frequencies, in place, from an envelope's own rate to the voice's. */
export function createRateChange(
  frequenciesHz: ArrayLike<number>,
  from: number,
  to: number,
): (levels: Float64Array) => void {
  if (from === to) return () => {};
  const steps = Float64Array.from(frequenciesHz, (hz) => {
    const fallen = Math.min(1, Math.max(0, (2 * hz) / from - 1) / FALL_WIDTH);
    return Math.log(to / from) / 2 - (fallen * FALL_DB) / DB_PER_NEPER;
  });
  const silence = Math.log(LOUDEST_SILENCE);
  return (levels) => {
    if (levels.every((level) => level < silence)) return;
    for (let k = 0; k < steps.length; k++) levels[k] += steps[k];
  };
}

function curveAtRate(track: TrackSource, sampleRate: number): TrackSource {
  const layout = layoutOf(track, checkTrack(track).size);
  const edgeHz = Math.min(track.sampleRate, sampleRate) / 2;
  const frequencies = [...Array.from(layout.frequencies ?? []).filter((hz) => hz < edgeHz), edgeHz];
  if (sampleRate > track.sampleRate) frequencies.push(edgeHz + FALL_WIDTH * edgeHz);
  const [read, envelope] = [createFrameReader(layout), createEnvelope(layout)];
  const sampler = new Sampler(layout, frequencies);
  const change = createRateChange(frequencies, track.sampleRate, sampleRate);
  const levels = new Float64Array(frequencies.length);
  function* frames(): Generator<Frame> {
    for (const frame of track.frames) {
      sampler.logMagnitudes(read(frame, envelope), levels);
      change(levels);
      yield { time: frame.time, amplitudes: Array.from(levels, Math.exp) };
    }
  }
  return { ...headerOf(track), sampleRate, frequencies, frames: { [Symbol.iterator]: frames } };
}

/** A fit holds its last level above the old half rate, so going up, each frame's power is set. */
function rescaled(fitted: TrackSource, track: TrackSource): TrackSource {
  const [from, to] = [track, fitted].map((each) => layoutOf(each, checkTrack(each).size));
  const [readOwn, readFit] = [from, to].map((layout) => createFrameReader(layout));
  const [own, envelope] = [from, to].map(createEnvelope);
  const [before, after] = [from, to].map((layout) => new Level(layout));
  const ratio = to.sampleRate / from.sampleRate;
  function* frames(): Generator<Frame> {
    const originals = track.frames[Symbol.iterator]();
    for (const frame of fitted.frames) {
      const power = before.powerOf(readOwn(originals.next().value, own));
      readFit(frame, envelope);
      if (ratio > 1 || power < LOUDEST_SILENCE ** 2) after.setPower(envelope, power);
      else scaleEnvelope(to, envelope, Math.sqrt(ratio));
      yield toFrame(to, envelope, frame.time);
    }
  }
  return { ...headerOf(fitted), frames: { [Symbol.iterator]: frames } };
}

/** `convert` takes a plain track to `sampleRate`, and to whatever kind and order are wanted. */
export function voiceEnvelopeAtRate(
  track: TrackSource,
  sampleRate: number,
  convert: (track: TrackSource) => TrackSource,
): TrackSource {
  if (track.sampleRate === sampleRate) return convert(track);
  if (track.kind === 'curve') return convert(curveAtRate(track, sampleRate));
  return rescaled(convert(track), track);
}
