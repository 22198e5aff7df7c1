/** Bins 0 to N/2 of a real signal's transform. */
export interface Spectrum {
  re: Float64Array;
  im: Float64Array;
}
