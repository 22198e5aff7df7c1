// Moves formants, by reading an envelope at other frequencies: ln |H′(f)| = ln |H(W(f) / r)|, with
// r = 2^(semitones / 12) and W an allpass warping, which is usually none. Past the top, the last
// level holds. Nothing here makes garbage once it is constructed.
import { type Contour, movable } from '../control/contour.js';
import { warpFrequencies } from '../dsp/warp.js';
import { type Option, real } from '../options.js';
import type { Envelope, Layout } from './envelope.js';
import { evenFrequencies, Sampler } from './sampler.js';

/** `formant` as a number, which is how a running processor is given it. */
export function formantControl(mostSemitones = 24): Option<number> {
  const about = 'raises or lowers the formants';
  return real({ about, unit: 'semitones', min: -mostSemitones, max: mostSemitones, default: 0 });
}

/** The `formant` option of every workflow. A stored track can be moved further than a sound. */
export function formantOption(mostSemitones?: number): Option<number | Contour> {
  return movable(formantControl(mostSemitones));
}

/** The factor by which `formant` multiplies frequencies. */
export function formantRatio(semitones: number): number {
  return 2 ** (semitones / 12);
}

type Axis = Pick<Layout, 'sampleRate' | 'lambda'>;

export class FormantShift {
  private readonly moved: Sampler;
  private readonly warped: Float64Array;
  private ratio = 1;
  private lambda = 0;

  /** Reads envelopes of `layout` at `frequenciesHz`. The warping is that of `sampleRate`. */
  constructor(
    layout: Layout,
    private readonly frequenciesHz: ArrayLike<number>,
    private readonly sampleRate = layout.sampleRate,
    private readonly still = new Sampler(layout, frequenciesHz),
  ) {
    this.moved = new Sampler(layout, frequenciesHz);
    this.warped = new Float64Array(frequenciesHz.length);
  }

  /** Reads at bins 0 to size / 2 of an FFT along an axis, which may be warped. */
  static atBins(layout: Layout, size: number, axis: Axis = { ...layout, lambda: 0 }): FormantShift {
    const frequencies = evenFrequencies(size / 2 + 1, axis.sampleRate, axis.lambda);
    const still = Sampler.atBins(layout, size, axis);
    return new FormantShift(layout, frequencies, axis.sampleRate, still);
  }

  /** For `move`: levels that are known at the same frequencies as are wanted, such as bins or bands. */
  static within(frequenciesHz: ArrayLike<number>, sampleRate: number): FormantShift {
    const frequencies = Array.from(frequenciesHz);
    const size = frequencies.length;
    return new FormantShift(
      { kind: 'curve', sampleRate, lambda: 0, size, frequencies },
      frequencies,
    );
  }

  /** A positive `lambda` moves formants down. Setting the same again costs nothing. */
  set(ratio: number, lambda = 0): void {
    if (ratio === this.ratio && lambda === this.lambda) return;
    this.ratio = ratio;
    this.lambda = lambda;
    const warped = warpFrequencies(this.frequenciesHz, lambda, this.sampleRate, this.warped);
    this.moved.tune(warped, 1 / ratio);
  }

  /** ln |H′| at each frequency. */
  logMagnitudes(envelope: Envelope, out: Float64Array): void {
    const unmoved = this.ratio === 1 && this.lambda === 0;
    (unmoved ? this.still : this.moved).logMagnitudes(envelope, out);
  }

  /** The same for a curve whose values are already logarithms. `out` is another array. */
  move(levels: Float32Array | Float64Array, out: Float32Array | Float64Array): void {
    this.moved.interpolate(levels, out);
  }
}
