// A glide between envelopes that are not all-pole on one axis. Line spectral frequencies gather at
// peaks, so those of an all-pole model of each say which frequency of A answers which of B. Both
// envelopes are bent, in straight pieces, until their lines meet a fraction t of the way, and only
// then mixed in dB. No detail is lost, and both ends are exact.
import { fftSizeFor } from '../../../kernels/spectra/fft.js';
import { Fitter } from '../../convert/fit.js';
import { createEnvelope, type Envelope, type Layout } from '../../envelope.js';
import { Sampler } from '../../sampler.js';
import type { Grid } from '../grid.js';

/** The models see levels this much deeper in dB, which draws their lines closer to the peaks. */
const DEEPENING = 1.7;
/** A spare line between two formants would stand in their way, so there are few. */
const HZ_PER_LINE = 700;
/** Above this, envelopes are cross-faded. */
const TOP_HZ = 8000;

export class Alignment {
  private readonly samplers: Sampler[];
  private readonly fitter: Fitter;
  private readonly model: Envelope;
  private readonly levels: Float64Array;
  /** For each envelope, in Hz on the grid: 0, its lines, and the top of the band. */
  private readonly lines: Float64Array[];
  private readonly hzPerRadian: number;

  constructor(
    layouts: [Layout, Layout],
    private readonly grid: Grid,
  ) {
    const sampleRate = Math.min(layouts[0].sampleRate, layouts[1].sampleRate, 2 * TOP_HZ);
    const size = 2 * Math.ceil(sampleRate / 4 / HZ_PER_LINE);
    const layout: Layout = { kind: 'lsf', sampleRate, lambda: 0, size };
    const fftSize = fftSizeFor(sampleRate / 25);
    this.samplers = layouts.map((from) => Sampler.atBins(from, fftSize, layout));
    this.fitter = new Fitter(layout, fftSize);
    this.model = createEnvelope(layout);
    this.levels = new Float64Array(fftSize / 2 + 1);
    this.hzPerRadian = sampleRate / (2 * Math.PI);
    this.lines = layouts.map(() => new Float64Array(size + 2));
  }

  /** Finds the lines of the first envelope (0) or the second (1), moved by `shift`. */
  mark(side: number, envelope: Envelope, shift: number): void {
    const { levels, model } = this;
    this.samplers[side].logMagnitudes(envelope, levels);
    for (let k = 0; k < levels.length; k++) levels[k] *= DEEPENING;
    this.fitter.fit(levels, model);
    const lines = this.lines[side];
    const scale = shift * this.hzPerRadian;
    for (let i = 0; i < model.values.length; i++) lines[i + 1] = model.values[i] * scale;
    lines[lines.length - 1] = Math.PI * scale;
  }

  /** Adds one envelope's share of the mix, from its levels on the grid. */
  add(side: number, levels: Float64Array, t: number, out: Float64Array): void {
    const { frequencies } = this.grid;
    const own = this.lines[side];
    const other = this.lines[1 - side];
    const travel = side ? 1 - t : t;
    let low = 0;
    let high = 0;
    for (let k = 0, line = 0, below = 0; k < out.length; k++) {
      let hz = frequencies[k];
      while (high <= hz && line + 1 < own.length) {
        low = high;
        line++;
        high = own[line] + travel * (other[line] - own[line]);
      }
      if (hz < high) hz = own[line - 1] + ((own[line] - own[line - 1]) * (hz - low)) / (high - low);
      while (below + 2 < out.length && frequencies[below + 1] <= hz) below++;
      const part = (hz - frequencies[below]) / (frequencies[below + 1] - frequencies[below]);
      out[k] +=
        (1 - travel) * (levels[below] + Math.min(1, part) * (levels[below + 1] - levels[below]));
    }
  }
}
