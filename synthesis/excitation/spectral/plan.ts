// The spectral source's sizes and arrays. All of its windows are whole numbers of hops, and are
// centred on the middle of the longest.
import { ringLength } from '../../../src/dsp/short-time/overlap-add.js';
import { ROWS_LENGTH, TAPS } from '../../../src/kernels/shifter/read-between.js';
import { BINS_PER_POINT } from '../../../src/kernels/shifter/spectra.js';
import { laySpectrum, layTransform } from '../../../src/kernels/spectra/transform32.js';
import type { Allocator } from '../../../src/kernels/workspace.js';

/** Under a Hann window this parts the partials of the lowest notes, which are 30 Hz apart. */
const LONG_SECONDS = 0.093;
/** The long window loses up to this share, where that halves the transform. */
const MOST_TRIM = 0.1;
export const LONG_HOPS = 12;
/** The short window, which is also that of synthesis. With four hops, speech measures less clear. */
export const SHORT_HOPS = 6;
/** How far an attack may draw a frame from its place: enough for a whole lock at half the length. */
export const SLACK_HOPS = 3;
/** The envelope's smoothing. Wider keeps more of a chord's balance, and less of a vowel. */
const SMOOTHING_HZ = 420;
/** The `pitch` option's limit. */
export const LOWEST_RATIO: number = 1 / 8;

export interface SpectralPlan {
  sampleRate: number;
  channelCount: number;
  /** Between frames of the stretched sound, in samples. */
  hop: number;
  /** Of the transform. */
  size: number;
  /** The input samples that must be in after a frame's even place. */
  ahead: number;
}

export function planSpectral(sampleRate: number, channelCount: number): SpectralPlan {
  const wanted = Math.max(LONG_SECONDS * sampleRate, (LONG_HOPS * TAPS) / 2);
  const size = 2 ** Math.ceil(Math.log2((1 - MOST_TRIM) * wanted));
  const hop = Math.floor(Math.min(wanted, size) / LONG_HOPS);
  return { sampleRate, channelCount, hop, size, ahead: (LONG_HOPS / 2 + SLACK_HOPS) * hop + 1 };
}

/** Room for `history` samples of each channel's input, and for all that is made from them. */
export function layArrays(allocate: Allocator, plan: SpectralPlan, history: number) {
  const { sampleRate, channelCount, hop, size } = plan;
  const { f32 } = allocate;
  const bins = size / 2 + 1;
  const points = size / 2 / BINS_PER_POINT + 1;
  const taps = 4 * Math.round((SMOOTHING_HZ * size) / sampleRate / 4);
  // The envelope's smoothing reads past both ends of the short window's powers.
  const paddedPowers = f32(bins + taps + 4);
  return {
    transform: layTransform(allocate, size),
    longWindow: f32(LONG_HOPS * hop),
    shortWindow: f32(((LONG_HOPS + SHORT_HOPS) / 2) * hop),
    synthesisWindow: f32(((LONG_HOPS + SHORT_HOPS) / 2) * hop),
    smoothingWindow: f32(Math.max(4, taps)),
    rows: f32(ROWS_LENGTH),
    longPowers: f32(bins),
    paddedPowers,
    shortPowers: paddedPowers.subarray(taps / 2, taps / 2 + bins),
    /** The short window's powers before the attack at hand. */
    quietPowers: f32(bins),
    /** Of the blended spectra. Like the others, it is summed over the channels. */
    powers: f32(bins),
    turns: laySpectrum(allocate, size),
    rotations: f32(bins),
    gains: f32(bins),
    scratch: f32(bins),
    grid: f32(points),
    channels: Array.from({ length: channelCount }, () => ({
      history: f32(history),
      long: laySpectrum(allocate, size),
      short: laySpectrum(allocate, size),
      spectrum: laySpectrum(allocate, size),
      ring: f32(ringLength((LONG_HOPS + 2) * hop)),
      /** One hop of the stretched sound, and what the taps reach on either side. */
      stretched: f32(hop + TAPS),
      result: f32(hop / LOWEST_RATIO + 2),
    })),
  };
}

export type SpectralArrays = ReturnType<typeof layArrays>;
