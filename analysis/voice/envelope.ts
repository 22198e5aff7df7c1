// The envelope of a frame whose period T is known, with no trace of the pitch F left in it and in one
// transform, after Morise's CheapTrick (2015).
//
// A Hann window of 3T sees the same power wherever the pulses fall. Its spectrum is averaged over
// 2F/3, so that no valley is deep. The logarithm L is averaged over F, which removes the ripple of
// the partials, and then sharpened to restore their contrast:
//   (1 + 2q)·L(f) − q·L(f − F) − q·L(f + F).
// The transform is only a few periods long, so that both steps are filters of a few bins.
//
// A high voice's formants can fall between its partials, where no smoothing finds them. There the
// shape comes from the resonance models of the `auto` method, which cost more.

import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import {
  arraysFor,
  type PeriodArrays,
  smoothLevels,
  squareBins,
  windowEnergy,
  windowSpectrum,
} from '../../src/kernels/voice/periods.js';
import { HarmonicEnvelope } from '../estimators/auto/harmonic-envelope.js';

export const WINDOW_PERIODS = 3;
/** Unvoiced frames are resolved as finely as a voice at this pitch. */
export const UNVOICED_HZ = 150;
/** With fewer bins to a partial, the filters would leave ripple. */
const TRANSFORM_PERIODS = 4;
/** The least that holds a grain and its ringing. The ripple that it leaves costs no clarity. */
const COARSE_PERIODS = 3.4;
const SMOOTHING_PITCHES = 2 / 3;
/** q, above. */
const CONTRAST = 0.1;
/** A voice is high from when it passes the first until it falls below the second. */
const HIGH_HZ = 220;
const NO_LONGER_HIGH_HZ = 190;
/** The resonance models look at this much. */
const HIGH_WINDOW_SECONDS = 0.02;
/** A fit costs as much as all the rest of a few frames. Held for longer, it loses clarity in speech. */
const HELD_FRAMES = 1;
/** Bins are never wider than those of a voice that is only just high: 47 Hz at most. */
const SHORTEST_SECONDS = TRANSFORM_PERIODS / NO_LONGER_HIGH_HZ;
/** What lies under this share of the pitch is background. The window leaves 1% of a partial there. */
const LOWEST_PITCHES = 0.55;
/** Relative to the frame's power: above the rounding of a 32-bit transform. */
const FLOOR = 1e-12;
/** An energy far below any sound's, and far above those that 32 bits cannot hold. */
const SILENCE = 1e-32;

/** The longest transform that is needed, if no period is longer than this. */
export function envelopeSize(sampleRate: number, longestPeriod: number): number {
  return fftSizeFor(Math.max(2 * SHORTEST_SECONDS * sampleRate, TRANSFORM_PERIODS * longestPeriod));
}

/** Takes away the straight lines through the levels at the partials, which are `spacing` bins apart. */
function keepBetweenPartials(levels: Float64Array, spacing: number): void {
  const last = levels.length - 1;
  let from = levels[Math.round(spacing)];
  for (let k = 0, partial = 1; k <= last; partial++) {
    const end = Math.min(last + 1, Math.round(partial * spacing));
    const to = levels[Math.min(last, end)];
    const slope = (to - from) / (end - k);
    for (; k < end; k++, from += slope) levels[k] -= from;
    from = to;
  }
}

export class PitchAdaptiveEnvelope<Arrays extends PeriodArrays = PeriodArrays> {
  /**
   * Its `levels` are ln |H| and its `powers` the smoothed spectrum, both for a frame of power 1. They
   * mean nothing when `power` is 0, and last only until the workspace's next envelope.
   */
  arrays: Arrays;
  /** That of the window, in samples. */
  period = 0.5;
  /** Σ(w·x)² / Σw². */
  power = 0;
  /** The share of it that is the voice's, and not background under the first partial. */
  share = 1;
  /** The shortest transform of a `fine` estimate. */
  readonly fineSize: number;
  /** For the shortest transform, and for that of a `fine` estimate. */
  private readonly models: { model: HarmonicEnvelope; levels: Float64Array }[];
  /** How many more estimates may use what the first model last added. */
  private fresh = 0;
  private readonly frame: Float64Array;
  private readonly pitch = { frequencyHz: 0, periodicity: 0, voicing: 1 };
  private high = false;
  /** The pitch, in bins. */
  private spacing = 0.5;

  constructor(
    private readonly sets: Arrays[],
    private readonly sampleRate: number,
  ) {
    this.arrays = sets[0];
    this.fineSize = arraysFor(sets, 2 * SHORTEST_SECONDS * sampleRate).size;
    this.frame = new Float64Array(2 * Math.floor((HIGH_WINDOW_SECONDS * sampleRate) / 2));
    this.models = [1, 2].map((times) => {
      const { bins } = arraysFor(sets, times * SHORTEST_SECONDS * sampleRate);
      const model = new HarmonicEnvelope(sampleRate, this.frame.length, bins);
      return { model, levels: new Float64Array(bins) };
    });
  }

