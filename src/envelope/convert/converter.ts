// Converts one envelope at a time between two layouts: by an exact recursion where there is one,
// and otherwise by sampling the one and fitting the other.
import { fftSizeFor } from '../../kernels/spectra/fft.js';
import { exponential } from '../../kernels/vector.js';
import { copyEnvelope, type Envelope, type Layout, SILENCE } from '../envelope.js';
import { stepDown } from '../kinds/all-pole.js';
import { allPoleOfCepstrum, cepstrumOfAllPole, warpCepstrum } from '../kinds/cepstrum.js';
import { Predictor } from '../kinds/predictor.js';
import { Sampler } from '../sampler.js';
import { isAllPole } from '../track.js';
import { Fitter } from './fit.js';

/** Fills `target` from `source`. It throws `unstable` where the result would have no meaning. */
export type Converter = (source: Envelope, target: Envelope) => void;

export function sameAxis(from: Layout, to: Pick<Layout, 'lambda' | 'sampleRate'>): boolean {
  return from.kind !== 'curve' && from.lambda === to.lambda && from.sampleRate === to.sampleRate;
}

function toCurve(from: Layout, frequencies: readonly number[]): Converter {
  const known = from.frequencies;
  if (known?.length === frequencies.length && known.every((hz, i) => hz === frequencies[i])) {
    return copyEnvelope;
  }
  const sampler = new Sampler(from, frequencies);
  return (source, target) => {
    sampler.logMagnitudes(source, target.values);
    exponential(target.values, target.values);
    target.gain = 1;
  };
}

/** A lower order keeps the first reflection coefficients, which is the best fit, and the power. */
function betweenAllPole(from: Layout, to: Layout): Converter {
  // Reflection coefficients are what filters run on, so they never pass unchecked.
  if (from.kind === to.kind && from.size === to.size && to.kind !== 'reflection')
    return copyEnvelope;
  const reader = new Predictor(from);
  const writer = new Predictor(to);
  const resized = new Float64Array(to.size);
  return ({ gain, values }, target) => {
    target.gain = gain;
    if (to.kind === 'lpc' && to.size >= from.size) {
      return target.values.fill(0).set(reader.coefficients(values));
    }
    const k = reader.reflections(values);
    if (k.length === to.size) return writer.write(k, target.values);
    for (let m = 0; m < k.length; m++) {
      if (m < to.size) resized[m] = k[m];
      else target.gain /= Math.sqrt(1 - k[m] * k[m]);
    }
    writer.write(resized, target.values);
  };
}

function allPoleToCepstrum(from: Layout): Converter {
  const reader = new Predictor(from);
  return ({ gain, values }, target) => {
    reader.reflections(values);
    cepstrumOfAllPole(gain || SILENCE, reader.coefficients(values), target.values);
    target.gain = 1;
  };
}

function betweenCepstra(from: Layout, to: Layout): Converter {
  const lambda = (to.lambda - from.lambda) / (1 - to.lambda * from.lambda);
  return ({ values }, target) => {
    target.gain = 1;
    if (lambda !== 0) return warpCepstrum(values, lambda, target.values);
    for (let i = 0; i < to.size; i++) target.values[i] = i < from.size ? values[i] : 0;
  };
}

function byFitting(from: Layout, to: Layout, gridSize: number): Converter {
  const size = Math.max(gridSize, fftSizeFor(4 * to.size));
  const sampler = Sampler.atBins(from, size, to);
  const fitter = new Fitter(to, size);
  const levels = new Float64Array(size / 2 + 1);
  return (source, target) => {
    sampler.logMagnitudes(source, levels);
    fitter.fit(levels, target);
  };
}

function cepstrumToAllPole(to: Layout, otherwise: Converter): Converter {
  const a = new Float64Array(to.size);
  const writer = new Predictor(to);
  return (source, target) => {
    if (!(allPoleOfCepstrum(source.values, a) && stepDown(a, a))) return otherwise(source, target);
    target.gain = Math.exp(source.values[0]);
    writer.write(a, target.values);
  };
}

/** A fit samples the envelope at the bins of an FFT of `gridSize` points. */
export function createConverter(from: Layout, to: Layout, gridSize = 4096): Converter {
  if (to.frequencies) return toCurve(from, to.frequencies);
  if (isAllPole(from.kind) && sameAxis(from, to)) {
    return isAllPole(to.kind) ? betweenAllPole(from, to) : allPoleToCepstrum(from);
  }
  if (from.kind === 'cepstrum' && to.kind === 'cepstrum' && from.sampleRate === to.sampleRate) {
    return betweenCepstra(from, to);
  }
  const fit = byFitting(from, to, gridSize);
  return from.kind === 'cepstrum' && sameAxis(from, to) ? cepstrumToAllPole(to, fit) : fit;
}
