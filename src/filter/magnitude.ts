// A magnitude that can be read at any frequency, with the frequencies that show all of its detail.
// A notch a hertz wide falls between the points of any even grid, and hardly moves an rms error, so
// what stands in for a filter is judged at these instead, by its worst point.
import { findRoots } from '../dsp/numerics/roots.js';
import { checkTrack } from '../envelope/check.js';
import { createFrameReader } from '../envelope/convert/frame-reader.js';
import { fillFrequencies } from '../envelope/edit/grid.js';
import {
  createEnvelope,
  type Envelope,
  type Layout,
  layoutOf,
  SILENCE,
} from '../envelope/envelope.js';
import { evenFrequencies, Sampler } from '../envelope/sampler.js';
import type { TrackOf, TrackSource } from '../envelope/track.js';
import { fftSizeFor } from '../kernels/spectra/fft.js';
import type { Filter } from './filter.js';
import { polynomialAmplitudes } from './polynomial-amplitudes.js';
import { stagesOf } from './stages.js';

/** Roots are found up to this many taps. A longer numerator gets eight even points to a tap. */
const MOST_FACTORED_TAPS = 65;
const MOST_EVEN_POINTS = 2 ** 16;
/** Points leave a root by this ratio, which keeps straight lines in dB within 0.15 dB of it. */
const SKIRT_RATIO = 1.4;
/** In radians. Further than this from a root, the ordinary points are close enough. */
const SKIRT_REACH = 0.1;
/** Points that are closer than this share of their frequency would be one in a 32-bit file. */
const CLOSEST = 1e-6;

export interface Magnitude {
  /** ln |H| at each frequency, in Hz. */
  levelsAt(frequencies: ArrayLike<number>): Float64Array;
  /** Rising, from 0 to half the sample rate. */
  frequencies: number[];
}

/** These frequencies in order, with more wherever they are far apart. */
export function coverBand(frequencies: readonly number[], sampleRate: number): number[] {
  const all = fillFrequencies(frequencies, sampleRate / 2);
  return all.filter((hz, i) => i === all.length - 1 || all[i + 1] - hz > CLOSEST * hz);
}

function detailOf(polynomial: number[], isNumerator: boolean, sampleRate: number): number[] {
  if (isNumerator && polynomial.length > MOST_FACTORED_TAPS) {
    const count = Math.min(MOST_EVEN_POINTS, fftSizeFor(4 * polynomial.length));
    return Array.from(evenFrequencies(count + 1, sampleRate));
  }
  const omegas = findRoots(polynomial).flatMap(({ re, im }) => {
    if (im < 0) return [];
    const centre = Math.abs(Math.atan2(im, re));
    const width = Math.abs(Math.log(Math.hypot(re, im)));
    const skirt = [centre];
    const nearest = Math.max(width / 4, 4 * CLOSEST * centre, CLOSEST / 10);
    for (let away = nearest; away < SKIRT_REACH; away *= SKIRT_RATIO) {
      skirt.push(centre - away, centre + away);
    }
    return skirt;
  });
  return omegas.map((omega) => (omega * sampleRate) / (2 * Math.PI));
}

/** The levels of a polynomial in z⁻¹, such as an impulse response. */
export function levelsOfTaps(taps: ArrayLike<number>, sampleRate: number): Magnitude['levelsAt'] {
  const amplitudesAt = polynomialAmplitudes(taps, sampleRate);
  return (frequencies) => amplitudesAt(frequencies).map(levelOf);
}

function levelOf(amplitude: number): number {
  return Math.log(Math.max(SILENCE, amplitude));
}

export function magnitudeOfFilter(filter: Filter, sampleRate: number): Magnitude {
  const stages = stagesOf(filter);
  const ratios = stages.map(({ b, a }) => [b, a].map((p) => polynomialAmplitudes(p, sampleRate)));
  const detail = stages.flatMap(({ b, a }) =>
    detailOf(b, true, sampleRate).concat(detailOf(a, false, sampleRate)),
  );
  return {
    frequencies: coverBand(detail, sampleRate),
    levelsAt(frequencies) {
      const amplitudes = new Float64Array(frequencies.length).fill(1);
      for (const ratio of ratios) {
        const [above, below] = ratio.map((amplitudesAt) => amplitudesAt(frequencies));
        for (let k = 0; k < amplitudes.length; k++) amplitudes[k] *= above[k] / below[k];
      }
      return amplitudes.map(levelOf);
    },
  };
}

export function magnitudeOfEnvelope(
  layout: Layout,
  envelope: Envelope,
  sampleRate: number,
): Magnitude {
  return {
    frequencies: coverBand(layout.frequencies ?? [], sampleRate),
    levelsAt(frequencies) {
      const levels = new Float64Array(frequencies.length);
      new Sampler(layout, frequencies).logMagnitudes(envelope, levels);
      return levels;
    },
  };
}

export function firstEnvelope(track: TrackSource): { layout: Layout; envelope: Envelope } {
  const layout = layoutOf(track, checkTrack(track).size);
  const [frame] = track.frames;
  return { layout, envelope: createFrameReader(layout)(frame, createEnvelope(layout)) };
}

/** That of its first frame. */
export function magnitudeOfTrack(track: TrackSource, sampleRate: number): Magnitude {
  const { layout, envelope } = firstEnvelope(track);
  return magnitudeOfEnvelope(layout, envelope, sampleRate);
}

/** The magnitude as a fixed curve through its own frequencies and any `more`. */
export function curveThrough(
  magnitude: Magnitude,
  sampleRate: number,
  more: readonly number[] = [],
): TrackOf<'curve'> {
  const frequencies = coverBand(magnitude.frequencies.concat(more), sampleRate);
  const amplitudes = Array.from(magnitude.levelsAt(frequencies), Math.exp);
  return { kind: 'curve', sampleRate, lambda: 0, frequencies, frames: [{ time: 0, amplitudes }] };
}
