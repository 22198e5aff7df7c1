// What the carrier's bands are to become: the modulator's, measured or read from its track, with
// harmonics blurred, the top filled in, and the formants moved.
import { HarmonicBlur } from '../../../analysis/estimators/filter-bank/harmonic-blur.js';
import { bandWidths } from '../../../src/dsp/bands.js';
import { FormantShift, formantRatio } from '../../../src/envelope/formant-shift.js';
import type { Controls } from '../controls.js';
import type { BandReader, ModulatorSource } from '../parts.js';
import { BandWeigher } from './band-weigher.js';
import type { BankPlan } from './plan.js';
import type { Levels } from './steady-levels.js';

/** A recording is trusted up to this share of its own half rate, where its last filter sets in. */
const TRUSTED = 0.9;
/** Above that, the level of this many bands below goes on, falling by 12 dB an octave. */
const TOP_BANDS = 4;

export class ModulatorBands {
  /** The frames of a modulator that is a sound. */
  readonly weigher: BandWeigher;
  private readonly stored: BandReader | undefined;
  private readonly blur: HarmonicBlur | undefined;
  private readonly shift: FormantShift;
  private readonly widths: Float64Array;
  private readonly trustedCount: number;

  constructor(
    private readonly plan: BankPlan,
    source: ModulatorSource,
    ahead: number,
    blurs: boolean,
  ) {
    const { centres, sampleRate, kernels } = plan;
    const { cosines, weights, correlations } = plan.blur;
    const correlate = (): void => kernels.weightedSums(cosines, weights, 1, correlations);
    const correlator = { weights, correlations, correlate };
    const top = source.sampleRate < sampleRate ? (TRUSTED * source.sampleRate) / 2 : Infinity;
    this.weigher = new BandWeigher(plan, plan.modulator, ahead);
    this.stored = source.stored?.bands(centres);
    this.blur = blurs
      ? new HarmonicBlur(centres, plan.frameSize / sampleRate, correlator)
      : undefined;
    this.shift = FormantShift.within(centres, sampleRate);
    this.widths = bandWidths(centres, sampleRate);
    this.trustedCount = Math.max(1, centres.filter((hz) => hz < top).length);
  }

  /** Moves on to the frame at the controls' time. */
  next(levels: Levels, { time, formant, warp }: Controls): void {
    const { bands } = levels;
    const { kernels, spare } = this.plan;
    if (this.stored) this.weigher.framers[0].advance();
    levels.power = this.stored ? this.stored(time, bands) : this.weigher.measure(bands);
    if (levels.power === 0) return;
    this.blur?.apply(bands);
    if (this.trustedCount < bands.length) this.extend(levels);
    if (formant === 0 && warp === 0) return;
    this.shift.set(formantRatio(formant), warp);
    kernels.logarithms(bands, spare);
    this.shift.move(spare, bands);
    kernels.raise(bands, 1, bands);
  }

  /** A modulator from a lower rate would otherwise cut the carrier's treble off. */
  private extend(levels: Levels): void {
    const { widths, trustedCount } = this;
    const { centres } = this.plan;
    const { bands } = levels;
    const last = trustedCount - 1;
    const first = Math.max(0, trustedCount - TOP_BANDS);
    let top = 0;
    for (let i = first; i <= last; i++) top += bands[i] / (trustedCount - first);
    let growth = 1;
    for (let i = trustedCount; i < bands.length; i++) {
      const level = top * (centres[last] / centres[i]) ** 4;
      growth += widths[i] * (level - bands[i]);
      bands[i] = level;
    }
    if (growth <= 1) return;
    for (let i = 0; i < bands.length; i++) bands[i] /= growth;
    levels.power *= growth;
  }
}
