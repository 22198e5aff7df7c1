// The true envelope (Imai and Abe, 1979; Röbel and Rodet, 2005): a cepstrum that rests on the peaks
// of the log spectrum A. Each round raises the valleys to the last result and smooths again,
//
//   V ← lifter(max(A, V)),
//
// until no peak stands far above V. Starting from straight lines between the peaks saves most of
// the rounds. Unless an order is given, the lifter fades from half the pitch period, the most detail
// that the harmonics can carry.
import type { Layout } from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import {
  createSpectrum,
  fftSizeFor,
  forwardFft,
  inverseEvenFft,
} from '../../src/kernels/spectra/fft.js';
import type { Method } from '../estimator.js';
import { PeakPicker, type Peaks, peakFraming } from '../frames/peaks.js';

/** It stops when no peak stands more than this above the envelope: 1 dB, in nepers. */
const TOLERANCE = 0.115;
/** It bounds the work on noise, whose peaks never all settle. With 100 the bench's errors move by 0.01 dB. */
const MOST_ROUNDS = 24;
/** Lifting V a little past each peak that pokes through reaches the same end sooner. */
const OVERSHOOT = 2;
/** A peak is moved to the nearest point, by at most a sixteenth of the finest cosine's period. */
const POINTS_PER_TERM = 8;
/** The default order resolves harmonics this far apart. */
const FINEST_HZ = 125;

/** Puts each peak at its nearest point from 0 to π. Nothing else in A can reach the envelope. */
function placePeaks({ omegas, levels, count }: Peaks, out: Float64Array): void {
  out.fill(-Infinity);
  for (let k = 0; k < count; k++) {
    const n = Math.round((omegas[k] * (out.length - 1)) / Math.PI);
    out[n] = Math.max(out[n], levels[k]);
  }
}

/** Lifts `envelope` where `peaks` is higher, and returns the largest gap. */
function raise(envelope: Float64Array, peaks: Float64Array): number {
  let largest = 0;
  for (let n = 0; n < peaks.length; n++) {
    const gap = peaks[n] - envelope[n];
    if (gap <= 0) continue;
    envelope[n] += OVERSHOOT * gap;
    if (gap > largest) largest = gap;
  }
  return largest;
}

/** The one-sided cepstrum of `levels`, fading from `cutoff` to 5/3 of it, so that pitch can move it smoothly. */
function lifter(levels: Float64Array, cutoff: number, cepstrum: Float64Array): void {
  inverseEvenFft(levels, cepstrum);
  for (let i = 1; i < cepstrum.length; i++) {
    cepstrum[i] *= 2 * Math.max(0, Math.min(1, 2.5 - (1.5 * i) / cutoff));
  }
}

export const trueEnvelope: Method = {
  ...peakFraming,
  removesOffset: true,
  create(setup) {
    const { sampleRate, lambda, order, frameSize } = setup;
    const usual = Math.min(
      Math.round(sampleRate / 2 / FINEST_HZ),
      lambda ? 60 : 512,
      frameSize >> 1,
    );
    const layout: Layout = { kind: 'cepstrum', sampleRate, lambda, size: (order ?? usual) + 1 };
    const picker = new PeakPicker(setup);
    const smooth = createSpectrum(fftSizeFor(POINTS_PER_TERM * layout.size));
    const tops = new Float64Array(smooth.re.length);
    const level = new Level(layout);
    return {
      layout,
      work: 30 * MOST_ROUNDS * tops.length + 100 * frameSize,
      estimate(slice, envelope) {
        const peaks = picker.find(slice);
        const cutoff = order === undefined ? Math.PI / picker.spacing : Infinity;
        placePeaks(peaks, tops);
        peaks.connect(smooth.re);
        for (let round = 0; round < MOST_ROUNDS; round++) {
          lifter(smooth.re, cutoff, envelope.values);
          forwardFft(envelope.values, smooth);
          if (raise(smooth.re, tops) < TOLERANCE) break;
        }
        level.setPower(envelope, slice.power);
      },
    };
  },
};
