// Between envelopes and filters. An envelope becomes its minimum-phase filter: exactly if it is
// all-pole, warped or not, and otherwise as the response exp(Σ cᵢ z⁻ⁱ) or a fitted all-pole model.
// A filter becomes its magnitude: exactly if it is all-pole, and otherwise as a dense curve.
import { convertOptions, convertTrack } from '../envelope/convert/convert.js';
import { SILENCE } from '../envelope/envelope.js';
import { evaluateOptions, frameAt } from '../envelope/evaluate.js';
import { evenFrequencies } from '../envelope/sampler.js';
import {
  type AllPoleFrame,
  headerOf,
  isAllPole,
  type Track,
  type TrackSource,
  valuesOf,
} from '../envelope/track.js';
import { complexExponential } from '../kernels/spectra/complex.js';
import { createSpectrum, fftSizeFor, forwardFft, inverseFft } from '../kernels/spectra/fft.js';
import { checkSampleRate, MAX_FFT_SIZE } from '../limits.js';
import { choice, type Given, parseOptions, warningOptions } from '../options.js';
import { FORMS } from './check.js';
import { convertFilter, differenceDb } from './convert.js';
import { Factorizer } from './factorizer.js';
import type { Filter, FirFilter, SosFilter } from './filter.js';
import { audibleLength, impulseOptions } from './impulse.js';
import { curveThrough, type Magnitude, magnitudeOfFilter, magnitudeOfTrack } from './magnitude.js';
import { findMismatch } from './mismatch.js';
import { checkStable, largestPoleRadius } from './poles.js';
import { expand, type Stage, stagesOf } from './stages.js';

/** Enough for a curve with corners. */
const CEPSTRUM_ORDER = 8191;
/** A direct form that is out by more than this, beside the peak, is worse than a fit would be. */
const USABLE_DB = -40;
const SMALLEST_GRID = 2048;
const LARGEST_GRID = 2 ** 17;

export const trackToFilterOptions = {
  ...evaluateOptions,
  to: choice(FORMS, {
    about: 'the form of the filter',
    otherwise: 'sos for an all-pole track or with `order`, and fir for the others',
  }),
  order: { ...convertOptions.order, about: 'the order of an all-pole fit' },
  sampleRate: convertOptions.sampleRate,
  ...impulseOptions,
  ...warningOptions,
};

function cascadeOf({ gain, coefficients }: AllPoleFrame, lambda: number): SosFilter {
  const factorizer = new Factorizer(coefficients.length, lambda);
  const cascade = factorizer.factor(gain, Float64Array.from(coefficients));
  const sections = Array.from({ length: cascade.count }, (_, i) => {
    const [b0, b1, b2, a1, a2] = cascade.coefficients.subarray(5 * i);
    return { b0, b1, b2, a1, a2 };
  });
  return { form: 'sos', gain: cascade.gain, sections };
}

function responseOfCepstrum(cepstrum: number[]): FirFilter {
  for (let size = fftSizeFor(4 * cepstrum.length); ; size *= 2) {
    const [h, spectrum] = [new Float64Array(size), createSpectrum(size)];
    h.set(cepstrum);
    forwardFft(h, spectrum);
    complexExponential(spectrum);
    inverseFft(spectrum, h);
    const length = audibleLength(h);
    if (length <= size / 2 || size >= MAX_FFT_SIZE) {
      return { form: 'fir', b: Array.from(h.subarray(0, length)) };
    }
  }
}

/** Warping crowds the poles, and a polynomial with crowded roots does not survive rounding. */
function survivesExpansion(cascade: SosFilter): boolean {
  const direct: Filter = { form: 'direct', ...expand(stagesOf(cascade)) };
  return largestPoleRadius(direct) < 1 && differenceDb(cascade, direct) < USABLE_DB;
}

/** A track's envelope at one time, as a minimum-phase filter. */
export function trackToFilter(
  track: TrackSource,
  options?: Given<typeof trackToFilterOptions>,
): Filter {
  const settings = parseOptions(trackToFilterOptions, options);
  const { at, order, sampleRate, length, onWarning } = settings;
  const frames = [frameAt(track, at)];
  const still = { ...headerOf(track), frames } as Track;
  const allPole = isAllPole(track.kind) || order !== undefined;
  const form = settings.to ?? (allPole ? 'sos' : 'fir');
  if (form === 'fir' && !allPole) {
    const longest = Math.max(
      CEPSTRUM_ORDER,
      track.kind === 'curve' ? 0 : valuesOf(frames[0]).length,
    );
    const plain = convertTrack(still, { to: 'cepstrum', order: longest, lambda: 0, sampleRate });
    return convertFilter(responseOfCepstrum(valuesOf(plain.frames[0])), { to: form, length });
  }
  const {
    lambda = 0,
    frames: [frame],
  } = convertTrack(still, { to: 'lpc', order, sampleRate, onWarning });
  const { gain, coefficients } = frame as AllPoleFrame;
  const direct: Filter = { form: 'direct', b: [gain], a: [1, ...coefficients.map((a) => 0 - a)] };
  checkStable(direct);
  const exact = lambda === 0 && form !== 'sos' ? direct : cascadeOf(frame as AllPoleFrame, lambda);
  if (form !== 'direct' || exact.form !== 'sos' || survivesExpansion(exact)) {
    return convertFilter(exact, { to: form, length, onWarning });
  }
  const plain = convertTrack(still, { to: 'lpc', lambda: 0, sampleRate, onWarning });
  onWarning({
    code: 'inexact',
    message: `the direct form cannot hold this warped envelope's poles, so ${valuesOf(plain.frames[0]).length} plain ones are fitted to it; second-order sections hold it exactly`,
  });
  return trackToFilter(plain, { to: form, length });
}

