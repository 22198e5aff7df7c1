// The spectra A and B of two short windows, one period apart, on either side of a frame's centre.
// Where a wave repeats, they differ only by a phase that grows with frequency.
import { PeriodWindow } from '../../src/dsp/short-time/period-window.js';
import { createSpectrum, forwardFft } from '../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';

const WINDOW_PERIODS = 2;
const SMALLEST_SIZE = 16;

export interface PairSpectra {
  size: number;
  window: PeriodWindow;
  earlier: Spectrum;
  later: Spectrum;
}

/** The samples that `PeriodPair.take` reads on either side of its centre. */
export function pairReach(period: number, shortest = 0): number {
  return Math.ceil((period + Math.max(shortest, WINDOW_PERIODS * period)) / 2) + 2;
}

export class PeriodPair {
  private readonly choices: PairSpectra[] = [];

  /** Windows are held between `shortest` samples and the largest size of transform. */
  constructor(
    largest: number,
    private readonly shortest = 0,
  ) {
    for (let size = largest; size >= Math.max(SMALLEST_SIZE, shortest); size /= 2) {
      const window = new PeriodWindow(size);
      this.choices.push({
        size,
        window,
        earlier: createSpectrum(size),
        later: createSpectrum(size),
      });
    }
  }

  /** The windows are round(period) apart, and their transforms the smallest that hold them. */
  take(signal: Float64Array, centre: number, period: number): PairSpectra {
    const { choices } = this;
    const length = Math.max(this.shortest, WINDOW_PERIODS * period);
    let choice = 0;
    while (choice + 1 < choices.length && choices[choice + 1].size >= length) choice++;
    const { window, earlier, later } = choices[choice];
    const lag = Math.round(period);
    window.resize(length);
    forwardFft(window.cut(signal, centre - (lag >> 1)), earlier);
    forwardFft(window.cut(signal, centre - (lag >> 1) + lag), later);
    return choices[choice];
  }
}
