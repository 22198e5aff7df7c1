// Reshapes running envelopes on their way to an engine, making no garbage:
// ln |H′(f)| = depth·ln √(|H(f / shift)|² + floor), about the envelope's own level.
import { type Converter, createConverter } from '../../src/envelope/convert/converter.js';
import { Fitter } from '../../src/envelope/convert/fit.js';
import { createEnvelope, type Envelope, type Layout } from '../../src/envelope/envelope.js';
import { FormantShift } from '../../src/envelope/formant-shift.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { exponential, logarithm } from '../../src/kernels/vector.js';
import { real } from '../../src/options.js';

export interface Shape {
  /** 1 leaves the envelope, and 0 flattens it. */
  depth: number;
  /** The factor by which formants move up. */
  shift: number;
  /** A power that is added at every frequency. */
  floor: number;
  /** An allpass warping of the envelope, H(D(z)). A positive one moves formants down. */
  lambda?: number;
}

/** The option that sets a shape's `lambda`. An analysis has a `lambda` too, which moves nothing. */
export const warpOption = real({
  about:
    'slides the envelope by an allpass of this λ: above 0 lowers the formants, the low ones most',
  min: -0.8,
  max: 0.8,
  default: 0,
});

export class Shaper {
  readonly envelope: Envelope;
  private readonly convert: Converter;
  private readonly shifter: FormantShift;
  private readonly fitter: Fitter | undefined;
  private readonly levels: Float64Array;

  constructor(from: Layout, to: Layout) {
    const size = fftSizeFor(Math.max(512, 16 * to.size));
    this.envelope = createEnvelope(to);
    this.convert = createConverter(from, to, size);
    this.shifter = to.frequencies
      ? new FormantShift(from, to.frequencies, to.sampleRate)
      : FormantShift.atBins(from, size, to);
    this.fitter = to.frequencies ? undefined : new Fitter(to, size);
    this.levels = new Float64Array(to.frequencies?.length ?? size / 2 + 1);
  }

  /** Fills `envelope`. `power` is the source's, and is above zero. */
  shape(source: Envelope, power: number, { depth, shift, floor, lambda = 0 }: Shape): Envelope {
    const { envelope, levels } = this;
    if (depth === 1 && shift === 1 && floor === 0 && lambda === 0) {
      this.convert(source, envelope);
      return envelope;
    }
    this.shifter.set(shift, lambda);
    this.shifter.logMagnitudes(source, levels);
    if (floor > 0) {
      exponential(levels, levels, 2);
      logarithm(levels, levels, floor, 0.5);
    }
    const pivot = ((1 - depth) * Math.log(power)) / 2;
    for (let n = 0; n < levels.length; n++) levels[n] = depth * levels[n] + pivot;
    if (this.fitter) this.fitter.fit(levels, envelope);
    else exponential(levels, envelope.values);
    return envelope;
  }
}
