// A tracker's window spans several periods of its lowest pitch, so it rounds off quick changes. This
// sharpens its period T. With A and B the spectra of two short windows a whole lag L ≈ T apart, the
// phase of A·B* is ω·(T − L), and the slope is fitted over the lowest partials by least squares.
import type { PeriodArrays } from '../../src/kernels/voice/periods.js';

const PARTIALS = 5;
/** A larger correction, as a share of the period, comes from noise and not from the pitch. */
const MOST_CORRECTION = 0.04;

/** Periods are in samples. */
export function refinePeriod(
  { size, spectrum: a, other: b }: PeriodArrays,
  period: number,
): number {
  const top = Math.min(size / 2, ((PARTIALS + 0.5) * size) / period);
  let moment = 0;
  let inertia = 0;
  for (let k = Math.ceil(size / period / 2); k < top; k++) {
    const re = a.re[k] * b.re[k] + a.im[k] * b.im[k];
    const im = a.im[k] * b.re[k] - a.re[k] * b.im[k];
    const weight = Math.sqrt(re * re + im * im);
    moment += weight * k * Math.atan2(im, re);
    inertia += weight * k * k;
  }
  if (!(inertia > 0)) return period;
  const correction = Math.round(period) + (size * moment) / (2 * Math.PI * inertia) - period;
  const most = MOST_CORRECTION * period;
  return period + Math.max(-most, Math.min(most, correction));
}
