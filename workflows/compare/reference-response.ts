// The reference's minimum-phase impulse response for an envelope that has no recursion at the
// sound's rate: ln |H| from its definition, then the folded cepstrum, on a grid that doubles until
// the response has died away. It shares no evaluation code with the engines, and its FFT is fft.js.

import { energyOf } from '../../src/dsp/short-time/window.js';
import { warp } from '../../src/dsp/warp.js';
import { type Envelope, type Layout, SILENCE } from '../../src/envelope/envelope.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { forwardPortable, inversePortable } from '../../src/kernels/spectra/fft-portable.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';

/** The grid is fine enough when the second half of h holds less than this share of the energy. */
const QUIET = 1e-18;

const spectrumOf = (size: number): Spectrum => ({
  re: new Float64Array(size / 2 + 1),
  im: new Float64Array(size / 2 + 1),
});

/** All of x ∗ h. */
export function convolved(x: Float64Array, h: Float64Array): Float64Array {
  const y = new Float64Array(x.length + h.length - 1);
  const [a, b] = [x, h].map((signal) => {
    const spectrum = spectrumOf(fftSizeFor(y.length));
    forwardPortable(signal, spectrum);
    return spectrum;
  });
  for (let k = 0; k < a.re.length; k++) {
    const re = a.re[k] * b.re[k] - a.im[k] * b.im[k];
    a.im[k] = a.re[k] * b.im[k] + a.im[k] * b.re[k];
    a.re[k] = re;
  }
  inversePortable(a, y);
  return y;
}

/** Σ cᵢ·cos iω, by Clenshaw's recurrence. */
function cosineSum(c: Float64Array, omega: number): number {
  const x = Math.cos(omega);
  let next = 0;
  let last = 0;
  for (let i = c.length - 1; i > 0; i--) {
    const value = c[i] + 2 * x * next - last;
    last = next;
    next = value;
  }
  return c[0] + x * next - last;
}

/** |1 − Σ aᵢ·e^(−jωi)|, by Horner's rule. */
function predictorMagnitude(a: Float64Array, omega: number): number {
  const [x, y] = [Math.cos(omega), Math.sin(omega)];
  let re = 0;
  let im = 0;
  for (let i = a.length - 1; i >= 0; i--) {
    const sum = re + a[i];
    re = sum * x - im * y;
    im = sum * y + im * x;
  }
  return Math.hypot(1 - re, im);
}

/** ln |H| at a frequency in Hz. A curve must be asked for rising frequencies. */
function levelOf(layout: Layout, { gain, values }: Envelope): (hz: number) => number {
  const { frequencies: knots, sampleRate, lambda } = layout;
  const omega = (hz: number): number => warp(Math.PI * Math.min(1, (2 * hz) / sampleRate), lambda);
  if (layout.kind === 'cepstrum') return (hz) => cosineSum(values, omega(hz));
  if (!knots) {
    const a = new Predictor(layout).coefficients(values);
    return (hz) => Math.log((gain || SILENCE) / predictorMagnitude(a, omega(hz)));
  }
  const levels = values.map((amplitude) => Math.log(amplitude || SILENCE));
  let above = 0;
  return (hz) => {
    while (above < knots.length && knots[above] <= hz) above++;
    if (above === 0 || above === knots.length) return levels[Math.max(0, above - 1)];
    const t = (hz - knots[above - 1]) / (knots[above] - knots[above - 1]);
    return (1 - t) * levels[above - 1] + t * levels[above];
  };
}

function responseOnGrid(
  level: (hz: number) => number,
  sampleRate: number,
  size: number,
): Float64Array {
  const spectrum = spectrumOf(size);
  const { re, im } = spectrum;
  const h = new Float64Array(size);
  for (let k = 0; k < re.length; k++) re[k] = level((k * sampleRate) / size);
  inversePortable(spectrum, h);
  for (let n = 1; n < size / 2; n++) h[n] *= 2;
  forwardPortable(h.fill(0, size / 2 + 1), spectrum);
  for (let k = 0; k < re.length; k++) {
    const amplitude = Math.exp(re[k]);
    re[k] = amplitude * Math.cos(im[k]);
    im[k] = amplitude * Math.sin(im[k]);
  }
  inversePortable(spectrum, h);
  return h;
}

export class ReferenceResponses {
  /** About how much of the last response's energy is wrong or left out, as a share. */
  leftover = 0;
  private readonly smallest: number;
  private readonly largest: number;
  private readonly cornered: boolean;
  private size = 0;

  /** Corners ring for ever, so a grid of `largest` points has to do. */
  constructor(
    private readonly layout: Layout,
    private readonly sampleRate: number,
    fixed: boolean,
  ) {
    const knots = layout.frequencies ?? [];
    const spacing = knots.reduce(
      (least, hz, i) => Math.min(least, hz - (knots[i - 1] ?? -Infinity)),
      100,
    );
    this.cornered = knots.length > 0 || layout.sampleRate !== sampleRate;
    const moving = this.cornered
      ? Math.min(2 ** 17, fftSizeFor((64 * sampleRate) / spacing))
      : 2 ** 17;
    this.largest = fixed ? 2 ** 20 : moving;
    // A coarse grid could step over a narrow feature of a curve.
    this.smallest = knots.length > 0 ? this.largest : fftSizeFor(Math.max(1024, 8 * layout.size));
  }

  of(envelope: Envelope): Float64Array {
    for (this.size = Math.max(this.smallest, this.size / 2); ; this.size *= 2) {
      const { size } = this;
      const h = responseOnGrid(levelOf(this.layout, envelope), this.sampleRate, size);
      const share = energyOf(h, size / 2) / energyOf(h);
      if (share > QUIET && size < this.largest) continue;
      // Folding empties the second half of an endless response, so the octave before it must tell.
      this.leftover = this.cornered ? energyOf(h, size / 4) / energyOf(h) : share;
      return h.subarray(0, size / 2);
    }
  }
}
