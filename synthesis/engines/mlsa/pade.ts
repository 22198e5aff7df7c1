// How much of a filter exp F needs. The Padé approximant of order L,
//
//   eʷ ≈ P(w) / P(−w),   P(w) = Σ Aₗ·wˡ,   Aₗ / Aₗ₋₁ = (L − l + 1) / (l·(2L − l + 1)),
//
// is accurate within a radius, and its poles lie well beyond that. So all that matters of an
// envelope is its reach, the largest |F| at any frequency, and S stages have S times the radius.
import type { Layout } from '../../../src/envelope/envelope.js';
import { SpecenvError } from '../../../src/errors.js';
import type { MlsaShape } from '../../../src/kernels/filters/mlsa.js';
import { createSpectrum, fftSizeFor, powerSpectrum } from '../../../src/kernels/spectra/fft.js';

// The radii, in nepers, within which the error is below 10⁻⁷, or −140 dB. The nearest poles are at
// 11.3 and 21.9. An order between the two costs as much as the higher, and one above it loses more
// to rounding than it gains.
const LOW = { order: 8, radius: 4.7 };
const HIGH = { order: 16, radius: 14 };
/** Bins for each term. Between them |F| can rise by 8% at most, and does by far less. */
const BINS_PER_TERM = 4;
/** Past this reach, 870 dB, an envelope is no sound's: 64 bits could not hold a tenth of its range. */
const MOST_REACH = 100;

/** The structure that holds every envelope up to a reach, and the reach that it really holds. */
export interface PadePlan extends MlsaShape {
  reach: number;
}

export function planFor(reach: number, lambda: number): PadePlan {
  if (!(reach <= MOST_REACH)) {
    throw new SpecenvError(
      'limit',
      `an envelope strays ${Math.round((20 * reach) / Math.LN10)} dB from its mean level, which is past the limit of the mlsa engine`,
    );
  }
  const { order, radius } = reach <= LOW.radius ? LOW : HIGH;
  const stages = Math.ceil(reach / radius) || 1;
  const weights = Float64Array.from(
    { length: order },
    (_, l) => ((1 - lambda * lambda) * (order - l)) / (stages * (l + 1) * (2 * order - l)),
  );
  return { lambda, stages, weights, reach: stages * radius };
}

/** Writes b1…bp for c0…cp, so that Σ cᵢ·Dⁱ = b0 + F, and returns b0: the mean of ln |H|. */
export function toTaps(c: Float64Array, lambda: number, b: Float64Array): number {
  let sum = 0;
  for (let m = c.length - 1; m > 0; m--) b[m - 1] = sum = c[m] - lambda * sum;
  return c[0] - lambda * sum;
}

/** Makes a function that finds the reach of c0…cp, with no garbage. */
export function reachMeter({ size, lambda }: Layout): (c: Float64Array) => number {
  const squares = createSpectrum(fftSizeFor(2 * BINS_PER_TERM * size)).re;
  const terms = new Float64Array(size);
  return (c) => {
    terms[0] = c[0] - toTaps(c, lambda, terms);
    for (let m = 1; m < size; m++) terms[m] = c[m];
    powerSpectrum(terms, squares);
    let largest = 0;
    for (let k = 0; k < squares.length; k++) if (!(squares[k] <= largest)) largest = squares[k];
    return Math.sqrt(largest);
  };
}

/** The plan for the envelopes to come. */
export function planForAll(
  layout: Layout,
  envelopes: Iterable<{ values: Float64Array }>,
): PadePlan {
  const reachOf = reachMeter(layout);
  let reach = 0;
  for (const { values } of envelopes) reach = Math.max(reach, reachOf(values));
  return planFor(reach, layout.lambda);
}
