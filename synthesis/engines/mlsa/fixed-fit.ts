// The cepstrum that the mlsa engine runs for an envelope that never changes. Terms that are left
// out sum to E(z), so the filter is H·e^(−E), and on white noise its error has the share
//
//   ∫ |H|²·|e^(−E) − 1|² dω / ∫ |H|² dω.
//
// That is what picks the warping and the length. An rms error in dB would not do: it counts a
// valley as much as the peak that carries the sound.
import { resolveLambda } from '../../../src/dsp/warp.js';
import { peakOf } from '../../../src/envelope/edit/grid.js';
import { binWeights } from '../../../src/envelope/level.js';
import { evenFrequencies } from '../../../src/envelope/sampler.js';
import type { Magnitude } from '../../../src/filter/magnitude.js';
import { complexExponential } from '../../../src/kernels/spectra/complex.js';
import { createSpectrum, forwardFft, inverseEvenFft } from '../../../src/kernels/spectra/fft.js';

/** What a fixed envelope is held to, in dB of signal to error. Below it, there is a warning. */
export const PROMISED_SNR_DB = 80;
/** Each term costs up to 16 allpasses a sample. The second aim leaves room for a coloured sound. */
const AIMS = [
  { snrDb: 123, mostTerms: 513 },
  { snrDb: PROMISED_SNR_DB + 6, mostTerms: 2049 },
];
/** Sixteen bins to each of the most terms, and as many again for what is left out. */
const GRID = 2 ** 16;
/** Each gives the most detail to one frequency: at 48 kHz, 1700, 550, 150 and 50 Hz. */
const LOW_LAMBDAS = [0.8, 0.93, 0.98, 0.993];

export interface CepstralFit {
  lambda: number;
  coefficients: Float64Array;
  snrDb: number;
}

type FitOfSize = (size: number) => CepstralFit;

/** A zero on the circle has terms that fall as 1 / n. Fading them keeps the error close to it. */
function shortened(cepstrum: Float64Array, size: number, fades: boolean): Float64Array {
  const share = (n: number): number => Math.sin(Math.PI * Math.min(0.5, 1 - n / size)) ** 2;
  return cepstrum.slice(0, size).map((term, n) => (fades ? term * share(n) : term));
}

function fitsOnAxis(levels: Float64Array, lambda: number, sign: number): FitOfSize[] {
  const terms = new Float64Array(GRID / 2);
  inverseEvenFft(levels, terms);
  // Cut off sharply, even these would spread the error at a zero over the whole band.
  const cepstrum = shortened(terms, terms.length, true);
  for (let n = 1; n < cepstrum.length; n++) cepstrum[n] *= 2;
  const peak = peakOf(levels.map((level) => sign * level));
  const powers = binWeights(GRID, lambda).map(
    (w, k) => w * Math.exp(2 * (sign * levels[k] - peak)),
  );
  const power = powers.reduce((sum, one) => sum + one);
  const [excess, ratio] = [new Float64Array(GRID / 2), createSpectrum(GRID)];
  return [false, true].map((fades) => (size) => {
    const coefficients = shortened(cepstrum, size, fades);
    for (let n = 0; n < excess.length; n++) {
      excess[n] = sign * ((n < size ? coefficients[n] : 0) - cepstrum[n]);
    }
    forwardFft(excess, ratio);
    complexExponential(ratio);
    let error = 0;
    for (let k = 0; k < powers.length; k++) {
      error += powers[k] * ((ratio.re[k] - 1) ** 2 + ratio.im[k] ** 2);
    }
    return { lambda, coefficients, snrDb: 10 * Math.log10(power / error) };
  });
}

/** The fewest terms, to within a 16th, that are as good as `snrDb`. `enough` is. */
function shortest(fitOf: FitOfSize, enough: CepstralFit, snrDb: number): CepstralFit {
  let best = enough;
  for (let tooFew = 0; best.coefficients.length - tooFew > 1 + tooFew / 16; ) {
    const fit = fitOf((tooFew + best.coefficients.length) >> 1);
    if (fit.snrDb >= snrDb) best = fit;
    else tooFew = fit.coefficients.length;
  }
  return best;
}

/** The shortest cepstrum that meets an aim, or else the best. With `inverse`, 1 / H is judged. */
export function fitFixedCepstrum(
  { levelsAt }: Magnitude,
  sampleRate: number,
  ownLambda: number,
  inverse = false,
): CepstralFit {
  const lambdas = new Set([ownLambda, resolveLambda('mel', sampleRate), ...LOW_LAMBDAS]);
  const candidates = [...lambdas].flatMap((lambda) =>
    fitsOnAxis(
      levelsAt(evenFrequencies(GRID / 2 + 1, sampleRate, lambda)),
      lambda,
      inverse ? -1 : 1,
    ),
  );
  let best = candidates[0](1);
  for (const { snrDb, mostTerms } of AIMS) {
    for (const fitOf of candidates) {
      const fit = fitOf(best.snrDb >= snrDb ? best.coefficients.length : mostTerms);
      if (fit.snrDb >= snrDb) best = shortest(fitOf, fit, snrDb);
      else if (fit.snrDb > best.snrDb) best = fit;
    }
    if (best.snrDb >= snrDb) break;
  }
  return best;
}
