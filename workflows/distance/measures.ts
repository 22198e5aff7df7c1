// Three distances from a reference envelope P to another Q. With d = ln(P / Q) in power, and ⟨·⟩
// the mean over plain frequency:
//   mel-cepstral distortion   (10 / ln 10)·√(2·Σ (cᵢ − c′ᵢ)²), for i from 1   (Kubichek, 1993)
//   log-spectral distance     (10 / ln 10)·√⟨d²⟩                              (Gray and Markel, 1976)
//   Itakura-Saito distance    ⟨eᵈ − d − 1⟩                                    (Itakura and Saito, 1968)
// Without the level, each of the last two takes the gain that makes it least.
import { type Converter, createConverter } from '../../src/envelope/convert/converter.js';
import { meanOverBins } from '../../src/envelope/convert/fit.js';
import {
  createEnvelope,
  DB_PER_NEPER,
  type Envelope,
  type Layout,
} from '../../src/envelope/envelope.js';
import { Sampler } from '../../src/envelope/sampler.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { exponential } from '../../src/kernels/vector.js';

/** Finer than the narrowest resonance of a sung vowel. */
const WIDEST_BIN_HZ = 12;

/** How far apart two envelopes are. Each is 0 where they are the same. */
export interface Distances {
  /** The mel-cepstral distortion, without c0. */
  melCepstralDb: number;
  /** The rms difference in dB, over plain frequency. */
  logSpectralDb: number;
  /** It is not symmetric: what the second lacks of the first counts for most. */
  itakuraSaito: number;
}

/** Reads the envelopes of one track in the two forms that are compared. */
export class Reading {
  readonly cepstrum: Envelope;
  readonly levels: Float64Array;
  readonly toCepstrum: Converter;
  private readonly sampler: Sampler;

  /** `mel` is the layout of the mel-cepstra, and its rate sets the band. `longest` is the larger track's size. */
  constructor(layout: Layout, mel: Layout, longest: number) {
    const size = fftSizeFor(Math.max(mel.sampleRate / WIDEST_BIN_HZ, 4 * longest));
    this.cepstrum = createEnvelope(mel);
    this.toCepstrum = createConverter(layout, mel, size);
    this.sampler = Sampler.atBins(layout, size, { ...mel, lambda: 0 });
    this.levels = new Float64Array(size / 2 + 1);
  }

  read(envelope: Envelope): this {
    this.toCepstrum(envelope, this.cepstrum);
    this.sampler.logMagnitudes(envelope, this.levels);
    return this;
  }
}

export function melCepstralDb(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let i = 1; i < first.length; i++) sum += (first[i] - second[i]) * (first[i] - second[i]);
  return DB_PER_NEPER * Math.sqrt(sum / 2);
}

/** It spoils the levels of both readings. */
export function measure(first: Reading, second: Reading, ignoreLevel: boolean): Distances {
  const { levels: apart } = first;
  const { levels: work } = second;
  for (let k = 0; k < apart.length; k++) apart[k] -= work[k];
  const mean = meanOverBins(apart);
  const offset = ignoreLevel ? mean : 0;
  for (let k = 0; k < apart.length; k++) {
    apart[k] -= offset;
    work[k] = apart[k] * apart[k];
  }
  const square = meanOverBins(work);
  exponential(apart, work, 2);
  const ratio = meanOverBins(work);
  return {
    melCepstralDb: melCepstralDb(first.cepstrum.values, second.cepstrum.values),
    logSpectralDb: DB_PER_NEPER * Math.sqrt(square),
    itakuraSaito: Math.max(0, ignoreLevel ? Math.log(ratio) : ratio - 2 * mean - 1),
  };
}
