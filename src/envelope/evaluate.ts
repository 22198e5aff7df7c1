// Questions about a track: its envelope at any time, its level at any frequency, its stability.
import { findNonFinite } from '../audio.js';
import { SpecenvError, shown } from '../errors.js';
import { type Given, parseOptions, real } from '../options.js';
import { checkTrack } from './check.js';
import { createConverter } from './convert/converter.js';
import { createFrameReader } from './convert/frame-reader.js';
import {
  audible,
  createEnvelope,
  DB_PER_NEPER,
  type Envelope,
  type Layout,
  layoutOf,
  toFrame,
} from './envelope.js';
import { Predictor } from './kinds/predictor.js';
import { Sampler } from './sampler.js';
import { type Frame, isAllPole, type Track, type TrackSource } from './track.js';

export const evaluateOptions = {
  at: real({ about: 'the time of the envelope', unit: 's', min: -1e9, max: 1e9, default: 0 }),
};

export type EvaluateOptions = Given<typeof evaluateOptions>;

/**
 * The envelope a fraction `t` of the way from one to another: straight lines in gain and
 * coefficients, and in dB for a curve. Predictor coefficients must become another kind first.
 */
export function blend(
  layout: Layout,
  from: Envelope,
  to: Envelope,
  t: number,
  out: Envelope,
): void {
  out.gain = from.gain + t * (to.gain - from.gain);
  for (let i = 0; i < layout.size; i++) {
    const a = from.values[i];
    const b = to.values[i];
    out.values[i] =
      layout.kind === 'curve' ? audible(a) ** (1 - t) * audible(b) ** t : a + t * (b - a);
  }
}

function envelopeAt(track: TrackSource, time: number): { layout: Layout; envelope: Envelope } {
  const layout = layoutOf(track, checkTrack(track).size);
  const envelope = createEnvelope(layout);
  let before: Frame | undefined;
  let after: Frame | undefined;
  for (const frame of track.frames) {
    if (frame.time <= time) before = frame;
    if (frame.time < time) continue;
    after = frame;
    break;
  }
  if (!before || !after || before === after) {
    return { layout, envelope: createFrameReader(layout)((before ?? after) as Frame, envelope) };
  }
  const gliding: Layout = layout.kind === 'lpc' ? { ...layout, kind: 'reflection' } : layout;
  const read = createFrameReader(layout, gliding);
  const [from, to] = [before, after].map((frame) => read(frame, createEnvelope(layout)));
  blend(gliding, from, to, (time - before.time) / (after.time - before.time), from);
  createConverter(gliding, layout)(from, envelope);
  return { layout, envelope };
}

/** The track's envelope at any time in seconds. It glides between frames and holds beyond them. */
export function frameAt<Source extends TrackSource>(
  track: Source,
  time: number,
): Source extends Track ? Source['frames'][number] : Frame {
  if (!Number.isFinite(time)) {
    throw new SpecenvError(
      'bad-option',
      `the time must be a number of seconds, not ${shown(time)}`,
    );
  }
  const { layout, envelope } = envelopeAt(track, time);
  return toFrame(layout, envelope, time) as ReturnType<typeof frameAt<Source>>;
}

/** The envelope's level in dB at each of some frequencies in Hz. */
export function evaluate(
  track: TrackSource,
  frequenciesHz: ArrayLike<number>,
  options?: EvaluateOptions,
): Float64Array {
  if (typeof frequenciesHz?.length !== 'number' || findNonFinite(frequenciesHz) >= 0) {
    throw new SpecenvError(
      'bad-option',
      `the frequencies must be a list of numbers, not ${shown(frequenciesHz)}`,
    );
  }
  const { layout, envelope } = envelopeAt(track, parseOptions(evaluateOptions, options).at);
  const levels = new Float64Array(frequenciesHz.length);
  new Sampler(layout, frequenciesHz).logMagnitudes(envelope, levels);
  return levels.map((level) => level * DB_PER_NEPER);
}

/** Whether every frame's poles lie inside the unit circle. Cepstra and curves always do. */
export function isStable(track: TrackSource): boolean {
  const layout = layoutOf(track, checkTrack(track).size);
  if (!isAllPole(layout.kind)) return true;
  for (const frame of track.frames) {
    const values = Float64Array.from('coefficients' in frame ? frame.coefficients : []);
    if (!new Predictor({ ...layout, size: values.length }).stableReflections(values)) return false;
  }
  return true;
}
