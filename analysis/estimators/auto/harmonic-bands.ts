// A frame's level in bands of one width, centred on 0, 1, 2… times that width. With the pitch as
// the width, each band holds one harmonic, even one that vibrato has smeared, and the noise about
// it. So tones and noise are measured on one scale: mean power per bin.
import { createSpectrum, fftSizeFor, powerSpectrum } from '../../../src/kernels/spectra/fft.js';
import { logarithm } from '../../../src/kernels/vector.js';

/** 140 dB below the frame's power. */
const FLOOR = 1e-14;
/** No band lies more than 15 dB under its neighbours on both sides, as far as this reach. */
const DEEPEST_GAP = 1.73;
const GAP_REACH_HZ = 300;
/** How far the spline may swing past its two nearest levels: 2 dB. */
const OVERSHOOT = 0.23;

/**
 * A Catmull-Rom spline through the first `count` levels, read at 0, `step`, 2·`step`… It is a
 * straight line from level 0 to level 1, and holds the last.
 */
export function interpolateLevels(
  levels: Float64Array,
  count: number,
  step: number,
  out: Float64Array,
): void {
  let n = 0;
  for (let i = 0; i < count - 1; i++) {
    const from = levels[i];
    const to = levels[i + 1];
    const rise = to - from;
    const start = i > 0 ? (to - levels[i - 1]) / 2 : rise;
    const end = i > 0 ? (levels[Math.min(i + 2, count - 1)] - from) / 2 : rise;
    const square = 3 * rise - 2 * start - end;
    const cube = start + end - 2 * rise;
    const highest = (rise > 0 ? to : from) + OVERSHOOT;
    for (let t = n * step - i; t < 1 && n < out.length; t = ++n * step - i) {
      const level = from + t * (start + t * (square + t * cube));
      out[n] = Math.min(level, highest);
    }
  }
  out.fill(levels[count - 1], n);
}

export class HarmonicBands {
  count = 0;
  widthHz = 0;
  /** Σ(w·x)² / Σw² under the window last used. */
  power = 0;
  /** ln amplitude, relative to the frame's. */
  readonly levels: Float64Array;
  private readonly measured: Float64Array;
  /** One for each FFT size, so that a short window costs little. */
  private readonly rooms: { windowed: Float64Array; bins: Float64Array }[] = [];

  constructor(
    private readonly sampleRate: number,
    frameSize: number,
    narrowestHz: number,
  ) {
    this.levels = new Float64Array(Math.ceil(sampleRate / 2 / narrowestHz) + 2);
    this.measured = new Float64Array(this.levels.length);
    for (let size = 16; size <= fftSizeFor(1.5 * frameSize); size *= 2) {
      const windowed = new Float64Array(Math.min(frameSize, Math.floor(size / 1.5)));
      this.rooms.push({ windowed, bins: createSpectrum(size).re });
    }
  }

  /** Measures the middle of the frame under a Hann window, whose length need not be whole. */
  measure(frame: Float64Array, widthHz: number, windowSeconds: number): void {
    const half = Math.min(windowSeconds * this.sampleRate, frame.length) / 2;
    const reach = Math.ceil(half) - 1;
    let room = 0;
    while (this.rooms[room].windowed.length <= 2 * reach) room++;
    const { windowed, bins } = this.rooms[room];
    const energy = this.applyWindow(frame, half, windowed);
    this.widthHz = widthHz;
    this.count = Math.max(2, Math.floor(this.sampleRate / 2 / widthHz + 0.5));
    powerSpectrum(windowed, bins);
    this.sumBands(bins, energy > 0 ? 1 / energy : 0);
    logarithm(this.measured, this.measured, FLOOR, 0.5);
    this.fillGaps();
  }

  private applyWindow(frame: Float64Array, half: number, windowed: Float64Array): number {
    const centre = frame.length >> 1;
    const reach = Math.ceil(half) - 1;
    const twice = 2 * Math.cos(Math.PI / half);
    let before = 1;
    let cosine = twice / 2;
    let energy = frame[centre] * frame[centre];
    let weight = 1;
    windowed[reach] = frame[centre];
    for (let n = 1; n <= reach; n++) {
      const w = 0.5 + 0.5 * cosine;
      const early = w * frame[centre - n];
      const late = w * frame[centre + n];
      windowed[reach - n] = early;
      windowed[reach + n] = late;
      energy += early * early + late * late;
      weight += 2 * w * w;
      const next = twice * cosine - before;
      before = cosine;
      cosine = next;
    }
    windowed.fill(0, 2 * reach + 1);
    this.power = energy / weight;
    return energy;
  }

  private sumBands(bins: Float64Array, scale: number): void {
    const last = bins.length - 1;
    const width = (2 * last * this.widthHz) / this.sampleRate;
    // Bin k covers k to k + 1 on this axis, and each band starts where the last one ended.
    for (let band = 0, edge = 0.5; band < this.count; band++) {
      const from = Math.min(edge, last);
      edge = (band + 0.5) * width + 0.5;
      const to = Math.min(edge, last + 0.5);
      const first = from | 0;
      const final = to | 0;
      let sum = bins[first] * ((first < final ? first + 1 : to) - from);
      for (let k = first + 1; k < final; k++) sum += bins[k];
      if (first < final) sum += bins[final] * (to - final);
      this.measured[band] = (scale * sum) / (to - from);
    }
    // Nothing sounds below the fundamental, but a lower note would find the same envelope there.
    this.measured[0] = Math.max(this.measured[0], this.measured[1]);
    this.measured.fill(1, this.count);
  }

  /** The gaps between a chord's partials, or a square wave's, belong to the source. */
  private fillGaps(): void {
    const { measured, levels, count } = this;
    const reach = Math.floor(GAP_REACH_HZ / this.widthHz);
    for (let band = 0; band < count; band++) {
      let below = measured[band];
      let above = below;
      for (let step = 1; step <= reach; step++) {
        if (step <= band && measured[band - step] > below) below = measured[band - step];
        if (band + step < count && measured[band + step] > above) above = measured[band + step];
      }
      levels[band] = Math.max(measured[band], Math.min(below, above) - DEEPEST_GAP);
    }
  }
}
