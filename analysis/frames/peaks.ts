// The peaks of a frame's spectrum that stand for partials. A local maximum is placed by a parabola
// in dB, and kept unless a higher peak is within 0.6 of the partials' spacing: that drops side lobes
// and the noise between harmonics, and asks for no exact harmonic series.
import { warp } from '../../src/dsp/warp.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { logarithm } from '../../src/kernels/vector.js';
import type { EstimatorSetup, Method, Slice } from '../estimator.js';
import { FramePitch, pitchedHop } from '../pitch/frame-pitch.js';

/** An empty bin counts as this far below the mean: 120 dB. */
const FLOOR = 1e-12;
const REACH = 0.6;
const UNVOICED_SPACING_HZ = 120;

const OPEN = 0;
const KEPT = 1;
const DROPPED = 2;

/** 50 ms resolves the harmonics of an 80 Hz voice under a Hann window. */
export const peakFraming: Pick<Method, 'frameSize' | 'hop'> = {
  frameSize: (sampleRate) => 2 * Math.round(0.025 * sampleRate),
  hop: pitchedHop,
};

/** Points that an envelope should pass through: at least one, at rising frequencies. */
export class Peaks {
  count = 0;
  /** In radians, along the envelope's own axis. */
  readonly omegas: Float64Array;
  /** ln amplitude. */
  readonly levels: Float64Array;

  constructor(capacity: number) {
    this.omegas = new Float64Array(capacity);
    this.levels = new Float64Array(capacity);
  }

  /** Straight lines between the peaks, held beyond the ends, at even steps from 0 to π. */
  connect(out: Float64Array): void {
    const { omegas, levels, count } = this;
    for (let n = 0, above = 0; n < out.length; n++) {
      const omega = (Math.PI * n) / (out.length - 1);
      while (above < count && omegas[above] <= omega) above++;
      if (above === 0 || above === count) out[n] = levels[Math.min(above, count - 1)];
      else {
        const t = (omegas[above] - omega) / (omegas[above] - omegas[above - 1]);
        out[n] = levels[above] + t * (levels[above - 1] - levels[above]);
      }
    }
  }
}

export class PeakPicker {
  readonly peaks: Peaks;
  /** How far apart the last frame's partials are taken to be, in plain radians. */
  spacing = 0;
  private readonly maxima: Peaks;
  private readonly status: Uint8Array;
  private readonly spectrum: Float64Array;
  private readonly pitch: FramePitch;

  constructor(private readonly setup: EstimatorSetup) {
    const size = fftSizeFor(1.5 * setup.frameSize);
    this.spectrum = new Float64Array(size / 2 + 1);
    this.maxima = new Peaks(size / 4 + 1);
    this.status = new Uint8Array(size / 4 + 1);
    this.peaks = new Peaks(size / 4 + 1);
    this.pitch = new FramePitch(setup.sampleRate, setup.frameSize);
  }

  /** The levels are relative to the frame's. */
  find({ samples, windowed, power }: Slice): Peaks {
    const { spectrum, pitch, maxima, peaks } = this;
    pitch.find(samples);
    const spacingHz =
      UNVOICED_SPACING_HZ + pitch.voicing * (pitch.frequencyHz - UNVOICED_SPACING_HZ);
    this.spacing = (2 * Math.PI * spacingHz) / this.setup.sampleRate;
    powerSpectrum(windowed, spectrum);
    const mean = power * windowed.length;
    logarithm(spectrum, spectrum, FLOOR * mean, 0.5);
    this.findMaxima();
    this.select();
    peaks.count = 0;
    for (let i = 0; i < maxima.count; i++) {
      if (this.status[i] === DROPPED) continue;
      peaks.omegas[peaks.count] = warp(maxima.omegas[i], this.setup.lambda);
      peaks.levels[peaks.count++] = maxima.levels[i] - 0.5 * Math.log(mean);
    }
    return peaks;
  }

  private findMaxima(): void {
    const { spectrum, maxima } = this;
    const last = spectrum.length - 1;
    maxima.count = 0;
    for (let k = 0; k <= last; k++) {
      const before = spectrum[k > 0 ? k - 1 : 1];
      const after = spectrum[k < last ? k + 1 : last - 1];
      // Bin 0 may tie, so that even a flat spectrum has a maximum.
      if (spectrum[k] < after || (k > 0 && spectrum[k] <= before)) continue;
      const bend = spectrum[k] - before + (spectrum[k] - after);
      const shift = bend > 0 ? (after - before) / (2 * bend) : 0;
      maxima.omegas[maxima.count] = (Math.PI * (k + shift)) / last;
      // Beside an exact zero the parabola would tower over the peak.
      maxima.levels[maxima.count++] = spectrum[k] + Math.min(0.2, ((after - before) * shift) / 4);
    }
  }

  /** Keeps the highest maxima first. One that has been dropped hides no other. */
  private select(): void {
    const { status } = this;
    const { count } = this.maxima;
    status.fill(OPEN, 0, count);
    for (let open = true; open; ) {
      open = false;
      for (let i = 0; i < count; i++) {
        if (status[i] !== OPEN) continue;
        status[i] = this.judge(i);
        open ||= status[i] === OPEN;
      }
    }
  }

  private judge(i: number): number {
    const { omegas, levels, count } = this.maxima;
    // Before the first partial and after the last, there is a neighbour on one side only.
    const atEdge = Math.min(omegas[i], Math.PI - omegas[i]) < this.spacing / 2;
    const reach = (atEdge ? 1.1 : REACH) * this.spacing;
    let verdict = KEPT;
    let j = i;
    while (j > 0 && omegas[i] - omegas[j - 1] < reach) j--;
    for (; j < count && omegas[j] - omegas[i] < reach; j++) {
      if (!(levels[j] > levels[i] || (levels[j] === levels[i] && j < i))) continue;
      if (this.status[j] === KEPT) return DROPPED;
      if (this.status[j] === OPEN) verdict = OPEN;
    }
    return verdict;
  }
}
