// A still as the filter that the filter views draw, and that filter's response along an axis.

import { Predictor } from '../src/envelope/kinds/predictor.js';
import { evenFrequencies } from '../src/envelope/sampler.js';
import { isAllPole, valuesOf } from '../src/envelope/track.js';
import type { Warn } from '../src/errors.js';
import { trackToFilter } from '../src/filter/envelope.js';
import { type Filter, isFilter } from '../src/filter/filter.js';
import { type FilterResponse, frequencyResponse } from '../src/filter/response.js';
import { createSpectrum, fftSizeFor, forwardFft } from '../src/kernels/spectra/fft.js';
import { MAX_FFT_SIZE } from '../src/limits.js';
import { type Scale, valuesAlong } from './drawing/scale.js';
import type { Still } from './sources.js';

/** Enough for a resonance or a comb's tooth a few hertz wide. */
const POINTS = 16_384;
/** Past this many taps, FFTs are quicker than Horner's rule at each point. */
const LONG = 512;

/** An envelope's minimum-phase filter. A plain all-pole one is drawn even if it is unstable. */
export function filterOf({ value }: Still, onWarning: Warn, to?: 'sos'): Filter {
  if (isFilter(value)) return value;
  if (!isAllPole(value.kind) || value.lambda) return trackToFilter(value, { to, onWarning });
  const [frame] = value.frames;
  const values = Float64Array.from(valuesOf(frame));
  const a = new Predictor({ kind: value.kind, size: values.length }).coefficients(values);
  return { form: 'direct', b: ['gain' in frame ? frame.gain : 1], a: [1, ...a.map((c) => 0 - c)] };
}

/** The group delay is Re(DFT(n·h) / DFT(h)). Wrapping h round the transform changes no bin. */
function longResponse(h: number[], sampleRate: number): FilterResponse {
  const size = Math.min(MAX_FFT_SIZE, fftSizeFor(Math.max(4 * POINTS, 8 * h.length)));
  const [plain, ramped] = [0, 1].map((power) => {
    const [wrapped, spectrum] = [new Float64Array(size), createSpectrum(size)];
    for (let n = 0; n < h.length; n++) wrapped[n % size] += (power ? n : 1) * h[n];
    forwardFft(wrapped, spectrum);
    return spectrum;
  });
  const { re, im } = plain;
  const amplitudes = re.map((_, k) => Math.hypot(re[k], im[k]));
  const phases = re.map((_, k) => Math.atan2(im[k], re[k]));
  for (let k = 1; k < phases.length; k++) {
    phases[k] -= 2 * Math.PI * Math.round((phases[k] - phases[k - 1]) / (2 * Math.PI));
  }
  const groupDelays = amplitudes.map(
    (a, k) => (ramped.re[k] * re[k] + ramped.im[k] * im[k]) / a ** 2,
  );
  return { frequencies: evenFrequencies(re.length, sampleRate), amplitudes, phases, groupDelays };
}

/** The response at the frequencies that a scale shows, up to half the sample rate. */
export function responseAlong(filter: Filter, sampleRate: number, scale: Scale): FilterResponse {
  let whole: FilterResponse;
  if (filter.form === 'fir' && filter.b.length > LONG) whole = longResponse(filter.b, sampleRate);
  else {
    // The way up from 0 Hz keeps the phase on the same turn, whichever range is shown.
    const below = Array.from({ length: 1024 }, (_, k) => (k * scale.min) / 1024);
    const frequencies = [...below, ...valuesAlong(scale, POINTS)];
    whole = frequencyResponse(filter, { sampleRate, frequencies });
  }
  const top = Math.min(scale.max, sampleRate / 2) * (1 + 1e-12);
  const shown = (_: number, k: number): boolean =>
    whole.frequencies[k] >= scale.min && whole.frequencies[k] <= top;
  return {
    frequencies: whole.frequencies.filter(shown),
    amplitudes: whole.amplitudes.filter(shown),
    phases: whole.phases.filter(shown),
    groupDelays: whole.groupDelays.filter(shown),
  };
}

export const decibels = (amplitude: number): number => 20 * Math.log10(Math.max(1e-30, amplitude));