/** |H| at the bins of an FFT. A polynomial that is longer wraps round, which changes no bin. */
function amplitudesOf(stages: Stage[], size: number): number[] {
  const amplitudes = new Array<number>(size / 2 + 1).fill(1);
  const [wrapped, spectrum] = [new Float64Array(size), createSpectrum(size)];
  const include = (polynomial: number[], power: number): void => {
    wrapped.fill(0);
    for (let n = 0; n < polynomial.length; n++) wrapped[n % size] += polynomial[n];
    forwardFft(wrapped, spectrum);
    for (let k = 0; k <= size / 2; k++)
      amplitudes[k] *= Math.hypot(spectrum.re[k], spectrum.im[k]) ** power;
  };
  for (const { b, a } of stages) {
    include(b, 1);
    include(a, -1);
  }
  return amplitudes.map((amplitude) => Math.max(amplitude, SILENCE));
}

/** `magnitude` is the filter's. */
export function envelopeOf(filter: Filter, magnitude: Magnitude, sampleRate: number): Track {
  const radius = checkStable(filter);
  const stages = stagesOf(filter);
  if (stages.every(({ b }) => b.length === 1) && radius > 0) {
    const { b, a } = expand(stages);
    const frame = { time: 0, gain: Math.abs(b[0]), coefficients: a.slice(1).map((c) => 0 - c) };
    const track: Track = { kind: 'lpc', sampleRate, lambda: 0, frames: [frame] };
    if (filter.form === 'direct' || holds(stages)) return track;
  }
  // About eight points across the narrowest lobe or resonance.
  const detail = stages.reduce((sum, { b }) => sum + 8 * b.length, 25 / (1 - radius));
  const size = fftSizeFor(Math.min(LARGEST_GRID, Math.max(SMALLEST_GRID, detail)));
  const frequencies = Array.from(evenFrequencies(size / 2 + 1, sampleRate));
  const frames = [{ time: 0, amplitudes: amplitudesOf(stages, size) }];
  const even: Track = { kind: 'curve', sampleRate, lambda: 0, frequencies, frames };
  const missed = findMismatch(magnitude, magnitudeOfTrack(even, sampleRate).levelsAt);
  return missed ? curveThrough(magnitude, sampleRate, frequencies) : even;
}

/** Whether a cascade survives being multiplied out, which one with crowded poles does not. */
function holds(stages: Stage[]): boolean {
  const [wanted, got] = [stages, [expand(stages)]].map((all) => amplitudesOf(all, SMALLEST_GRID));
  return wanted.every((amplitude, k) => Math.abs(got[k] / amplitude - 1) < 1e-6);
}

export const filterToTrackOptions = {
  to: { ...convertOptions.to, otherwise: 'lpc for an all-pole filter, and curve for the others' },
  order: convertOptions.order,
  lambda: convertOptions.lambda,
  frequencies: convertOptions.frequencies,
  ...warningOptions,
};

/** The magnitude of a stable filter that runs at `sampleRate`, as a track with one frame. */
export function filterToTrack(
  filter: Filter,
  sampleRate: number,
  options?: Given<typeof filterToTrackOptions>,
): Track {
  checkSampleRate(sampleRate);
  checkStable(filter);
  const settings = parseOptions(filterToTrackOptions, options);
  const magnitude = magnitudeOfFilter(filter, sampleRate);
  const track = convertTrack(envelopeOf(filter, magnitude, sampleRate), settings);
  // Whoever sets the size has asked for an approximation.
  if (settings.order || settings.frequencies) return track;
  const mismatch = findMismatch(magnitude, magnitudeOfTrack(track, sampleRate).levelsAt);
  if (mismatch) {
    const message = `the envelope does not hold all of the filter's detail: ${mismatch.words}`;
    settings.onWarning({ code: 'inexact', message });
  }
  return track;
}
