// One frame of a morph. The first sound already has its envelope A, so the filter is M / A, with M
// the envelope between A and B. That is exactly 1 at an amount of 0, and no residual is ever formed.
// Shape and level are separate: A and M are compared at equal power, and the filter is then scaled
// by a trial on the frame itself, since harmonics may miss the peaks that an envelope promises.
import type { FrameAnalyzer } from '../../analysis/frame-analyzer.js';
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { Fitter } from '../../src/envelope/convert/fit.js';
import { Grid, peakOf } from '../../src/envelope/edit/grid.js';
import { Morpher } from '../../src/envelope/edit/morph/morpher.js';
import {
  copyEnvelope,
  createEnvelope,
  DB_PER_NEPER,
  type Envelope,
  type Layout,
  SILENCE,
} from '../../src/envelope/envelope.js';
import { Sampler } from '../../src/envelope/sampler.js';
import { convolveCircular, createSpectrum, fftSizeFor } from '../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';
import { complexExponential, multiply } from '../../src/kernels/vector.js';
import type { MorphSettings } from './options.js';

const WIDEST_BIN_HZ = 25;
/** The filter's cepstrum reaches this far, in seconds, which resolves the narrowest formant. */
const DETAIL = 0.006;
/** The second sound has paused when it is this far below its recent peak, in power: 45 dB. */
const PAUSE = 10 ** -4.5;
const PEAK_FALL_DB_PER_SECOND = 3;
/** Loudness is judged on no more than this much of a frame's middle, in seconds. */
const LOUDNESS_SPAN = 0.04;
const CAP_ROUNDS = 4;
const LEAST_ENERGY = 1e-250;
/** Brightening a dull thump could gather all its energy into one click. */
const MOST_PEAK_GROWTH = 3;

function largest(samples: Float64Array): number {
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  return peak;
}

export class MorphRatio {
  readonly layout: Layout;
  readonly envelope: Envelope;
  private readonly grid: Grid;
  private readonly morpher: Morpher;
  private readonly fitter: Fitter;
  private readonly sampler: Sampler;
  private readonly levels: Float64Array;
  private readonly capped: Float64Array;
  private readonly middle: Float64Array;
  private readonly taper: Float64Array;
  private readonly tapered: Float64Array;
  private readonly response: Spectrum;
  private readonly filtered: Float64Array;
  /** The second sound's last envelope that was not a pause. */
  private readonly held: Envelope;
  private readonly fall: number;
  private peak = 0;

  constructor(
    private readonly first: FrameAnalyzer,
    private readonly second: FrameAnalyzer,
    private readonly settings: MorphSettings,
  ) {
    const { sampleRate } = first.layout;
    const size = fftSizeFor(sampleRate / WIDEST_BIN_HZ);
    this.layout = { kind: 'cepstrum', sampleRate, lambda: 0, size: Math.ceil(DETAIL * sampleRate) };
    this.envelope = createEnvelope(this.layout);
    this.grid = Grid.atBins(size, this.layout);
    this.morpher = new Morpher([first.layout, second.layout], this.grid, settings.interpolation);
    this.fitter = new Fitter(this.layout, size);
    this.levels = this.grid.createLevels();
    this.capped = this.grid.createLevels();
    const { frameSize, hop } = first.record;
    const span = Math.min(frameSize, Math.max(2 * hop, Math.round(LOUDNESS_SPAN * sampleRate)));
    const start = (frameSize - span) >> 1;
    this.middle = first.slice.windowed.subarray(start, start + span);
    this.taper = createWindow(span < frameSize ? 'hann' : 'rectangular', span);
    this.tapered = new Float64Array(span);
    const trialSize = Math.max(size, fftSizeFor(span));
    this.sampler = Sampler.atBins(this.layout, trialSize);
    this.response = createSpectrum(trialSize);
    this.filtered = new Float64Array(trialSize);
    this.held = createEnvelope(second.layout);
    this.fall = 10 ** ((-PEAK_FALL_DB_PER_SECOND * hop) / sampleRate / 10);
  }

  /** Fills `envelope` from the frames that the two analyzers have just estimated. */
  update(amount: number): void {
    const { first, second, envelope, settings } = this;
    this.peak = Math.max(this.peak * this.fall, second.slice.power);
    if (second.slice.power > PAUSE * this.peak) copyEnvelope(second.envelope, this.held);
    envelope.values.fill(0);
    if (amount === 0 || first.slice.power === 0) return;
    let room = settings.maxBoostDb / DB_PER_NEPER;
    let change = 0;
    if (this.peak > 0) {
      room = this.shape(amount);
      change = this.trial();
    }
    if (settings.followLoudness) {
      const louder = Math.sqrt(second.slice.power / first.slice.power);
      change += Math.log(1 - amount + amount * louder + SILENCE);
    }
    envelope.values[0] += Math.min(change, room);
  }

  reset(): void {
    this.peak = 0;
    this.envelope.values.fill(0);
  }

  /** Returns how much more gain the cap has room for. */
  private shape(amount: number): number {
    const { grid, levels, morpher, capped } = this;
    morpher.between(this.first.envelope, this.held, amount, levels);
    const own = morpher.ends[0];
    const power = grid.meanLevel(own);
    const ceiling = this.settings.maxBoostDb / DB_PER_NEPER;
    // What the cap takes from some bands is given to the rest, which may then meet it too.
    let offset = power - grid.meanLevel(levels);
    for (let round = 0, loss = 1; round < CAP_ROUNDS && loss > 0.01; round++, offset += loss) {
      for (let k = 0; k < levels.length; k++)
        capped[k] = Math.min(levels[k] + offset, own[k] + ceiling);
      loss = power - grid.meanLevel(capped);
    }
    for (let k = 0; k < levels.length; k++) capped[k] -= own[k];
    this.fitter.fit(capped, this.envelope);
    return ceiling - peakOf(capped);
  }

  /** The change of level with which the filter keeps this frame's loudness. */
  private trial(): number {
    const { envelope, response, filtered } = this;
    const before = multiply(this.middle, this.taper, this.tapered);
    if (before < LEAST_ENERGY) return 0;
    this.sampler.series(envelope, response);
    complexExponential(response);
    convolveCircular(this.tapered, response, filtered);
    const forLoudness = Math.sqrt(before / energyOf(filtered));
    const forPeak = (MOST_PEAK_GROWTH * largest(this.tapered)) / largest(filtered);
    return Math.log(Math.min(forLoudness, forPeak));
  }
}
