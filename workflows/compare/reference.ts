// The definition that every engine is held against, written out plainly in 64 bits:
//
//   y = Σₘ hₘ ∗ (wₘ·x),   wₘ a raised cosine that is 1 at frame m and 0 at its neighbours
//
// Each piece rings until it is 200 dB down. On purpose, none of this uses the engines, their
// overlap-add or the SIMD kernels: it is slow, and it can disagree with them.
import { energyOf } from '../../src/dsp/short-time/window.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import {
  createEnvelope,
  type Envelope,
  type Layout,
  layoutOf,
} from '../../src/envelope/envelope.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { isAllPole, type Track, valuesOf } from '../../src/envelope/track.js';
import { type Filter, isFilter } from '../../src/filter/filter.js';
import { type Stage, stagesOf } from '../../src/filter/stages.js';
import { convolved, ReferenceResponses } from './reference-response.js';

export const DEFINITION = 'the overlap-add definition in 64 bits, with its full ring-out';
const QUIET = 1e-10;
const CHUNK = 512;

export interface Reference {
  samples: Float64Array;
  accuracyDb: number;
}

/** From one input sample to one output sample. */
type Step = (x: number) => number;

/** y[n] = g·x[n] + Σ aᵢ·y[n−i]. The past is stored twice over, so that it never has to be moved. */
function predictorStep(gain: number, a: Float64Array): Step {
  const order = a.length;
  const past = new Float64Array(2 * order + 1);
  let newest = 0;
  return (x) => {
    let y = gain * x;
    for (let i = 0; i < order; i++) y += a[i] * past[newest + i];
    newest = (newest || order || 1) - 1;
    past[newest] = past[newest + order] = y;
    return y;
  };
}

/**
 * A lattice of allpasses. The FIR lattice's forward value at each stage is linear in the unknown
 * output: uₘ·y + vₘ, where uₘ never changes. Its last one must equal g·x, which gives y.
 */
function latticeStep(gain: number, k: Float64Array, lambda: number): Step {
  const order = k.length;
  const [state, slopes, offsets] = [0, 1, 2].map(() => new Float64Array(order));
  let chi = 1;
  for (let m = 0, backward = 1; m < order; m++) {
    slopes[m] = (1 - lambda * lambda) * backward;
    [chi, backward] = [chi - k[m] * lambda * backward, k[m] * chi - lambda * backward];
  }
  return (x) => {
    let forward = 0;
    let backward = 0;
    for (let m = 0; m < order; m++) {
      const delayed = state[m] - lambda * backward;
      offsets[m] = backward + lambda * delayed;
      backward = delayed + k[m] * forward;
      forward += k[m] * delayed;
    }
    const y = (gain * x - forward) / chi;
    for (let m = 0; m < order; m++) state[m] = offsets[m] + slopes[m] * y;
    return y;
  };
}

function stepOf(layout: Layout, { gain, values }: Envelope): Step {
  if (layout.kind === 'lpc' && layout.lambda === 0) return predictorStep(gain, values);
  return latticeStep(gain, new Predictor(layout).reflections(values), layout.lambda);
}

/** Adds a piece's whole response to `out`. */
function ring(step: Step, piece: Float64Array, out: Float64Array): void {
  let peak = 0;
  let recent = 0;
  for (let n = 0; n < out.length; n++) {
    const y = step(n < piece.length ? piece[n] : 0);
    out[n] += y;
    recent = Math.max(recent, Math.abs(y));
    if ((n + 1) % CHUNK !== 0) continue;
    peak = Math.max(peak, recent);
    if (n >= piece.length + CHUNK && recent <= QUIET * peak) return;
    recent = 0;
  }
}

function throughStage(x: Float64Array, { b, a }: Stage): Float64Array {
  const taps = Float64Array.from(b.slice(0, x.length));
  const sum = (_: number, n: number): number =>
    taps.reduce((total, tap, i) => total + tap * (x[n - i] ?? 0), 0);
  const fed = taps.length > 32 ? convolved(x, taps).subarray(0, x.length) : x.map(sum);
  const step = predictorStep(
    1,
    Float64Array.from(a.slice(1), (value) => -value),
  );
  return fed.map((value) => step(value));
}

/** Frame m's share of the signal. The first and last frames hold beyond their times. */
function pieceOf(
  x: Float64Array,
  places: number[],
  m: number,
): { start: number; piece: Float64Array } {
  const [before, here, after] = [places[m - 1] ?? -Infinity, places[m], places[m + 1] ?? Infinity];
  const start = Math.max(0, Math.ceil(before));
  const piece = x.slice(start, Math.max(0, Math.ceil(after))).map((sample, i) => {
    const away = start + i - here;
    return sample * Math.cos((Math.PI / 2) * (away / ((away < 0 ? before : after) - here))) ** 2;
  });
  return { start, piece };
}

export function referenceOf(x: Float64Array, sampleRate: number, shape: Track | Filter): Reference {
  const accuracyDb = -20 * Math.log10(QUIET);
  if (isFilter(shape)) return { samples: stagesOf(shape).reduce(throughStage, x), accuracyDb };

  const size = shape.frames.reduce((most, frame) => Math.max(most, valuesOf(frame).length), 0);
  const layout = layoutOf(shape, size);
  const read = createFrameReader(layout);
  const recursive = isAllPole(shape.kind) && shape.sampleRate === sampleRate;
  const responses = new ReferenceResponses(layout, sampleRate, shape.frames.length === 1);
  const places = shape.frames.map(({ time }) => time * sampleRate);
  const samples = new Float64Array(x.length);
  let lost = 0;
  for (const [m, frame] of shape.frames.entries()) {
    const { start, piece } = pieceOf(x, places, m);
    if (piece.every((sample) => sample === 0)) continue;
    const envelope = read(frame, createEnvelope(layout));
    const out = samples.subarray(start);
    if (recursive) ring(stepOf(layout, envelope), piece, out);
    else {
      const y = convolved(piece, responses.of(envelope).subarray(0, out.length));
      for (let n = Math.min(y.length, out.length) - 1; n >= 0; n--) out[n] += y[n];
      lost += responses.leftover * energyOf(y);
    }
  }
  return { samples, accuracyDb: Math.min(accuracyDb, 10 * Math.log10(energyOf(samples) / lost)) };
}
