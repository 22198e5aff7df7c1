// A stored track as the modulator: its envelopes for either method, and a signal that stands in for
// its sound wherever only loudness matters.
import { bankCentres, bankFrameSize } from '../../analysis/estimators/filter-bank/layout.js';
import { Bands, bandWidths } from '../../src/dsp/bands.js';
import type { TrackSummary } from '../../src/envelope/check.js';
import { Cursor } from '../../src/envelope/cursor.js';
import { type Envelope, type Layout, layoutOf } from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import { Sampler } from '../../src/envelope/sampler.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { exponential } from '../../src/kernels/vector.js';
import type { Engine } from '../../synthesis/engines/engine.js';
import { runningLayout } from '../../synthesis/engines/layout.js';
import { type Shape, Shaper } from '../../synthesis/moving/shaper.js';
import type { Guide } from '../follower.js';
import { bassShare } from './model/loudness-stage.js';
import type { BandReader, StoredModulator } from './parts.js';

/** A track writes silence as −200 dB. Anything within 20 dB of that is taken for it. */
const SILENT_POWER = 1e-18;
/** Above this, a power would not fit in the filter bank's 32 bits. */
const MOST_POWER = 1e24;
/** What lies under this cannot be heard, and counts for no more than the level here. */
const LOWEST_HZ = 40;
/** The stand-in's level moves on straight lines between points this far apart. */
const STAND_IN_SECONDS = 0.002;

/** Writes each band's power. */
type Measure = (envelope: Envelope, powers: Float64Array) => void;

export class TrackModulator implements StoredModulator {
  readonly layout: Layout;
  private readonly level: Level;

  /** The track has been checked. `sampleRate` is the result's. */
  constructor(
    private readonly track: TrackSource,
    { size }: TrackSummary,
    private readonly sampleRate: number,
  ) {
    this.layout = layoutOf(track, size);
    this.level = new Level(this.layout);
  }

  bands(centres: readonly number[]): BandReader {
    const { layout, level, sampleRate } = this;
    const cursor = new Cursor(this.track.frames, layout);
    const isOwn = layout.frequencies?.every((hz, i) => Math.abs(hz - (centres[i] ?? hz)) < 0.1);
    const measure = isOwn ? this.atCentres(centres) : this.overBins(centres);
    const powers = new Float64Array(centres.length);
    const widths = bandWidths(centres, sampleRate);
    const ownCount = Math.max(1, centres.filter((hz) => hz < layout.sampleRate / 2).length);
    // A level is a mean over the track's own range, so at another rate the power is kept.
    const density = sampleRate / layout.sampleRate;
    return (time, relative) => {
      const envelope = cursor.at(time);
      measure(envelope, powers);
      let mean = 0;
      for (let i = 0; i < ownCount; i++) mean += widths[i] * powers[i];
      const power = isOwn && density >= 1 ? level.powerOf(envelope) : density * mean;
      if (power < SILENT_POWER) return 0;
      if (!(power < MOST_POWER)) {
        throw new SpecenvError('bad-track', `the track is too loud at ${time.toFixed(2)} s`);
      }
      for (let i = 0; i < powers.length; i++) relative[i] = i < ownCount ? powers[i] / mean : 0;
      return power;
    };
  }

  guide(engine: Engine, shape: (power: number, time: number) => Shape): Guide {
    const cursor = new Cursor(this.track.frames, this.layout);
    const layout = { ...runningLayout(this.layout, engine), sampleRate: this.sampleRate };
    const shaper = new Shaper(this.layout, layout);
    return {
      layout,
      envelope: shaper.envelope,
      update: (time) => {
        const envelope = cursor.at(time);
        const power = Math.max(this.level.powerOf(envelope), SILENT_POWER);
        shaper.shape(envelope, power, shape(power, time));
      },
    };
  }

  /**
   * Fills each next block with a signal of the track's power, and of its share of bass: the bass as
   * a steady value, and the rest as one that alternates in sign.
   */
  standIn(): (samples: Float64Array) => void {
    const { sampleRate } = this;
    const centres = bankCentres(sampleRate);
    const read = this.bands(centres);
    const relative = new Float32Array(centres.length);
    const weights = bandWidths(centres, sampleRate).map(
      (width, i) => width * bassShare(centres[i]),
    );
    const step = Math.round(STAND_IN_SECONDS * sampleRate);
    const levelsAt = (sample: number): [number, number] => {
      const power = read(sample / sampleRate, relative);
      const bass = Math.min(
        1,
        weights.reduce((sum, weight, i) => sum + weight * relative[i], 0),
      );
      return [Math.sqrt(power * bass), Math.sqrt(power * (1 - bass))];
    };
    let position = 0;
    let to = levelsAt(0);
    let from = to;
    return (samples) => {
      for (let n = 0; n < samples.length; n++, position++) {
        if (position % step === 0) [from, to] = [to, levelsAt(position + step)];
        const t = (position % step) / step;
        const treble = from[1] + t * (to[1] - from[1]);
        samples[n] = from[0] + t * (to[0] - from[0]) + (position % 2 ? treble : -treble);
      }
    };
  }

  /** For a curve whose points are the bands themselves. */
  private atCentres(centres: readonly number[]): Measure {
    const sampler = new Sampler(this.layout, centres);
    return (envelope, powers) => {
      sampler.logMagnitudes(envelope, powers);
      exponential(powers, powers, 2);
    };
  }

  /** A sharp resonance can lie between two centres, so each band takes the mean of finer points. */
  private overBins(centres: readonly number[]): Measure {
    const { sampleRate } = this;
    const size = fftSizeFor(2 * bankFrameSize(sampleRate));
    const sampler = Sampler.atBins(this.layout, size, { sampleRate, lambda: 0 });
    const bands = new Bands(centres, sampleRate, size);
    const bins = new Float64Array(size / 2 + 1);
    const lowest = Math.ceil((LOWEST_HZ * size) / sampleRate);
    return (envelope, powers) => {
      sampler.logMagnitudes(envelope, bins);
      for (let k = 0; k < lowest; k++) bins[k] = Math.min(bins[k], bins[lowest]);
      exponential(bins, bins, 2);
      bands.average(bins, powers);
    };
  }
}
