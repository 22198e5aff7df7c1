// A tracker's window spans several periods of its lowest pitch, so it rounds off quick changes. This
// sharpens its period T. With A and B the spectra of two short windows a whole lag L ≈ T apart, the
// phase of A·B* is ω·(T − L), and the slope is fitted over the lowest partials by least squares.

import { PeriodWindow } from '../src/dsp/period-window.js';
import { createSpectrum, forwardFft, type Spectrum } from '../src/kernels/fft.js';

const WINDOW_PERIODS = 2;
const PARTIALS = 5;
/** A larger correction, as a share of the period, comes from noise and not from the pitch. */
const MOST_CORRECTION = 0.04;

/** The samples that `refine` reads on either side of its centre. */
export function refinerReach(period: number): number {
  return Math.ceil(((1 + WINDOW_PERIODS) * period) / 2) + 2;
}

export class PeriodRefiner {
  private readonly window: PeriodWindow;
  private readonly earlier: Spectrum;
  private readonly later: Spectrum;

  constructor(private readonly size: number) {
    this.window = new PeriodWindow(size);
    this.earlier = createSpectrum(size);
    this.later = createSpectrum(size);
  }

  /** Periods are in samples. */
  refine(signal: Float64Array, centre: number, period: number): number {
    const { window, size } = this;
    const { re: aRe, im: aIm } = this.earlier;
    const { re: bRe, im: bIm } = this.later;
    const lag = Math.round(period);
    window.resize(WINDOW_PERIODS * period);
    forwardFft(window.cut(signal, centre - (lag >> 1)), this.earlier);
    forwardFft(window.cut(signal, centre - (lag >> 1) + lag), this.later);
    const top = Math.min(size / 2, ((PARTIALS + 0.5) * size) / period);
    let moment = 0;
    let inertia = 0;
    for (let k = Math.ceil(size / period / 2); k < top; k++) {
      const re = aRe[k] * bRe[k] + aIm[k] * bIm[k];
      const im = aIm[k] * bRe[k] - aRe[k] * bIm[k];
      const weight = Math.sqrt(re * re + im * im);
      moment += weight * k * Math.atan2(im, re);
      inertia += weight * k * k;
    }
    if (!(inertia > 0)) return period;
    const correction = lag + (size * moment) / (2 * Math.PI * inertia) - period;
    const most = MOST_CORRECTION * period;
    return period + Math.max(-most, Math.min(most, correction));
  }
}