  /**
   * Of the workspace's `signal`, about index `centre`. `pitch` is in cycles a sample, and 0 where
   * there is none. An estimate that is not `fine` is only for putting back where it was: it leaves
   * a narrow formant less room to ring, and fits a high voice's resonances less often.
   */
  estimate(signal: Float64Array, centre: number, pitch: number, fine: boolean): void {
    const { sampleRate } = this;
    const period = pitch > 0 ? 1 / pitch : sampleRate / UNVOICED_HZ;
    const shortest = (fine ? 2 : 1) * SHORTEST_SECONDS * sampleRate;
    const periods = fine ? TRANSFORM_PERIODS : COARSE_PERIODS;
    const arrays = arraysFor(this.sets, Math.ceil(Math.max(shortest, periods * period)));
    const length = WINDOW_PERIODS * period;
    windowSpectrum(arrays, signal, centre, length, arrays.spectrum);
    const energy = arrays.work[0];
    this.arrays = arrays;
    this.period = period;
    this.power = energy < SILENCE ? 0 : energy / windowEnergy(length);
    this.high = pitch * sampleRate > (this.high ? NO_LONGER_HIGH_HZ : HIGH_HZ);
    if (!this.high || this.power === 0 || fine) this.fresh = 0;
    if (this.power === 0) return;
    squareBins(arrays, arrays.spectrum, 1 / Math.sqrt(energy));
    this.spacing = arrays.size / period;
    this.share = 1;
    if (pitch > 0) this.holdBelow();
    this.smooth();
    if (!this.high) return;
    this.pitch.frequencyHz = pitch * sampleRate;
    if (fine) arrays.levels.set(this.fit(1, signal, centre));
    else this.addResonances(signal, centre);
  }

  reset(): void {
    this.high = false;
    this.fresh = 0;
  }

  /**
   * Nothing is known below the first partial. Its lower half is mirrored onto 0 Hz, as if there were
   * a partial there too, which serves a pitch that is lowered. It also sets `share`.
   */
  private holdBelow(): void {
    const { spacing } = this;
    const { raw, size } = this.arrays;
    const edge = LOWEST_PITCHES * spacing + 0.5;
    let below = -raw[size] / 2;
    for (let k = 0; k < edge; k++) below += raw[size + k] * Math.min(1, edge - k);
    const first = Math.round(spacing);
    for (let k = 0; k < first - k; k++) raw[size + k] = raw[size + first - k];
    this.share = Math.max(0, 1 - below / (size / 2));
  }

  /** Each tap is the share of its bin that a box about tap 0 covers, over the box's width. */
  private smooth(): void {
    const { arrays, spacing } = this;
    const { powerTaps, levelTaps } = arrays;
    const width = SMOOTHING_PITCHES * spacing;
    const reach = Math.ceil(1.5 * spacing - 0.5);
    for (let i = 0; i <= reach; i++) {
      const narrow = Math.max(0, Math.min(1, width, width / 2 + 0.5 - i));
      const inner = Math.max(0, Math.min(1, spacing, spacing / 2 + 0.5 - i));
      const outer = Math.min(1, 1.5 * spacing + 0.5 - i);
      powerTaps[i] = narrow / width;
      levelTaps[i] = ((1 + 3 * CONTRAST) * inner - CONTRAST * outer) / spacing;
    }
    smoothLevels(arrays, Math.ceil(width / 2 - 0.5), FLOOR, reach);
  }

  private fit(which: number, signal: Float64Array, centre: number): Float64Array {
    const { frame } = this;
    const { model, levels } = this.models[which];
    const first = centre - frame.length / 2;
    let sum = 0;
    for (let n = 0; n < frame.length; n++) sum += signal[first + n];
    const mean = sum / frame.length;
    for (let n = 0; n < frame.length; n++) frame[n] = signal[first + n] - mean;
    model.estimate(frame, this.pitch, levels);
    return levels;
  }

  /** What the models add between the partials moves slowly, so it is held for a while. */
  private addResonances(signal: Float64Array, centre: number): void {
    const { levels } = this.arrays;
    const added = this.models[0].levels;
    if (this.fresh-- === 0) {
      this.fit(0, signal, centre);
      for (let k = 0; k < added.length; k++) added[k] -= levels[k];
      keepBetweenPartials(added, this.spacing);
      this.fresh = HELD_FRAMES;
    }
    for (let k = 0; k < added.length; k++) levels[k] += added[k];
  }
}
