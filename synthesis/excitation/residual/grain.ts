// One grain: two periods about a mark, brought to the envelope and to the frame's loudness.
//
// Its short window blunts the formants, and leaves holes between the old partials, where the new ones
// may fall. So its spectrum G keeps its phase and is scaled by √((1 + ε) / (|G / H|² + ε)). Under the
// first new partial it fades out, since the differences from grain to grain would only rumble there.
//
// A sound with few partials has no envelope where its raised ones fall. The power that a gain cannot
// restore is then given to the new partial that is nearest to the envelope's peak.
import type { History } from '../../../src/dsp/streaming/history.js';
import {
  addSpectrum,
  applyFilter,
  type GrainArrays,
  restoreGrain,
} from '../../../src/kernels/voice/grains.js';
import {
  squareBins,
  windowEnergy,
  windowReach,
  windowSpectrum,
} from '../../../src/kernels/voice/periods.js';
import { MOST_MAKE_UP, meanAtPartials, partialAtPeak } from '../excitation.js';

/** ε, above. A hole in a grain's spectrum is raised by 10 dB at most. */
const SOFTNESS = 0.1;
/** Where the mark lies in the transform: past half of the window, with the most room to ring after. */
const MARK_SHARE = 0.3;

/** A frame's envelope. Its arrays' `levels` are ln |H| for a power of 1. */
export interface OwnEnvelope {
  readonly arrays: GrainArrays;
  readonly power: number;
  /** The share of the power that is the voice's, and not background. */
  readonly share: number;
}

export class Grain {
  /** The next grain: its mark in input samples, its output sample, its pitch and its gain. */
  mark = 0.5;
  time = 0.5;
  pitch = 0.5;
  gain = 0.5;

  constructor(private readonly longestPeriod: number) {}

  /** With `reshaped`, the arrays hold the `wanted` envelope, and the filter that leads to it. */
  lay(
    history: History,
    spoken: number,
    { arrays, power, share }: OwnEnvelope,
    reshaped: boolean,
    ring: Float64Array,
  ): void {
    const { pitch } = this;
    const { size } = arrays;
    // The shorter of the two periods leaves less of the old pitch in a grain.
    const length = 2 / Math.max(pitch, spoken);
    const before = Math.min(this.longestPeriod, MARK_SHARE * size);
    const to = Math.max(0, Math.floor(before - length / 2));
    const whole = Math.round(this.mark);
    const index = history.indexOf(whole);
    const centre = to + windowReach(length) + (this.mark - whole);
    windowSpectrum(arrays, history.samples, index, length, arrays.spectrum, to);
    restoreGrain(arrays, 1 / Math.sqrt(windowEnergy(length) * power), SOFTNESS, size * pitch);
    if (reshaped) applyFilter(arrays);
    let drawn = this.powerOf(arrays);
    const least = share / (MOST_MAKE_UP ** 2 * windowEnergy(length));
    if (drawn < least && pitch > spoken) {
      this.raise(arrays, reshaped ? arrays.wanted : arrays.levels, spoken, centre, least - drawn);
      drawn = this.powerOf(arrays);
    }
    if (share === 0) return;
    const gain = this.gain * Math.sqrt((share * power) / Math.max(least, drawn));
    addSpectrum(arrays, 4 * Math.ceil(before / 16), ring, this.time - centre, gain);
  }

  /** Of a row of such grains. */
  private powerOf(arrays: GrainArrays): number {
    squareBins(arrays, arrays.spectrum, 1);
    return this.pitch * meanAtPartials(arrays.raw, arrays.bins, this.pitch, arrays.size);
  }

  /**
   * Adds a peak over one partial, in phase with the strongest of the old ones, so that the channels
   * keep their relation. Phases are taken about the mark, which is `centre` samples into the transform.
   */
  private raise(
    { size, bins, spectrum, levels }: GrainArrays,
    wanted: Float32Array,
    spoken: number,
    centre: number,
    missing: number,
  ): void {
    const { re, im } = spectrum;
    const step = (2 * Math.PI * centre) / size;
    const target = partialAtPeak(wanted, this.pitch);
    const old = Math.round(partialAtPeak(levels, spoken));
    const oldPhase = Math.atan2(im[old], re[old]) + old * step;
    const k = Math.round(target);
    const has = Math.sqrt(re[k] ** 2 + im[k] ** 2);
    const phase = Math.atan2(im[k], re[k]) + k * step;
    const lacks = Math.sqrt(missing / 2) / this.pitch;
    // As less is lacking, the partial's own phase takes over, and the peak shrinks to nothing.
    const ownRe = has * Math.cos(phase);
    const ownIm = has * Math.sin(phase);
    const angle = Math.atan2(
      ownIm + lacks * Math.sin(oldPhase),
      ownRe + lacks * Math.cos(oldPhase),
    );
    const height = Math.sqrt(has * has + lacks * lacks);
    const addedRe = height * Math.cos(angle) - ownRe;
    const addedIm = height * Math.sin(angle) - ownIm;
    const width = size * this.pitch;
    for (let i = Math.ceil(target - width); i < Math.min(bins, target + width); i++) {
      const weight = Math.cos((Math.PI * (i - target)) / (2 * width)) ** 2;
      re[i] += weight * (addedRe * Math.cos(i * step) + addedIm * Math.sin(i * step));
      im[i] += weight * (addedIm * Math.cos(i * step) - addedRe * Math.sin(i * step));
    }
  }
}
