// One frame of a morph. The first sound already has its envelope A, so the filter is M / A, with M
// the envelope between A and B. That is exactly 1 at an amount of 0, and no residual is ever formed.
// Shape and level are separate: A and M are compared at equal power, and the filter is then scaled
// by a trial, since harmonics may miss the peaks that an envelope promises. The trial takes every
// channel and every sample that this filter will touch, whatever the analysis has or has not seen.
import type { FrameAnalyzer } from '../../analysis/frames/frame-analyzer.js';
import { type Contour, valueAt } from '../../src/control/contour.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { Fifo } from '../../src/dsp/streaming/fifo.js';
import { Grid } from '../../src/envelope/edit/grid.js';
import { Morpher } from '../../src/envelope/edit/morph/morpher.js';
import {
  copyEnvelope,
  createEnvelope,
  DB_PER_NEPER,
  type Envelope,
  type Layout,
  SILENCE,
} from '../../src/envelope/envelope.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { RatioStages } from '../../src/kernels/spectra/morph-ratio.js';
import { type Guide, leastLag } from '../follower.js';
import { CHUNK } from '../stage.js';
import type { MorphSettings } from './options.js';

/** The cepstrum of levels this far apart reaches 10 ms, well past the `DETAIL` that is kept. */
const WIDEST_BIN_HZ = 50;
/** The filter's cepstrum reaches this far, in seconds, which resolves the narrowest formant. */
const DETAIL = 0.006;
/** The second sound has paused when it is this far below its recent peak, in power: 45 dB. */
const PAUSE = 10 ** -4.5;
const PEAK_FALL_DB_PER_SECOND = 3;
/** A trial is as long as a frame, within these seconds: two periods of a low voice, and a drum's attack. */
const SHORTEST_TRIAL = 0.02;
const LONGEST_TRIAL = 0.033;
/** In seconds. A filter that changed faster than this would click, so shorter hops are smoothed. */
const QUICKEST_CHANGE = 0.004;
const LEAST_ENERGY = 1e-250;
/** Brightening a dull thump could gather all its energy into one click. */
const MOST_PEAK_GROWTH = 3;

export class MorphRatio implements Guide {
  readonly layout: Layout;
  readonly envelope: Envelope;
  /** How far the filter must lag the sound. */
  readonly lag: number;
  private readonly morpher: Morpher;
  private readonly stages: RatioStages;
  /** Each channel of the first sound, with the samples that wait for a trial. */
  private readonly channels: { framer: Framer; waiting: Fifo }[];
  private readonly taperEnergy: number;
  private readonly levels: Float64Array;
  /** The filter's cepstrum before its trial: as this frame would have it, and as it has got to. */
  private readonly wanted: Float64Array;
  private readonly reached: Float64Array;
  private readonly pace: number;
  /** The second sound's last envelope that was not a pause. */
  private readonly held: Envelope;
  private readonly fall: number;
  private peak = 0;

  constructor(
    private readonly first: FrameAnalyzer,
    private readonly second: FrameAnalyzer,
    channelCount: number,
    private readonly settings: MorphSettings,
    public amount: number | Contour,
  ) {
    const { sampleRate } = first.layout;
    const { frameSize, hop } = first.record;
    const size = fftSizeFor(sampleRate / WIDEST_BIN_HZ);
    this.layout = { kind: 'cepstrum', sampleRate, lambda: 0, size: Math.ceil(DETAIL * sampleRate) };
    this.envelope = createEnvelope(this.layout);
    const grid = Grid.atBins(size, this.layout);
    this.morpher = new Morpher([first.layout, second.layout], grid, settings.interpolation);
    this.levels = grid.createLevels();
    const seconds = Math.min(LONGEST_TRIAL, Math.max(SHORTEST_TRIAL, frameSize / sampleRate));
    const span = 4 * Math.ceil(Math.max(2 * hop, Math.round(seconds * sampleRate)) / 4);
    const taper = createWindow('hann', span);
    this.taperEnergy = energyOf(taper);
    this.lag = Math.max(leastLag(first), hop + span / 2);
    this.stages = new RatioStages(size, Math.max(2 * size, fftSizeFor(span)), taper, channelCount);
    this.channels = this.stages.frames.map((frame) => ({
      framer: new Framer(frame, hop),
      waiting: new Fifo(0, this.lag + CHUNK),
    }));
    this.wanted = new Float64Array(this.layout.size);
    this.reached = new Float64Array(this.layout.size);
    this.pace = Math.min(1, hop / sampleRate / QUICKEST_CHANGE);
    this.held = createEnvelope(second.layout);
    this.fall = 10 ** ((-PEAK_FALL_DB_PER_SECOND * hop) / sampleRate / 10);
  }

  /** Takes the first sound as it comes, before its delay. */
  hear(block: readonly Float64Array[], count: number): void {
    for (let c = 0; c < block.length; c++) this.channels[c].waiting.push(block[c], 0, count);
  }

  update(time: number): void {
    const { second, channels } = this;
    this.peak = Math.max(this.peak * this.fall, second.slice.power);
    if (second.slice.power > PAUSE * this.peak) copyEnvelope(second.envelope, this.held);
    for (let c = 0; c < channels.length; c++) {
      const { framer, waiting } = channels[c];
      waiting.drop(framer.push(waiting.samples, waiting.start, waiting.length));
    }
    this.design(valueAt(this.amount, time));
    for (let c = 0; c < channels.length; c++) channels[c].framer.advance();
  }

  reset(): void {
    this.peak = 0;
    this.reached.fill(0);
    for (const { framer, waiting } of this.channels) {
      framer.reset();
      waiting.reset();
    }
  }

  private design(amount: number): void {
    const { first, morpher, levels, wanted, reached, pace } = this;
    let room = this.settings.maxBoostDb / DB_PER_NEPER;
    if (amount > 0 && first.slice.power > 0 && this.peak > 0) {
      morpher.between(first.envelope, this.held, amount, levels);
      room = this.stages.shape(morpher.ends[0], levels, room, wanted);
    } else wanted.fill(0);
    let shaped = false;
    for (let n = 0; n < reached.length; n++) {
      reached[n] = (1 - pace) * reached[n] + pace * wanted[n];
      if (Math.abs(reached[n]) < SILENCE) reached[n] = 0;
      else shaped = true;
    }
    const { values } = this.envelope;
    values.set(reached);
    const follows = this.settings.followLoudness && amount > 0;
    if (shaped || follows) values[0] += Math.min(room, this.trial(follows ? amount : 0));
  }

  /** The change of level with which the filter keeps the loudness, or takes it `towards` the second's. */
  private trial(towards: number): number {
    const { stages, channels } = this;
    const { measures } = stages;
    stages.respond(this.reached);
    let before = 0;
    let after = 0;
    let peakBefore = 0;
    let peakAfter = 0;
    for (let c = 0; c < channels.length; c++) {
      stages.try(c);
      before += measures[0];
      peakBefore = Math.max(peakBefore, measures[1]);
      after += measures[2];
      peakAfter = Math.max(peakAfter, measures[3]);
    }
    if (before < LEAST_ENERGY || after === 0) return 0;
    const keeps = Math.min(Math.sqrt(before / after), (MOST_PEAK_GROWTH * peakBefore) / peakAfter);
    // The analysis may have missed what is loud. Unrelated channels would mix to this power.
    const seen = before / this.taperEnergy / channels.length ** 2;
    const louder = Math.sqrt(this.second.slice.power / Math.max(this.first.slice.power, seen));
    return Math.log(keeps * (towards ? 1 - towards + towards * louder + SILENCE : 1));
  }
}
