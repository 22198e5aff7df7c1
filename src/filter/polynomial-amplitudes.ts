// |Σ pₙ z⁻ⁿ| at any frequencies. A short polynomial is summed by Horner's rule. A long one is
// transformed once, with padding, and read between the bins by Lagrange interpolation. It is first
// turned so that the middle of its energy lies at time zero, which makes the spectrum smoothest.
import { createSpectrum, fftSizeFor, forwardFft } from '../kernels/spectra/fft.js';
import { powerSeries } from '../kernels/spectra/series.js';
import { MAX_FFT_SIZE } from '../limits.js';

const MOST_SUMMED = 257;
/** With these, a tap at the far end is out by −80 dB, and one half as far by −128 dB. */
const PADDING = 8;
const NEIGHBOURS = 8;

type Amplitudes = (frequencies: ArrayLike<number>) => Float64Array;

function summed(p: ArrayLike<number>, sampleRate: number): Amplitudes {
  const terms = Float64Array.from(p);
  return (frequencies) => {
    const omegas = Float64Array.from(frequencies, (hz) => (2 * Math.PI * hz) / sampleRate);
    const z = { re: omegas.map(Math.cos), im: omegas.map(Math.sin) };
    powerSeries(terms, z, z);
    return z.re.map((re, k) => Math.hypot(re, z.im[k]));
  };
}

function middleOf(p: ArrayLike<number>): number {
  let [energy, moment] = [0, 0];
  for (let n = 0; n < p.length; n++) {
    energy += p[n] ** 2;
    moment += n * p[n] ** 2;
  }
  return Math.round(moment / energy) || 0;
}

function interpolated(p: ArrayLike<number>, sampleRate: number): Amplitudes {
  const size = fftSizeFor(Math.max(2 * p.length, Math.min(PADDING * p.length, MAX_FFT_SIZE)));
  const [turned, spectrum, middle] = [new Float64Array(size), createSpectrum(size), middleOf(p)];
  for (let n = 0; n < p.length; n++) turned[(n - middle) & (size - 1)] = p[n];
  forwardFft(turned, spectrum);
  return (frequencies) =>
    Float64Array.from(frequencies).map((hz) => {
      const place = (hz * size) / sampleRate;
      const first = Math.floor(place) + 1 - NEIGHBOURS / 2;
      let re = 0;
      let im = 0;
      for (let i = 0; i < NEIGHBOURS; i++) {
        let weight = 1;
        for (let j = 0; j < NEIGHBOURS; j++) if (j !== i) weight *= (place - first - j) / (i - j);
        const bin = (first + i) & (size - 1);
        const mirrored = bin > size / 2;
        re += weight * spectrum.re[mirrored ? size - bin : bin];
        im += weight * (mirrored ? -spectrum.im[size - bin] : spectrum.im[bin]);
      }
      return Math.hypot(re, im);
    });
}

export function polynomialAmplitudes(p: ArrayLike<number>, sampleRate: number): Amplitudes {
  return (p.length <= MOST_SUMMED ? summed : interpolated)(p, sampleRate);
}
