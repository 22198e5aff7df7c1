// A fixed filter as a value. Denominators are 1 + Σ aᵢ z⁻ⁱ, as in SciPy and MATLAB: the opposite
// sign to a track's predictor coefficients. A filter has no sample rate of its own.

/** H = Σ bᵢ z⁻ⁱ. */
export interface FirFilter {
  form: 'fir';
  b: number[];
}

/** H = Σ bᵢ z⁻ⁱ / Σ aᵢ z⁻ⁱ. Both lists begin with the z⁰ term, and a[0] is 1. */
export interface DirectFilter {
  form: 'direct';
  b: number[];
  a: number[];
}

/** (b0 + b1 z⁻¹ + b2 z⁻²) / (1 + a1 z⁻¹ + a2 z⁻²). */
export interface Section {
  b0: number;
  b1: number;
  b2: number;
  a1: number;
  a2: number;
}

/** H = gain · Π sections. */
export interface SosFilter {
  form: 'sos';
  gain: number;
  sections: Section[];
}

/** A fixed filter in FIR, direct pole-zero or cascade form. */
export type Filter = FirFilter | DirectFilter | SosFilter;

export function isFilter(value: object): value is Filter {
  return typeof value === 'object' && value !== null && 'form' in value;
}
