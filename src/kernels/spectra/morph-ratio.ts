// The stages of one frame of a morph, in 32 bits: they only pick a filter, which then runs in 64.
//   shape:    the cepstrum of min(ln M − ln A + g, ceiling), with g such that the power stays A's
//   respond:  that filter's minimum-phase spectrum, H = exp Σ cₙ·e^(−jωn)
//   try:      the energy and the peak of a tapered frame, before and after H
import { KERNELS } from '../compiled/morph-ratio.js';
import { createWorkspace } from '../workspace.js';
import { forwardPortable, inversePortable } from './fft-portable.js';
import { laySpectrum, layTransform, type Spectrum32, type Transform32 } from './transform32.js';
import { fillTwiddles } from './twiddles.js';

/** What the cap takes from some bands is given to the rest, which may then meet it too. */
const CAP_ROUNDS = 4;
/** A loss of power under this, 0.09 dB, needs no further round. */
const SETTLED = 1.02;

type Kernels = Record<'shapeRatio' | 'makeResponse' | 'tryResponse', (...at: number[]) => number>;

interface Arrays {
  grid: Transform32;
  own: Float32Array;
  mixed: Float32Array;
  weights: Float32Array;
  trial: Transform32;
  spectrum: Spectrum32;
  response: Spectrum32;
  taper: Float32Array;
  frames: Float64Array[];
  measures: Float64Array;
}

export class RatioStages {
  /** One for each channel, as long as the taper, for the caller to fill. */
  readonly frames: Float64Array[];
  /** After `try`: the energy and the peak before the filter, and then both after it. */
  readonly measures: Float64Array;
  private readonly arrays: Arrays;
  private readonly run: Kernels | undefined;

  /** Levels lie at the bins of `size`. The taper's length is a multiple of 4, and at most `trialSize`. */
  constructor(
    size: number,
    trialSize: number,
    taper: Float64Array,
    channelCount: number,
    simd = true,
  ) {
    const { run, arrays } = createWorkspace<Kernels, Arrays>(
      simd ? KERNELS : undefined,
      (allocate) => ({
        grid: layTransform(allocate, size),
        own: allocate.f32(size / 2 + 4),
        mixed: allocate.f32(size / 2 + 4),
        weights: allocate.f32(size / 2 + 4),
        trial: layTransform(allocate, trialSize),
        spectrum: laySpectrum(allocate, trialSize),
        response: laySpectrum(allocate, trialSize),
        taper: allocate.f32(taper.length),
        frames: Array.from({ length: channelCount }, () => allocate.f64(taper.length)),
        measures: allocate.f64(4),
      }),
    );
    fillTwiddles(arrays.grid.table);
    fillTwiddles(arrays.trial.table);
    arrays.taper.set(taper);
    arrays.weights.fill(1, 0, size / 2);
    arrays.weights[0] = arrays.weights[size / 2] = 0.5;
    this.run = run;
    this.arrays = arrays;
    this.frames = arrays.frames;
    this.measures = arrays.measures;
  }

  /** Fills `terms` from the levels of A and M, and returns how much more gain the ceiling has room for. */
  shape(a: Float64Array, m: Float64Array, ceiling: number, terms: Float64Array): number {
    const { grid, own, mixed, weights } = this.arrays;
    const { size, table, x, work } = grid;
    own.fill(a[size / 2], size / 2).set(a);
    mixed.fill(m[size / 2], size / 2).set(m);
    const room = this.run
      ? this.run.shapeRatio(
          size,
          table.byteOffset,
          x.byteOffset,
          work.byteOffset,
          own.byteOffset,
          mixed.byteOffset,
          weights.byteOffset,
          ceiling,
        )
      : shapePortable(this.arrays, ceiling);
    for (let n = 0; n < terms.length; n++) terms[n] = n ? 2 * x[n] : x[0];
    return room;
  }

  respond(terms: Float64Array): void {
    const { trial, response } = this.arrays;
    const { size, table, x, work } = trial;
    const { re, im } = response;
    x.fill(0, terms.length).set(terms);
    if (this.run) {
      this.run.makeResponse(
        size,
        table.byteOffset,
        x.byteOffset,
        work.byteOffset,
        re.byteOffset,
        im.byteOffset,
      );
      return;
    }
    forwardPortable(x, response);
    for (let k = 0; k < re.length; k++) {
      const amplitude = Math.exp(re[k]);
      re[k] = amplitude * Math.cos(im[k]);
      im[k] = amplitude * Math.sin(im[k]);
    }
  }

  try(channel: number): void {
    const { trial, spectrum, response, frames, taper, measures } = this.arrays;
    if (!this.run) return tryPortable(this.arrays, frames[channel]);
    this.run.tryResponse(
      trial.size,
      trial.table.byteOffset,
      trial.x.byteOffset,
      trial.work.byteOffset,
      spectrum.re.byteOffset,
      spectrum.im.byteOffset,
      response.re.byteOffset,
      response.im.byteOffset,
      frames[channel].byteOffset,
      taper.byteOffset,
      taper.length,
      measures.byteOffset,
    );
  }
}

/** The power of min(mixed + offset, own + ceiling). */
function powerOf({ own, mixed, weights }: Arrays, offset: number, ceiling: number): number {
  let power = 0;
  for (let k = 0; k < own.length; k++) {
    power += weights[k] * Math.exp(2 * Math.min(mixed[k] + offset, own[k] + ceiling));
  }
  return power;
}

function shapePortable(arrays: Arrays, ceiling: number): number {
  const { grid, own, mixed } = arrays;
  const power = powerOf(arrays, Infinity, 0);
  let offset = Math.log(power / powerOf(arrays, 0, Infinity)) / 2;
  for (let round = 1; round < CAP_ROUNDS; round++) {
    const loss = power / powerOf(arrays, offset, ceiling);
    if (loss <= SETTLED) break;
    offset += Math.log(loss) / 2;
  }
  let most = -Infinity;
  for (let k = 0; k < own.length; k++) {
    mixed[k] = Math.min(mixed[k] - own[k] + offset, ceiling);
    most = Math.max(most, mixed[k]);
  }
  const bins = grid.size / 2 + 1;
  inversePortable({ re: mixed.subarray(0, bins), im: own.fill(0).subarray(0, bins) }, grid.x);
  return ceiling - most;
}

function measure(x: Float32Array, scale: number, measures: Float64Array, at: number): void {
  measures.fill(0, at, at + 2);
  for (let n = 0; n < x.length; n++) {
    measures[at] += (scale * x[n]) ** 2;
    measures[at + 1] = Math.max(measures[at + 1], scale * Math.abs(x[n]));
  }
}

function tryPortable(arrays: Arrays, frame: Float64Array): void {
  const { trial, spectrum, response, taper, measures } = arrays;
  const { x } = trial;
  const { re, im } = spectrum;
  // The frame is brought to a peak of 1, where 32 bits can hold its squares.
  let scale = 1e-150;
  for (let n = 0; n < frame.length; n++) scale = Math.max(scale, Math.abs(frame[n]));
  for (let n = 0; n < x.length; n++) x[n] = n < frame.length ? (frame[n] / scale) * taper[n] : 0;
  measure(x, scale, measures, 0);
  forwardPortable(x, spectrum);
  for (let k = 0; k < re.length; k++) {
    const real = re[k] * response.re[k] - im[k] * response.im[k];
    im[k] = re[k] * response.im[k] + im[k] * response.re[k];
    re[k] = real;
  }
  inversePortable(spectrum, x);
  measure(x, scale, measures, 2);
}
